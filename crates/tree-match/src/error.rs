//! The error type of this crate.

/// The reason why a finder or an index cannot be built or used.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A word has no characters.
    #[error("word {index} (from 0) is empty, and would be found everywhere: remove it")]
    #[non_exhaustive]
    EmptyWord {
        /// The index of the word in the list, from 0.
        index: usize,
    },

    /// A word has more characters than [`Finder::MAX_WORD`](crate::Finder::MAX_WORD).
    #[error(
        "word {index} (from 0) has {length} characters, and at most {most} can be searched for: shorten or split it"
    )]
    #[non_exhaustive]
    LongWord {
        /// The index of the word in the list, from 0.
        index: usize,
        /// The number of characters in the word.
        length: usize,
        /// The maximum number of characters in a word.
        most: usize,
    },

    /// The scoring allows no alignment of a word with itself. The costs of matches are relative to
    /// that alignment, so they are undefined.
    #[error(
        "word {index} (from 0), {word:?}, cannot be read as itself under this scoring: \
         remove it, or train with smoothing"
    )]
    #[non_exhaustive]
    ImpossibleWord {
        /// The index of the word in the list, from 0.
        index: usize,
        /// The word.
        word: String,
    },

    /// An option is out of its range.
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

    /// The search does not support this scoring. The string says why, and what to use instead.
    #[error("a text cannot be searched {0}")]
    Unsupported(&'static str),

    /// A text is too long for one index.
    #[error("the text has {bytes} bytes, and an index holds at most 1 GiB: search it without one")]
    #[non_exhaustive]
    LongText {
        /// The size of the text in bytes.
        bytes: usize,
    },

    /// An index was made with different preprocessing options from the finder's.
    #[error(
        "the index and this finder differ in join_lines or normalize: \
         index the text again with this finder"
    )]
    OtherIndex,
}
