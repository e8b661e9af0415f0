//! Classes of characters, and the rule for folding case. Searching, correcting and scoring all use them.

use unicode_normalization::char::{canonical_combining_class, is_combining_mark};
use unicode_normalization::{IsNormalized, is_nfc_quick};

/// Returns `true` for the characters that words are made of: letters, digits and combining marks.
#[inline]
pub fn is_word_character(c: char) -> bool {
    c.is_alphanumeric() || (!c.is_ascii() && is_combining_mark(c))
}

/// Returns `true` if NFC normalisation never combines or reorders `c` with the characters before it.
#[inline]
pub fn is_nfc_boundary(c: char) -> bool {
    c < '\u{300}'
        || (canonical_combining_class(c) == 0 && is_nfc_quick([c].into_iter()) == IsNormalized::Yes)
}

/// Maps all cases of a letter to one lower-case character. Converting to upper case first unifies letters
/// with two lower-case forms, such as Greek `σ` and `ς`. Turkish `İ` and `ı` both become `i`.
#[inline]
pub fn fold_case(c: char) -> char {
    if c.is_ascii() {
        return c.to_ascii_lowercase();
    }
    // An upper-case form of several characters, such as `SS` for `ß`, is not used.
    let mut upper = c.to_uppercase();
    let upper = upper.next().filter(|_| upper.len() == 0).unwrap_or(c);
    upper.to_lowercase().next().unwrap_or(c)
}

/// Returns `true` if `c` belongs to a script that puts no spaces between words: Han, kana, Thai, Lao,
/// Tibetan, Myanmar or Khmer. Their punctuation is included.
#[inline]
pub fn is_unspaced_script(c: char) -> bool {
    matches!(c,
        '\u{e00}'..='\u{109f}'
        | '\u{1780}'..='\u{17ff}'
        | '\u{2e80}'..='\u{2fdf}'
        | '\u{3001}'..='\u{312f}'
        | '\u{3400}'..='\u{9fff}'
        | '\u{f900}'..='\u{faff}'
        | '\u{ff01}'..='\u{ff9f}'
        | '\u{20000}'..='\u{3ffff}')
}

/// Returns `true` for a Han character, hiragana or katakana.
#[inline]
pub fn is_han_or_kana(c: char) -> bool {
    matches!(c,
        '\u{2e80}'..='\u{2fdf}'
        | '\u{3005}'..='\u{3007}'
        | '\u{3041}'..='\u{30ff}'
        | '\u{3400}'..='\u{9fff}'
        | '\u{f900}'..='\u{faff}'
        | '\u{ff66}'..='\u{ff9f}'
        | '\u{20000}'..='\u{3ffff}')
}
