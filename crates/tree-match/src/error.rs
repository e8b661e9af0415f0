//! Why a search is refused.

/// A search that cannot be prepared.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A word has no characters.
    #[error("word {index} (from 0) is empty, and would be found everywhere: remove it")]
    #[non_exhaustive]
    EmptyWord {
        /// Its place in the list.
        index: usize,
    },

    /// A word has more characters than [`Finder::MAX_WORD`](crate::Finder::MAX_WORD).
    #[error(
        "word {index} (from 0) has {length} characters, and at most {most} can be searched for"
    )]
    #[non_exhaustive]
    LongWord {
        /// Its place in the list.
        index: usize,
        /// Its characters.
        length: usize,
        /// The limit.
        most: usize,
    },

    /// A word cannot be read as itself, so no cost can be counted from there.
    #[error(
        "word {index} (from 0), {word:?}, cannot be read as itself under this scoring: \
         remove it, or train with smoothing"
    )]
    #[non_exhaustive]
    ImpossibleWord {
        /// Its place in the list.
        index: usize,
        /// The word.
        word: String,
    },

    /// An option is out of its range.
    #[error("{name} is {value}, but must be {expected}")]
    #[non_exhaustive]
    InvalidOption {
        /// The option.
        name: &'static str,
        /// What it was set to.
        value: f64,
        /// Its range, in words.
        expected: &'static str,
    },

    /// The scoring cannot be searched with.
    #[error("a text cannot be searched {0}")]
    Unsupported(&'static str),

    /// A text is too long for one index.
    #[error("the text has {bytes} bytes, and an index holds at most 1 GiB: search it without one")]
    #[non_exhaustive]
    LongText {
        /// Its size.
        bytes: usize,
    },

    /// An index reads its text in another way than the finder does.
    #[error(
        "the index was made with another ignore_case, join_lines or normalize than this finder"
    )]
    OtherIndex,
}
