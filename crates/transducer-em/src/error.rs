//! Everything that can be refused.

use std::path::PathBuf;

use edit_core::Unit;

/// Why training, building, saving or loading failed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// There is no pair to learn from.
    #[error("there is nothing to learn from: no pair was given, or none was counted")]
    EmptyCorpus,

    /// Every pair was left out.
    #[error(
        "there is nothing to learn from: all {pairs} were left out, the first because {reason}"
    )]
    #[non_exhaustive]
    NothingUsable {
        /// How many pairs or examples there were.
        pairs: usize,
        /// Why the first was left out.
        reason: crate::SkipReason,
    },

    /// A pair's weight is negative, NaN or too large.
    #[error("pair {index} (from 0) has the weight {weight}: use a number from 0 to 1e100")]
    #[non_exhaustive]
    InvalidWeight {
        /// The pair's place in the corpus.
        index: usize,
        /// Its weight.
        weight: f64,
    },

    /// The frequency of a dictionary entry is negative, NaN or too large.
    #[error("entry {index} (from 0) has the frequency {frequency}: use a number from 0 to 1e100")]
    #[non_exhaustive]
    InvalidFrequency {
        /// The entry's place in the list.
        index: usize,
        /// Its frequency.
        frequency: f64,
    },

    /// An option is out of range.
    #[error("{name} is {value}, but must be {expected}")]
    #[non_exhaustive]
    InvalidOption {
        /// The option.
        name: &'static str,
        /// What it was set to.
        value: f64,
        /// What it can be.
        expected: &'static str,
    },

    /// There are more distinct symbols than a model can have: for a transducer,
    /// [`MAX_SYMBOLS`](crate::MAX_SYMBOLS).
    #[error(
        "there are {symbols} distinct symbols, and this model takes at most {most}: \
         use a smaller unit, or replace rare symbols by one stand-in"
    )]
    #[non_exhaustive]
    TooManySymbols {
        /// How many there are.
        symbols: usize,
        /// The limit.
        most: usize,
    },

    /// Two things that must cut text the same way do not.
    #[error("cannot combine symbols of the unit {found:?} with those of the unit {expected:?}")]
    #[non_exhaustive]
    UnitMismatch {
        /// The unit of the model, or of the counts added to.
        expected: Unit,
        /// The other unit.
        found: Unit,
    },

    /// The numbers do not make a model, or a set of counts. The text says where they fail.
    #[error("invalid model: {0}")]
    InvalidModel(String),

    /// The bytes do not start as a model file does.
    #[error("this is not a model file")]
    NotAModel,

    /// The model file ends early.
    #[error("the model file is truncated: it has {found} bytes and needs {expected}")]
    #[non_exhaustive]
    Truncated {
        /// The bytes that it should have, at least.
        expected: u64,
        /// The bytes that it has.
        found: u64,
    },

    /// The model file was changed after it was written. The text says how that shows.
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
        /// The latest that this release reads.
        supported: u32,
    },

    /// The model is sound, but not of the type asked for.
    #[error("this is a model of another type: expected {expected}, found {found}")]
    #[non_exhaustive]
    WrongType {
        /// What was asked for.
        expected: String,
        /// What is there.
        found: String,
    },

    /// JSON that is not a model. The text has the line and column.
    #[error("invalid model JSON: {0}")]
    Json(String),

    /// Reading or writing failed.
    #[error(transparent)]
    Io(#[from] std::io::Error),

    /// Another error, and the file that it is about.
    #[error("{}: {error}", path.display())]
    #[non_exhaustive]
    File {
        /// The file.
        path: PathBuf,
        /// What is wrong with it.
        error: Box<Error>,
    },
}

impl Error {
    /// The error itself, without the [`File`](Self::File) that it is about.
    pub fn without_file(&self) -> &Self {
        if let Self::File { error, .. } = self { error.without_file() } else { self }
    }
}

/// Weights and pseudo-counts up to this size cannot add up to infinity.
pub(crate) const LARGEST_WEIGHT: f64 = 1e100;

/// An option that is out of range.
pub fn invalid_option(name: &'static str, value: f64, expected: &'static str) -> Error {
    Error::InvalidOption { name, value, expected }
}

/// Refuses the first frequency that cannot be a count.
pub fn check_frequencies(frequencies: &[f64]) -> Result<(), Error> {
    match frequencies.iter().position(|frequency| !(0.0..=LARGEST_WEIGHT).contains(frequency)) {
        Some(index) => Err(Error::InvalidFrequency { index, frequency: frequencies[index] }),
        None => Ok(()),
    }
}

/// Refuses more than `most` symbols.
pub fn too_many_symbols(symbols: usize, most: usize) -> Result<(), Error> {
    if symbols > most { Err(Error::TooManySymbols { symbols, most }) } else { Ok(()) }
}

/// Refuses what cannot be a count.
pub fn check_amount(name: &'static str, value: f64) -> Result<(), Error> {
    if (0.0..=LARGEST_WEIGHT).contains(&value) {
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

/// Refuses two different units.
pub fn check_unit(expected: Unit, found: Unit) -> Result<(), Error> {
    if expected == found { Ok(()) } else { Err(Error::UnitMismatch { expected, found }) }
}
