//! The splitting of a text into the words that a word error rate counts.

use std::ops::Range;

use edit_core::engine::characters::is_han_or_kana;
use unicode_properties::{GeneralCategory, GeneralCategoryGroup, UnicodeGeneralCategory};
use unicode_segmentation::UnicodeSegmentation;

use super::punctuation::is_punctuation;

/// The greatest length in bytes of a text for [`ascii_words`].
const MAX_SHORT_TEXT_LEN: usize = 511;

/// The rule by which a text is split into words.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Words {
    /// Splits at white space. Punctuation is part of the adjacent word.
    #[default]
    WhiteSpace,
    /// Splits at a space, or at a run of two or more white-space characters, as jiwer does. A
    /// single tab or line break does not separate words.
    Spaces,
    /// Splits at Unicode word boundaries and drops punctuation and symbols, as dinglehopper does.
    /// Private-use characters count as letters, because medieval fonts use them so.
    Unicode,
    /// Each Han or kana character is a word, and so is each run of other letters, without the
    /// punctuation around it. The word error rate is then the *mixed error rate*, which is usual for
    /// Chinese or Japanese speech with foreign words in it.
    Mixed,
}

/// Returns `true` if a segment that contains `c` counts as a word under [`Words::Unicode`].
fn is_word_character(c: char) -> bool {
    use GeneralCategoryGroup::{Letter, Number, Other};
    if c.is_ascii() {
        c.is_ascii_alphanumeric()
    } else {
        matches!(c.general_category_group(), Letter | Number | Other)
            && !matches!(c.general_category(), GeneralCategory::Control | GeneralCategory::Format)
    }
}

/// Returns the byte range of `piece`, which is a part of `text`.
fn range_in(text: &str, piece: &str) -> Range<usize> {
    let start = piece.as_ptr().addr() - text.as_ptr().addr();
    start..start + piece.len()
}

/// Returns the byte range of each maximal run of characters that are not white space.
pub(super) fn non_space_runs(text: &str) -> impl Iterator<Item = Range<usize>> {
    text.split_whitespace().map(|piece| range_in(text, piece))
}

/// Does what [`char::is_whitespace`] does for an ASCII character, without a branch.
fn is_ascii_space(byte: u8) -> bool {
    (byte == b' ') | (byte.wrapping_sub(b'\t') <= b'\r' - b'\t')
}

/// Returns the [`non_space_runs`] of a short ASCII text. The loop has no branch to mispredict at each word.
fn ascii_words(text: &str) -> Vec<Range<usize>> {
    let mut edges = [0_u16; MAX_SHORT_TEXT_LEN + 1];
    let mut count = 0;
    let mut was_space = true;
    for (at, byte) in (0..).zip(text.bytes()) {
        let is_space = is_ascii_space(byte);
        edges[count] = at;
        count += usize::from(is_space != was_space);
        was_space = is_space;
    }
    edges[count] = text.len() as u16;
    let words = edges[..count.next_multiple_of(2)].chunks_exact(2);
    words.map(|word| usize::from(word[0])..usize::from(word[1])).collect()
}

/// Splits `text` under [`Words::Mixed`].
fn mixed_words(text: &str) -> Vec<Range<usize>> {
    let is_separator =
        |c: char| c.is_whitespace() || "、。，；：！？（）「」『』《》・—…".contains(c);
    let mut words = Vec::new();
    let mut push = |run: &str| {
        let word = run.trim_matches(is_punctuation);
        words.extend((!word.is_empty()).then(|| range_in(text, word)));
    };
    for chunk in text.split(is_separator) {
        let mut run_start = 0;
        for (at, grapheme) in chunk.grapheme_indices(true) {
            if grapheme.starts_with(is_han_or_kana) {
                push(&chunk[run_start..at]);
                push(grapheme);
                run_start = at + grapheme.len();
            }
        }
        push(&chunk[run_start..]);
    }
    words
}

impl Words {
    /// Returns `true` if cutting `text` at byte `at` leaves its words as they are.
    pub(crate) fn allows_cut(self, text: &str, at: usize) -> bool {
        let (before, after) = text.split_at(at);
        let is_han = |c: char| ('\u{4e00}'..='\u{9fff}').contains(&c);
        let follows_space = match self {
            Self::Spaces => before.ends_with(' '),
            _ => before.ends_with(char::is_whitespace),
        };
        (follows_space && after.starts_with(char::is_alphanumeric))
            || (matches!(self, Self::Unicode | Self::Mixed) && after.starts_with(is_han))
    }

    /// Returns the number of words in `text`.
    pub(crate) fn count(self, text: &str) -> usize {
        let bytes = text.as_bytes();
        let Some(&first) = bytes.first().filter(|_| self == Self::WhiteSpace && text.is_ascii())
        else {
            return self.split(text).len();
        };
        // Sums of bytes are vectorised best, and a chunk has too few words for one to overflow.
        let chunks = bytes.chunks(256).zip(bytes[1..].chunks(256));
        let starts = chunks.map(|(before, after)| {
            let starts_word = |(&a, &b)| u8::from(is_ascii_space(a) & !is_ascii_space(b));
            usize::from(before.iter().zip(after).map(starts_word).sum::<u8>())
        });
        usize::from(!is_ascii_space(first)) + starts.sum::<usize>()
    }

    /// Returns the byte range of each word of `text`.
    pub(crate) fn split(self, text: &str) -> Vec<Range<usize>> {
        match self {
            Self::WhiteSpace if text.len() <= MAX_SHORT_TEXT_LEN && text.is_ascii() => {
                ascii_words(text)
            }
            Self::WhiteSpace => non_space_runs(text).collect(),
            Self::Spaces => {
                let mut words = Self::WhiteSpace.split(text);
                words.dedup_by(|next, word| {
                    let gap = &text[word.end..next.start];
                    let joined = gap != " " && gap.chars().count() == 1;
                    if joined {
                        word.end = next.end;
                    }
                    joined
                });
                words
            }
            Self::Mixed => mixed_words(text),
            Self::Unicode => {
                // Each private-use character is replaced with a letter that also has three bytes,
                // so that byte offsets do not change.
                let is_private_use = |c| ('\u{e000}'..='\u{f8ff}').contains(&c);
                let substituted = text.replace(is_private_use, "ḁ");
                let words = substituted
                    .split_word_bound_indices()
                    .filter(|(_, word)| word.contains(is_word_character));
                words.map(|(start, word)| start..start + word.len()).collect()
            }
        }
    }
}
