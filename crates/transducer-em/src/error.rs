//! The crate's error type, and the argument checks that return it.

use std::path::PathBuf;

use edit_core::Unit;

use crate::report::SkipReason;

/// An error in training, building, saving or loading a model.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// There is no pair to learn from.
    #[error("there is nothing to learn from: no pair was given, or none was counted")]
    EmptyCorpus,

    /// Every pair was skipped.
    #[error(
        "there is nothing to learn from: all {pairs} pairs or examples were skipped, the \
         first because {reason}"
    )]
    #[non_exhaustive]
    NothingUsable {
        /// The number of pairs or examples.
        pairs: usize,
        /// The reason why the first of them was skipped.
        reason: SkipReason,
    },

    /// A pair's weight is negative, NaN or too large.
    #[error("pair {index} (from 0) has the weight {weight}: use a number from 0 to 1e100")]
    #[non_exhaustive]
    InvalidWeight {
        /// The pair's index in the corpus.
        index: usize,
        /// Its weight.
        weight: f64,
    },

    /// The frequency of a dictionary entry is negative, NaN or too large.
    #[error("entry {index} (from 0) has the frequency {frequency}: use a number from 0 to 1e100")]
    #[non_exhaustive]
    InvalidFrequency {
        /// The entry's index in the list.
        index: usize,
        /// Its frequency.
        frequency: f64,
    },

    /// An option is out of range.
    #[error("{name} is {value}, but must be {expected}")]
    #[non_exhaustive]
    InvalidOption {
        /// The name of the option.
        name: &'static str,
        /// The value that was given.
        value: f64,
        /// A description of the valid values.
        expected: &'static str,
    },

    /// There are more distinct symbols than a model can have: for a transducer,
    /// [`MAX_SYMBOLS`](crate::MAX_SYMBOLS).
    #[error(
        "there are {symbols} distinct symbols, and this model takes at most {most}: \
         use a smaller unit, or replace rare symbols with one placeholder symbol"
    )]
    #[non_exhaustive]
    TooManySymbols {
        /// The number of distinct symbols.
        symbols: usize,
        /// The limit.
        most: usize,
    },

    /// A model, a corpus or a set of counts was combined with one that has another symbol unit.
    #[error(
        "cannot combine symbols of the unit {found:?} with symbols of the unit {expected:?}: \
         use the same unit for both"
    )]
    #[non_exhaustive]
    UnitMismatch {
        /// The unit of the model, or of the counts that were being added to.
        expected: Unit,
        /// The other unit.
        found: Unit,
    },

    /// The parameters of a model, or a set of counts, are invalid. The string says which and why.
    #[error("invalid model: {0}")]
    InvalidModel(String),

    /// The data does not start with the magic bytes of a model file.
    #[error("this is not a model file")]
    NotAModel,

    /// The model file ends early.
    #[error("the model file is truncated: it has {found} bytes and needs {expected}")]
    #[non_exhaustive]
    Truncated {
        /// The minimum length of the complete file, in bytes.
        expected: u64,
        /// The actual length, in bytes.
        found: u64,
    },

    /// The model file was corrupted after it was written. The string names the check that failed.
    #[error("the model file is damaged: {0}")]
    Damaged(String),

    /// The model was written by a later release.
    #[error(
        "the model has format version {version}, and this release reads up to {supported}: upgrade to read it"
    )]
    #[non_exhaustive]
    Newer {
        /// Its format version.
        version: u32,
        /// The latest format version that this release reads.
        supported: u32,
    },

    /// The stored model has a different kind, unit or token type from the one requested.
    #[error("this is a model of another type: expected {expected}, found {found}")]
    #[non_exhaustive]
    WrongType {
        /// The type that was requested.
        expected: String,
        /// The type that is stored.
        found: String,
    },

    /// The JSON is malformed or does not describe a model. For a parse error, the string gives the
    /// line and column.
    #[error("invalid model JSON: {0}")]
    Json(String),

    /// Reading or writing failed.
    #[error(transparent)]
    Io(#[from] std::io::Error),

    /// An error that occurred while reading or writing a file, with the file's path.
    #[error("{}: {error}", path.display())]
    #[non_exhaustive]
    File {
        /// The file.
        path: PathBuf,
        /// The underlying error.
        error: Box<Error>,
    },
}

impl Error {
    /// Returns the underlying error, with any [`File`](Self::File) wrapper removed.
    pub fn without_file(&self) -> &Self {
        if let Self::File { error, .. } = self { error.without_file() } else { self }
    }
}

/// The largest accepted weight, frequency or pseudo-count. It is small enough that sums of such
/// values cannot overflow.
pub(crate) const MAX_WEIGHT: f64 = 1e100;

/// Builds an [`Error::InvalidOption`], which other crates cannot construct directly.
pub fn invalid_option(name: &'static str, value: f64, expected: &'static str) -> Error {
    Error::InvalidOption { name, value, expected }
}

/// Checks the frequencies of a dictionary's entries.
///
/// # Errors
///
/// Returns [`Error::InvalidFrequency`] for the first that is negative, NaN or above 1e100.
pub fn check_frequencies(frequencies: &[f64]) -> Result<(), Error> {
    match frequencies.iter().position(|frequency| !(0.0..=MAX_WEIGHT).contains(frequency)) {
        Some(index) => Err(Error::InvalidFrequency { index, frequency: frequencies[index] }),
        None => Ok(()),
    }
}

/// Checks that an alphabet of `symbols` symbols is within the limit `most`.
///
/// # Errors
///
/// Returns [`Error::TooManySymbols`] if `symbols` is greater than `most`.
pub fn too_many_symbols(symbols: usize, most: usize) -> Result<(), Error> {
    if symbols > most { Err(Error::TooManySymbols { symbols, most }) } else { Ok(()) }
}

/// Checks the value of the non-negative option called `name`, such as a pseudo-count.
///
/// # Errors
///
/// Returns [`Error::InvalidOption`] if `value` is negative, NaN or above 1e100.
pub fn check_amount(name: &'static str, value: f64) -> Result<(), Error> {
    if (0.0..=MAX_WEIGHT).contains(&value) {
        return Ok(());
    }
    Err(Error::InvalidOption { name, value, expected: "a number from 0 to 1e100" })
}

pub(crate) fn check_positive(name: &'static str, value: usize) -> Result<(), Error> {
    if value > 0 {
        return Ok(());
    }
    Err(Error::InvalidOption { name, value: 0.0, expected: "at least 1" })
}

/// Checks that two alphabets split text into the same unit of symbols.
///
/// # Errors
///
/// Returns [`Error::UnitMismatch`] if the units differ.
pub fn check_unit(expected: Unit, found: Unit) -> Result<(), Error> {
    if expected == found { Ok(()) } else { Err(Error::UnitMismatch { expected, found }) }
}
