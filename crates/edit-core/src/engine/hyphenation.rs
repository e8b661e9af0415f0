//! The rule for words that are hyphenated at the end of a line. Reading and searching both use it.

use unicode_normalization::char::is_combining_mark;

/// Returns true if `c` is one of the characters that printers use to break a word at the end of a line.
#[inline]
pub fn is_hyphen(c: char) -> bool {
    matches!(c, '-' | '\u{ad}' | '¬' | '\u{2010}' | '⸗')
}

/// If `text` starts with white space that contains a line break, returns its length in bytes.
#[inline]
pub fn line_break_len(text: &str) -> Option<usize> {
    const LINE_BREAKS: [char; 7] = ['\n', '\r', '\x0b', '\x0c', '\u{85}', '\u{2028}', '\u{2029}'];
    let white_space = &text[..text.len() - text.trim_start().len()];
    white_space.contains(LINE_BREAKS).then_some(white_space.len())
}

/// If `text` starts with an end-of-line hyphen, returns the number of bytes to remove in order to
/// join the word: the hyphen and the white space after it. `previous` is the character before `text`.
///
/// An end-of-line hyphen follows a letter or a combining mark, and is followed by a line break and
/// then a letter. So `mar-⏎ket` is joined, and `1848-⏎49` is not.
#[inline]
pub fn hyphenation_len(previous: char, text: &str) -> Option<usize> {
    let after_hyphen = text.strip_prefix(is_hyphen)?;
    let next_line = &after_hyphen[line_break_len(after_hyphen)?..];
    let follows_letter = previous.is_alphabetic() || is_combining_mark(previous);
    (follows_letter && next_line.starts_with(char::is_alphabetic))
        .then(|| text.len() - next_line.len())
}

/// Returns `text` with every word that is hyphenated at the end of a line joined.
pub fn dehyphenate(text: &str) -> String {
    let mut joined = String::with_capacity(text.len());
    let mut copied = 0;
    for (at, _) in text.match_indices(is_hyphen) {
        let previous = text[..at].chars().next_back().unwrap_or(' ');
        if let Some(len) = hyphenation_len(previous, &text[at..]) {
            joined.push_str(&text[copied..at]);
            copied = at + len;
        }
    }
    joined + &text[copied..]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn joins_only_letters_around_a_hyphen_and_a_line_break() {
        assert_eq!(dehyphenate("mar- \r\n\n  ket, Mu\u{364}⸗\nhe"), "market, Mu\u{364}he");
        for unchanged in ["1848-\n49", "well- known", "end-\n", "-\nstart", "a--\nb", "a-\n(b)"] {
            assert_eq!(dehyphenate(unchanged), unchanged);
        }
    }
}
