//! Limits on the texts that a model is given. `docs/limits.md` has these with all the others.

use crate::{Error, Result};

/// The most characters on a side of a pair, whose time grows with the product of its sides.
pub const MAX_SIDE: usize = 20_000;

/// The most characters in a line that is sampled.
pub const MAX_SAMPLED: usize = 1_000_000;

pub fn check_length(text: &str, most: usize) -> Result<()> {
    match (text.len() > most).then(|| text.chars().count()) {
        Some(length) if length > most => Err(Error::LongText { length, most }),
        _ => Ok(()),
    }
}
