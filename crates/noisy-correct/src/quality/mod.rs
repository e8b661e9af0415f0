//! Estimates the character error rate of a text whose truth is not known.
//!
//! **Method.** One pass of the decoder gives the `features` of each line: the errors that it can correct,
//! and signs of those that it cannot. A linear `regression` turns that into a number of errors. The language
//! model does not adapt to the text, or it would learn the language of a foreign page and rate that as good.

mod baseline;
mod features;
mod foreign;
mod regression;

use std::iter::Sum;

pub(crate) use baseline::Baseline;
#[cfg(feature = "serde")]
pub(crate) use features::WordFeatures;
pub(crate) use features::line_features;
pub(crate) use regression::{Example, Regression};

/// The estimated quality of a text. Qualities can be summed, to give that of their texts together.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Quality {
    /// The number of characters, in NFC. A run of spaces counts as one, and line breaks do not count.
    pub characters: usize,
    /// The estimated number of character errors.
    pub errors: f64,
}

impl Quality {
    /// Returns the estimated character error rate, from 0 to 1, or `None` if the text is empty.
    pub fn cer(&self) -> Option<f64> {
        (self.characters > 0).then(|| self.errors / self.characters as f64)
    }
}

impl Sum for Quality {
    fn sum<I: Iterator<Item = Self>>(qualities: I) -> Self {
        qualities.fold(Self::default(), |total, quality| Self {
            characters: total.characters + quality.characters,
            errors: total.errors + quality.errors,
        })
    }
}
