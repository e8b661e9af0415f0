//! ALTO: lines of strings, in the order of the file.

use super::DocumentOptions;
use super::xml::Element;

pub(super) fn text(root: &Element, options: &DocumentOptions) -> String {
    // Whether the word before was given whole, in place of its first half.
    let (mut lines, mut joined) = (Vec::new(), false);
    for line in root.all("TextLine") {
        let (mut words, mut last_whole): (Vec<String>, _) = (Vec::new(), false);
        for child in &line.children {
            let content = child.get("CONTENT").unwrap_or("");
            match (&child.name[..], child.get("SUBS_TYPE"), child.get("SUBS_CONTENT")) {
                ("String", Some("HypPart1"), Some(whole)) if options.dehyphenate => {
                    words.push(whole.into());
                    (joined, last_whole) = (true, true);
                }
                ("String", Some("HypPart2"), _) if joined => joined = false,
                ("String", ..) => {
                    words.push(content.into());
                    joined = false;
                }
                ("HYP", ..) if !options.like_dinglehopper && !last_whole => {
                    // What is printed is a hyphen, though some engines write a soft one or its code.
                    let hyphen =
                        if ["", "\u{ad}", "45", "173"].contains(&content) { "-" } else { content };
                    if let Some(word) = words.last_mut().filter(|word| !word.ends_with(hyphen)) {
                        *word += hyphen;
                    }
                }
                _ => {}
            }
        }
        lines.push(words.join(" "));
    }
    lines.join("\n")
}
