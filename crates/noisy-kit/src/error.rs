//! The crate's error type.

use std::path::PathBuf;
use std::{fmt, io};

use noisy_io::diagnostic::{Diagnostic, Kind, Remedy, Setting};

/// An error of this crate, or of a library crate that it calls.
///
/// A front end shows its [`diagnostic`](Self::diagnostic), which has the hints that name options.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// An option has an unknown value, or conflicts with another option.
    #[error("{0}")]
    Options(String),
    /// An input cannot be used, as when the utterances of two files cannot be paired.
    #[error("{0}")]
    Input(Box<Diagnostic>),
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
    #[error("this is a {kind} model, which knows errors but no language")]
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
    /// A model could not be trained, or its file is invalid.
    #[error(transparent)]
    Model(transducer_em::Error),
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
    /// The operating system could not read a model file or write a file, as on a full disk.
    #[error("{}: {error}", path.display())]
    Io {
        /// The file.
        path: PathBuf,
        /// The failure.
        error: io::Error,
    },
    /// The caller stopped the computation.
    #[error("the computation was cancelled")]
    Cancelled,
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Input(diagnostic.into())
    }
}

/// transducer-em reports a failure to read or write as its own error, although no model is at fault.
impl From<transducer_em::Error> for Error {
    fn from(error: transducer_em::Error) -> Self {
        use transducer_em::Error::{File, Io};
        match (&error, error.without_file()) {
            (File { path, .. }, Io(cause)) => Self::Io {
                path: path.clone(),
                error: io::Error::new(cause.kind(), cause.to_string()),
            },
            _ => Self::Model(error),
        }
    }
}

impl Error {
    /// Returns the kind, the place and the hint of this error.
    pub fn diagnostic(&self) -> Diagnostic {
        let of_kind = |kind| Diagnostic::new(kind, self.to_string());
        match self {
            Self::Input(diagnostic) => (**diagnostic).clone(),
            Self::File(error) => (*error.diagnostic).clone(),
            Self::Io { path, error } => {
                Diagnostic::new(Kind::Io, error.to_string()).at(path.display())
            }
            Self::InList { noun, index, error } => {
                error.diagnostic().at(format!("{noun} {index} (from 0)"))
            }
            Self::NotACorrector { .. } => of_kind(Kind::Model)
                .when("to correct or rate text")
                .remedy(
                    Remedy::new("train again with some clean text in").setting(Setting::CleanText),
                )
                .remedy("as the kind corrector"),
            Self::Correction(noisy_correct::Error::NoCleanText) => {
                of_kind(Kind::TrainingData).when("to give them").remedy(Setting::CleanText)
            }
            Self::Correction(noisy_correct::Error::Model(_))
            | Self::Model(_)
            | Self::CannotSample => of_kind(Kind::Model),
            Self::Correction(_) => of_kind(Kind::TrainingData),
            Self::Options(_) | Self::Costs(_) | Self::Constraints(_) | Self::Search(_) => {
                of_kind(Kind::Options)
            }
            Self::TextTooLong { .. } | Self::TooManyPairs { .. } => of_kind(Kind::Limit),
            Self::Alignment(_) => of_kind(Kind::Malformed),
            Self::Cancelled => of_kind(Kind::Other),
        }
    }

    /// Returns the kind of the operating system's failure, or `None` if the error is not one.
    pub fn io_kind(&self) -> Option<io::ErrorKind> {
        match self {
            Self::File(error) => error.io,
            Self::Io { error, .. } => Some(error.kind()),
            _ => None,
        }
    }

    /// Gives the error a place, unless it has one.
    #[must_use]
    pub fn at(self, name: impl fmt::Display, line: Option<usize>) -> Self {
        let diagnostic = self.diagnostic();
        if diagnostic.place.name.is_some() {
            self
        } else {
            diagnostic.at(name).on_line(line).into()
        }
    }

    /// Attributes the error to the item at `index` of a list, whose items are called `noun`.
    #[must_use]
    pub fn in_list(self, noun: &'static str, index: usize) -> Self {
        Self::InList { noun, index, error: self.into() }
    }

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
