//! Limits on the texts that are given to a model. `docs/limits.md` lists all limits.

use crate::error::{Error, Result};

/// The maximum number of characters in a text that a model scores or is trained on. The time for a
/// pair grows with the product of its two lengths.
pub const MAX_SCORED_LENGTH: usize = 20_000;

/// The maximum number of characters in a text of which a model samples a noisy copy.
pub const MAX_SAMPLED_LENGTH: usize = 1_000_000;

/// The maximum number of pairs in the result of a join, which take 24 bytes each until they are sorted.
pub const MAX_JOINED_PAIRS: usize = 16_000_000;

/// The maximum number of threads that the user may ask for.
pub const MAX_THREADS: usize = 1024;

/// Training warns if the pairs contain fewer edits than this, because most kinds of error will then
/// have been seen once or never.
pub const MIN_RELIABLE_EDITS: usize = 200;

/// Checks that `text` has at most `max_length` characters.
///
/// # Errors
///
/// Returns [`Error::TextTooLong`] if it has more.
pub fn check_length(text: &str, max_length: usize) -> Result<()> {
    // A text has at least as many bytes as characters, so most texts need no counting.
    if text.len() > max_length {
        let length = text.chars().count();
        if length > max_length {
            return Err(Error::TextTooLong { length, max_length });
        }
    }
    Ok(())
}

/// Applies [`check_length`] to each of `texts`. The error calls the offending text a `noun`, and
/// gives its index.
pub(crate) fn check_lengths(
    noun: &'static str,
    texts: &[impl AsRef<str>],
    max_length: usize,
) -> Result<()> {
    for (index, text) in texts.iter().enumerate() {
        check_length(text.as_ref(), max_length).map_err(|error| error.in_list(noun, index))?;
    }
    Ok(())
}
