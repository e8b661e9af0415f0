//! The crate's error type.

/// An error of this crate, or of a library crate that it calls.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// An option has an unknown value, or conflicts with another option.
    #[error("{0}")]
    Options(String),
    /// The texts of two files, or the pages of two systems, cannot be paired.
    #[error("{0}")]
    Pairing(String),
    /// A text exceeds one of the length limits that apply to models.
    #[error(
        "a text of {length} characters is too long for a model, whose limit is {max_length}: split it into lines"
    )]
    TextTooLong {
        /// The length of the text, in characters.
        length: usize,
        /// The limit, in characters.
        max_length: usize,
    },
    /// One item of a list of texts is invalid.
    #[error("{noun} {index} (from 0): {error}")]
    InList {
        /// What the list's items are called, such as `query`.
        noun: &'static str,
        /// The position of the item, counted from 0.
        index: usize,
        /// What is wrong with the item.
        error: Box<Error>,
    },
    /// A join has more pairs than it may hold.
    #[error(
        "the join has over {max_pairs} pairs: tighten the cutoff, keep only the top few of each row, or remove the repeated rows"
    )]
    TooManyPairs {
        /// The limit.
        max_pairs: usize,
    },
    /// A model could not generate any observed text for a truth.
    #[error("the model cannot generate a noisy copy of this text: train it with smoothing above 0")]
    CannotSample,
    /// Text was to be corrected with a model that has no language model.
    #[error(
        "this is a {kind} model, which knows errors but no language: to correct or rate text, train again with some clean text (--text), or as the kind corrector"
    )]
    NotACorrector {
        /// The kind of the model.
        kind: &'static str,
    },
    /// A corrector could not be trained or configured.
    #[error(transparent)]
    Correction(#[from] noisy_correct::Error),
    /// A cost table or a list of frequencies is invalid.
    #[error(transparent)]
    Costs(#[from] edit_core::Error),
    /// A model could not be trained or loaded, or a file could not be written.
    #[error(transparent)]
    Model(#[from] transducer_em::Error),
    /// A constrained edit distance could not be set up or computed.
    #[error(transparent)]
    Constraints(#[from] constrained_gt::Error),
    /// A text search could not be set up.
    #[error(transparent)]
    Search(#[from] tree_match::Error),
    /// A document is invalid, or two documents could not be aligned.
    #[error(transparent)]
    Alignment(#[from] hier_align::Error),
    /// An input file could not be read or parsed.
    #[error(transparent)]
    File(#[from] noisy_io::Error),
    /// A report's template could not be rendered.
    #[error("cannot render the report: {0}")]
    Report(#[from] minijinja::Error),
}

impl Error {
    /// Adds `offset` to the index of an [`Error::InList`], which turns a position in a batch into a
    /// position in the whole list. Other errors are returned unchanged.
    #[must_use]
    pub fn offset_index(self, offset: usize) -> Self {
        match self {
            Self::InList { noun, index, error } => {
                Self::InList { noun, index: offset + index, error }
            }
            other => other,
        }
    }
}

/// A result whose error type defaults to this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;
