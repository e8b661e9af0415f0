//! The splitting of a text into the words that a word error rate counts.

use std::ops::Range;

use unicode_properties::{GeneralCategory, GeneralCategoryGroup, UnicodeGeneralCategory};
use unicode_segmentation::UnicodeSegmentation;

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
    /// Private-use characters count as letters, because medieval fonts use them so. This rule suits
    /// scripts without spaces.
    Unicode,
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

/// Returns the byte range of each maximal run of characters that are not white space.
pub(super) fn non_space_runs(text: &str) -> impl Iterator<Item = Range<usize>> {
    text.split_whitespace().map(|piece| {
        let start = piece.as_ptr().addr() - text.as_ptr().addr();
        start..start + piece.len()
    })
}

impl Words {
    /// Returns the byte range of each word of `text`.
    pub(crate) fn split(self, text: &str) -> Vec<Range<usize>> {
        match self {
            Self::WhiteSpace => non_space_runs(text).collect(),
            Self::Spaces => {
                let mut words: Vec<Range<usize>> = non_space_runs(text).collect();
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
