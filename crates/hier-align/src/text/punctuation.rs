//! The definition of punctuation that normalisation, tokenisation and scoring share.

use edit_core::engine::characters::is_unspaced_script;
use unicode_properties::{GeneralCategoryGroup, UnicodeGeneralCategory};

/// Returns `true` if the Unicode general category of `c` is punctuation (P).
pub(crate) fn is_punctuation(c: char) -> bool {
    if c.is_ascii() {
        // Rust's ASCII punctuation includes these characters, which Unicode classes as symbols.
        c.is_ascii_punctuation() && !"$+<=>^`|~".contains(c)
    } else {
        c.general_category_group() == GeneralCategoryGroup::Punctuation
    }
}

/// Returns `true` if `marks`, which is a run of punctuation between the characters `before` and `after`,
/// separates two words. A dash or an ellipsis does, except in a range of numbers such as `1848–49`.
fn separates_words(before: char, marks: &str, after: char) -> bool {
    let is_spaced_letter = |c: char| !c.is_whitespace() && !is_unspaced_script(c);
    let is_range = before.is_numeric() && marks == "–" && after.is_numeric();
    let has_dash = marks.contains(['–', '—', '―', '⸺', '⸻', '…'])
        || marks.contains("--")
        || marks.contains("...");
    is_spaced_letter(before) && is_spaced_letter(after) && !is_range && has_dash
}

/// Removes all punctuation, and leaves a space where it separated two words.
pub(super) fn remove_punctuation(mut text: &str) -> String {
    let mut kept = String::with_capacity(text.len());
    while let Some(start) = text.find(is_punctuation) {
        kept += &text[..start];
        let after = text[start..].trim_start_matches(is_punctuation);
        let marks = &text[start..text.len() - after.len()];
        if let Some((before, after)) = kept.chars().next_back().zip(after.chars().next())
            && separates_words(before, marks, after)
        {
            kept.push(' ');
        }
        text = after;
    }
    kept + text
}
