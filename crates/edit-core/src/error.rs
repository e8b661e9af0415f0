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

    /// A listed edit has more than one symbol on a side.
    #[error("an edit of {edit} has several symbols on one side")]
    #[non_exhaustive]
    SeveralSymbols {
        /// The edit, in words.
        edit: String,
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
