//! The crate's error type, and the argument checks that return it.

/// An error in building a metric or in using one.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The work would take more than the [memory limit](crate::ConstrainedBuilder::memory_limit).
    #[error(
        "texts of {truth} and {observed} symbols need {needed} bytes under these constraints, and \
         the limit is {limit}: lower the largest counts, leave them open as in \"2-\", or raise the limit"
    )]
    #[non_exhaustive]
    TooLarge {
        /// The length of the truth.
        truth: usize,
        /// The length of the observed text.
        observed: usize,
        /// The number of bytes that the request needs.
        needed: usize,
        /// The memory limit, in bytes.
        limit: usize,
    },

    /// A string could not be parsed as a [`CountSet`](crate::CountSet).
    #[error("{text:?} is not a set of counts: {problem}; write it as 3, 1-3, 2- or 1,4")]
    #[non_exhaustive]
    InvalidCounts {
        /// The text.
        text: String,
        /// What is wrong with it.
        problem: String,
    },

    /// A number is out of range.
    #[error("{name} is {value}, but must be {expected}")]
    #[non_exhaustive]
    InvalidOption {
        /// A description of the number.
        name: String,
        /// Its value.
        value: f64,
        /// A description of the valid values.
        expected: &'static str,
    },

    /// The cost table has edits that no constraint can count.
    #[error(
        "the cost table has transpositions or edits of several symbols, which constraints cannot \
         count: list single symbols only, and give the transposition cost beside the constraints"
    )]
    UnsupportedTable,

    /// A confusion matrix is empty, or does not have one row and one column for each symbol.
    #[error(
        "the confusion matrix is {rows} by {columns}, but there are {symbols} symbols: give at \
         least one symbol, and one row and one column for each"
    )]
    #[non_exhaustive]
    Shape {
        /// The size of the alphabet.
        symbols: usize,
        /// The number of rows in the matrix.
        rows: usize,
        /// The number of columns in the matrix.
        columns: usize,
    },

    /// There is no pair to estimate from.
    #[error("there is no example pair: give at least one to estimate the edit counts from")]
    NoExamples,

    /// An example pair has no script.
    #[error(
        "example pair {index} (from 0) cannot be aligned: the costs forbid an edit that it needs"
    )]
    /// An example pair has no edit script of finite cost.
    #[non_exhaustive]
    ImpossibleExample {
        /// The index of the pair, from 0.
        index: usize,
    },
}

/// Returns `value` if `is_valid` is true, with -0.0 replaced by 0.0. Otherwise returns an
/// [`Error::InvalidOption`] with the given name and description of valid values.
pub(crate) fn check(
    value: f64,
    is_valid: bool,
    name: impl FnOnce() -> String,
    expected: &'static str,
) -> Result<f64, Error> {
    if is_valid {
        Ok(value.abs())
    } else {
        Err(Error::InvalidOption { name: name(), value, expected })
    }
}

pub(crate) fn check_non_negative(value: f64, name: &str) -> Result<f64, Error> {
    check(value, (0.0..f64::INFINITY).contains(&value), || name.into(), "finite and at least 0")
}

pub(crate) fn check_probability(value: f64, name: &str) -> Result<f64, Error> {
    check(value, (0.0..1.0).contains(&value), || name.into(), "at least 0 and less than 1")
}
