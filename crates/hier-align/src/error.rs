//! The error type of this crate.

/// The reason why a document cannot be built, or two documents cannot be aligned.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A token is empty, has an invalid range, or is out of order.
    #[error("token {token} of sentence {sentence} (both from 0) {problem}")]
    #[non_exhaustive]
    InvalidToken {
        /// The index of the token's sentence, from 0.
        sentence: usize,
        /// The index of the token in its sentence, from 0.
        token: usize,
        /// A description of what is wrong.
        problem: &'static str,
    },

    /// An option is out of its range.
    #[error("{name} must be {expected}")]
    #[non_exhaustive]
    InvalidOption {
        /// The name of the option.
        name: &'static str,
        /// A description of the valid values.
        expected: &'static str,
    },

    /// A token has more characters than [`Aligner::MAX_TOKEN`](crate::Aligner::MAX_TOKEN).
    #[error(
        "the {side} text has a token of {length} characters at byte {byte}, and at most {most} can be aligned as one token: split it with white space"
    )]
    #[non_exhaustive]
    LongToken {
        /// The document that has the token: "truth" or "observed".
        side: &'static str,
        /// The byte offset at which the token starts.
        byte: usize,
        /// The number of characters in the token.
        length: usize,
        /// The maximum number of characters in a token.
        most: usize,
    },

    /// The exact method would need too much memory.
    #[error(
        "the documents are too long or too different for the exact method: use the book method"
    )]
    TooLarge,

    /// The costs forbid every alignment.
    #[error("the costs allow no alignment: give insertions and deletions finite costs")]
    Infeasible,
}
