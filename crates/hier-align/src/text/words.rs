//! The words that a word error rate counts.

use std::ops::Range;

use unicode_properties::{GeneralCategory, GeneralCategoryGroup, UnicodeGeneralCategory};
use unicode_segmentation::UnicodeSegmentation;

/// How a text is cut into words.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Words {
    /// At white space. Punctuation is part of its word.
    #[default]
    WhiteSpace,
    /// At a space, or a run of white space; a lone tab or line end joins two words. jiwer does so.
    Spaces,
    /// At Unicode word boundaries, leaving out punctuation and symbols. Private-use characters are
    /// letters, as they are in medieval fonts. dinglehopper does so, and it suits scripts without spaces.
    Unicode,
}

fn makes_a_word(c: char) -> bool {
    use GeneralCategoryGroup::{Letter, Number, Other};
    match c.is_ascii() {
        true => c.is_ascii_alphanumeric(),
        false => {
            matches!(c.general_category_group(), Letter | Number | Other)
                && !matches!(
                    c.general_category(),
                    GeneralCategory::Control | GeneralCategory::Format
                )
        }
    }
}

/// The runs of `text` that are not white space.
pub(super) fn chunks(text: &str) -> impl Iterator<Item = Range<usize>> {
    text.split_whitespace().map(|chunk| {
        let start = chunk.as_ptr().addr() - text.as_ptr().addr();
        start..start + chunk.len()
    })
}

impl Words {
    pub(crate) fn of(self, text: &str) -> Vec<Range<usize>> {
        match self {
            Self::WhiteSpace => chunks(text).collect(),
            Self::Spaces => {
                let mut words: Vec<Range<usize>> = chunks(text).collect();
                words.dedup_by(|next, word| {
                    let gap = &text[word.end..next.start];
                    let joined = gap != " " && gap.chars().count() == 1;
                    word.end = if joined { next.end } else { word.end };
                    joined
                });
                words
            }
            Self::Unicode => {
                // A letter of as many bytes stands in, so that places stay the same.
                let private = |c| ('\u{e000}'..='\u{f8ff}').contains(&c);
                let lettered = text.replace(private, "ḁ");
                let words = lettered
                    .split_word_bound_indices()
                    .filter(|(_, word)| word.contains(makes_a_word));
                words.map(|(start, word)| start..start + word.len()).collect()
            }
        }
    }
}
