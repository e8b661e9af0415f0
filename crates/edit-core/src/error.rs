//! The errors of building a cost table.

/// The reason why a cost table cannot be built.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A cost is negative or NaN.
    #[error("the cost of {edit} is {cost}: use a number from 0 up, or infinity to forbid the edit")]
    #[non_exhaustive]
    InvalidCost {
        /// A description of the edit.
        edit: String,
        /// Its cost.
        cost: f64,
    },

    /// One edit was given two different costs.
    #[error("{edit} is listed twice, at {first} and at {second}: keep one")]
    #[non_exhaustive]
    ConflictingCosts {
        /// A description of the edit.
        edit: String,
        /// The cost given first.
        first: f64,
        /// The cost given second.
        second: f64,
    },

    /// A listed edit has no symbol on either side.
    #[error(
        "listed cost {index} (from 0) has no symbol on either side: remove it, or fill in a side"
    )]
    #[non_exhaustive]
    EmptyEdit {
        /// Its index among the listed costs, from 0.
        index: usize,
    },

    /// The costs break Lowrance and Wagner's condition for full Damerau distances.
    #[error(
        "a Damerau transposition costs {transposition}, but must cost at least half the sum of \
         the highest insertion and deletion costs ({gaps}): raise it, or use OSA transpositions"
    )]
    #[non_exhaustive]
    CheapTransposition {
        /// The cost of a transposition.
        transposition: f64,
        /// The highest insertion cost plus the highest deletion cost.
        gaps: f64,
    },

    /// A table has too many symbols and strings to be closed under chained edits.
    #[error(
        "the table has {sides} distinct symbols and multi-symbol strings, but closing it under \
         chained edits allows at most {most}: list fewer costs, or do not close it"
    )]
    #[non_exhaustive]
    TooLargeToClose {
        /// The number of its distinct symbols and multi-symbol strings.
        sides: usize,
        /// The limit.
        most: usize,
    },

    /// An array of costs does not fit its alphabet.
    #[error(
        "the cost array is {rows} by {columns}, but {symbols} symbols need {0} by {0}: \
         one row and column for the empty string, one for each symbol, and one for unknown symbols",
        symbols + 2
    )]
    #[non_exhaustive]
    Shape {
        /// The size of the alphabet.
        symbols: usize,
        /// The number of rows given.
        rows: usize,
        /// The number of columns given.
        columns: usize,
    },
}

/// Returns `cost`, with -0 turned into 0, unless it is negative or NaN. `edit` describes the edit for
/// the error message.
pub(crate) fn validate_cost(cost: f64, edit: impl FnOnce() -> String) -> Result<f64, Error> {
    if cost >= 0.0 { Ok(cost.abs()) } else { Err(Error::InvalidCost { edit: edit(), cost }) }
}
