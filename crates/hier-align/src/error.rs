//! Why a document or an alignment is refused.

/// What cannot be built or aligned.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A token of a document is unsound.
    #[error("token {token} of sentence {sentence} (both from 0) {problem}")]
    #[non_exhaustive]
    InvalidToken {
        /// Its sentence.
        sentence: usize,
        /// Its place there.
        token: usize,
        /// What is wrong.
        problem: &'static str,
    },

    /// An option is out of its range.
    #[error("{name} must be {expected}")]
    #[non_exhaustive]
    InvalidOption {
        /// The option.
        name: &'static str,
        /// Its range, in words.
        expected: &'static str,
    },

    /// A token has more symbols than [`Aligner::MAX_TOKEN`](crate::Aligner::MAX_TOKEN).
    #[error(
        "the {side} text has a token of {length} characters at byte {byte}, and at most {most} can be aligned as one"
    )]
    #[non_exhaustive]
    LongToken {
        /// "truth" or "observed".
        side: &'static str,
        /// Where it starts.
        byte: usize,
        /// Its symbols.
        length: usize,
        /// The limit.
        most: usize,
    },

    /// The exact method would need too much memory.
    #[error("the documents are too long or too unlike for the exact method: use the book method")]
    TooLarge,

    /// The costs forbid every alignment.
    #[error("the costs allow no alignment: give insertions and deletions finite costs")]
    Infeasible,
}
