//! ALTO: lines of strings, in the reading order if there is one.

use super::DocumentOptions;
use super::order::in_order;
use super::xml::Element;

pub(super) fn text(root: &Element, options: &DocumentOptions) -> String {
    // Whether the word before was given whole, in place of its first half.
    let (mut lines, mut joined) = (Vec::new(), false);
    let listed = root.all("ElementRef").into_iter().filter(|_| !options.like_dinglehopper);
    let ids = Vec::from_iter(
        listed.filter_map(|element| element.get("REF")).flat_map(str::split_whitespace),
    );
    for (line, _) in in_order(root, &["TextLine"], &ids) {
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
