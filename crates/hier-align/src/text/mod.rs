//! From raw text to what is compared: its normal form, words, tokens and sentences.

mod normalize;
mod sentences;
mod tokens;
mod words;

pub use normalize::{Form, Normalization, WhiteSpace};
pub(crate) use sentences::sentences;
pub(crate) use tokens::tokens;
use unicode_properties::{GeneralCategoryGroup, UnicodeGeneralCategory};
pub use words::Words;

/// By Unicode's general category.
pub(crate) fn is_punctuation(c: char) -> bool {
    match c.is_ascii() {
        true => c.is_ascii_punctuation() && !"$+<=>^`|~".contains(c),
        false => c.general_category_group() == GeneralCategoryGroup::Punctuation,
    }
}
