//! Everything that can be refused.

/// Why a metric cannot be built, or a request is refused.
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
        /// The bytes that it would take.
        needed: usize,
        /// The limit.
        limit: usize,
    },

    /// Text that is not a [`CountSet`](crate::CountSet).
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
        /// What the number is.
        name: String,
        /// Its value.
        value: f64,
        /// What it can be.
        expected: &'static str,
    },

    /// The cost table has edits that no constraint can count.
    #[error(
        "the cost table has transpositions or edits of several symbols, which constraints cannot \
         count: list single symbols only, and give the transposition cost beside the constraints"
    )]
    UnsupportedTable,

    /// A confusion matrix does not fit its alphabet.
    #[error("the confusion matrix is {rows} by {columns}, but there are {symbols} symbols")]
    #[non_exhaustive]
    Shape {
        /// The size of the alphabet.
        symbols: usize,
        /// The rows given.
        rows: usize,
        /// The columns given.
        columns: usize,
    },

    /// There is no pair to estimate from.
    #[error("there is no example pair")]
    NoExamples,

    /// An example pair has no script.
    #[error(
        "example pair {index} (from 0) cannot be aligned: the costs forbid an edit that it needs"
    )]
    #[non_exhaustive]
    ImpossibleExample {
        /// Its place among the pairs.
        index: usize,
    },
}

/// `value`, if it is `sound`.
pub(crate) fn check(
    value: f64,
    sound: bool,
    name: impl FnOnce() -> String,
    expected: &'static str,
) -> Result<f64, Error> {
    if sound {
        Ok(value.abs())
    } else {
        Err(Error::InvalidOption { name: name(), value, expected })
    }
}

pub(crate) fn check_amount(value: f64, name: &str) -> Result<f64, Error> {
    check(value, (0.0..f64::INFINITY).contains(&value), || name.into(), "a finite number from 0 up")
}

pub(crate) fn check_chance(value: f64, name: &str) -> Result<f64, Error> {
    check(value, (0.0..1.0).contains(&value), || name.into(), "from 0 to under 1")
}
