//! The definition of punctuation that normalisation, tokenisation and scoring share.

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
