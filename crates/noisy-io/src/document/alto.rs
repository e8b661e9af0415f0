//! Extraction of text from ALTO XML.
//!
//! A `TextLine` holds a `String` for each word. A word that is hyphenated across two lines is a `String`
//! marked `HypPart1`, a `HYP` for the hyphen, and a `String` marked `HypPart2`. The attribute `SUBS_CONTENT`
//! may give the whole word.

use super::options::DocumentOptions;
use super::reading_order::{OrderedElement, in_reading_order};
use super::xml::Element;

/// Returns the printed hyphen for the `CONTENT` of a `HYP`. Some OCR engines write nothing there, or a soft
/// hyphen, or a decimal character code.
fn printed_hyphen(content: &str) -> &str {
    if ["", "\u{ad}", "45", "173"].contains(&content) { "-" } else { content }
}

/// Returns the text lines in the file's reading order, or in document order if it has none.
pub(super) fn extract_text(root: &Element, options: &DocumentOptions) -> String {
    let mut reading_order = Vec::new();
    if !options.like_dinglehopper {
        for reference in root.descendants_named("ElementRef") {
            reading_order.extend(reference.attribute("REF").unwrap_or("").split_whitespace());
        }
    }
    let mut lines = Vec::new();
    // True if the previous `String` was the first part of a word, and was replaced by the whole word.
    let mut skip_second_part = false;
    for OrderedElement { element: line, .. } in
        in_reading_order(root, &["TextLine"], &reading_order)
    {
        let mut words: Vec<String> = Vec::new();
        let mut skip_hyphen = options.like_dinglehopper;
        for child in &line.children {
            let content = child.attribute("CONTENT").unwrap_or("");
            match (&child.name[..], child.attribute("SUBS_TYPE"), child.attribute("SUBS_CONTENT")) {
                ("String", Some("HypPart1"), Some(whole_word)) if options.dehyphenate => {
                    words.push(whole_word.into());
                    skip_second_part = true;
                    skip_hyphen = true;
                }
                ("String", Some("HypPart2"), _) if skip_second_part => skip_second_part = false,
                ("String", ..) => {
                    words.push(content.into());
                    skip_second_part = false;
                }
                ("HYP", ..) if !skip_hyphen => {
                    let hyphen = printed_hyphen(content);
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
