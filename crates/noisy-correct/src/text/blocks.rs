//! The rule for where a block ends.

use edit_core::engine::characters::is_nfc_boundary;
use edit_core::engine::hyphenation::is_hyphen;
use edit_core::engine::lines::ends_with_line_end;

/// The end of a block is looked for within this many bytes.
const SEARCH_BYTES: usize = 16 << 10;

/// Returns the length in bytes of the first block of `text`, which is all of it or at least `min_bytes`.
///
/// The block ends at one of `text_ends` if it can, and otherwise after a line, a word or a character. A
/// hyphenated word is not divided.
pub(crate) fn block_len(
    text: &str,
    min_bytes: usize,
    text_ends: impl IntoIterator<Item = usize>,
) -> usize {
    let window = min_bytes..text.len().min(min_bytes + SEARCH_BYTES);
    let places = || window.clone().filter(|&at| text.is_char_boundary(at));
    let starts_word = |&at: &usize| {
        let (before, after) = text.split_at(at);
        before.ends_with(char::is_whitespace)
            && !after.starts_with(char::is_whitespace)
            && !before.trim_end().ends_with(is_hyphen)
    };
    (text_ends.into_iter().find(|end| window.contains(end)))
        .or_else(|| places().filter(starts_word).find(|&at| ends_with_line_end(&text[..at])))
        .or_else(|| places().find(starts_word))
        .or_else(|| places().find(|&at| text[at..].starts_with(is_nfc_boundary)))
        .or_else(|| places().next())
        .unwrap_or(text.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_block_ends_at_the_best_boundary_after_its_least_length() {
        let block = |text: &'static str, ends: &[usize]| &text[..block_len(text, 4, ends.to_vec())];
        assert_eq!(block("one two\r\nthree four", &[2, 11]), "one two\r\nth");
        assert_eq!(block("one mar-\nket\r\nthree", &[]), "one mar-\nket\r\n");
        assert_eq!(block("a long line", &[]), "a long ");
        assert_eq!(block("cafe\u{301}s", &[]), "cafe\u{301}");
        assert_eq!(block("one", &[]), "one");
    }
}
