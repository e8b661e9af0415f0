//! Splitting of a text into one slice for each symbol.

use edit_core::{Alphabet, Text};

/// Returns the slice of `text` for each of its symbols, in the symbol unit of `alphabet`.
pub(crate) fn split_symbols<'a, S: Text + ?Sized>(
    alphabet: &Alphabet<S>,
    text: &'a S,
) -> Vec<&'a S> {
    text.spans(alphabet.unit()).map(|span| &text[span]).collect()
}
