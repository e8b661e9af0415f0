//! Why a cost table is refused.

/// A cost table that cannot be built.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A cost is negative or NaN.
    #[error("the cost of {edit} is {cost}: use a number from 0 up, or infinity to forbid the edit")]
    #[non_exhaustive]
    InvalidCost {
        /// The edit, in words.
        edit: String,
        /// Its cost.
        cost: f64,
    },

    /// One edit was given two different costs.
    #[error("{edit} is listed twice, at {first} and at {second}: keep one")]
    #[non_exhaustive]
    ConflictingCosts {
        /// The edit, in words.
        edit: String,
        /// The cost given first.
        first: f64,
        /// The cost given next.
        second: f64,
    },

    /// A listed edit has no symbol on either side.
    #[error("listed cost {index} (from 0) has no symbol on either side")]
    #[non_exhaustive]
    EmptyEdit {
        /// Its place among the listed costs.
        index: usize,
    },

    /// The costs break Lowrance and Wagner's condition for full Damerau distances.
    #[error(
        "a Damerau transposition costs {transposition}, but must cost at least half of the dearest \
         insertion and deletion together ({gaps}): raise it, or swap only neighbours (OSA)"
    )]
    #[non_exhaustive]
    CheapTransposition {
        /// The cost of a transposition.
        transposition: f64,
        /// The dearest insertion plus the dearest deletion.
        gaps: f64,
    },

    /// A table has too many symbols and strings to be closed under chained edits.
    #[error("the table has {sides} distinct sides, and at most {most} can be closed under chains")]
    #[non_exhaustive]
    TooLargeToClose {
        /// Its symbols, and its strings of several symbols.
        sides: usize,
        /// The limit.
        most: usize,
    },

    /// An array of costs does not fit its alphabet.
    #[error(
        "the cost array is {rows} by {columns}, but {symbols} symbols need {0} by {0}: \
         one row and column for no symbol, one for each symbol, and one for any other",
        symbols + 2
    )]
    #[non_exhaustive]
    Shape {
        /// The size of the alphabet.
        symbols: usize,
        /// The rows given.
        rows: usize,
        /// The columns given.
        columns: usize,
    },
}
