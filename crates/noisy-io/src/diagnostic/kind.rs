//! The kinds of errors and warnings.

use serde::{Deserialize, Serialize};

/// The kind of problem that a diagnostic reports. Code that depends on a problem tests this, and not the message.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Kind {
    /// The operating system could not read or write a file.
    Io,
    /// A file's encoding was guessed, or its bytes are not valid in it.
    Encoding,
    /// A file has a format that is not read.
    UnsupportedFormat,
    /// A file that was given as a document is JSON, which is read only as a table.
    JsonDocument,
    /// A file may have another format than the one that it is read as.
    DoubtfulFormat,
    /// A file breaks the rules of its format.
    Malformed,
    /// A table's delimiter, title, header or columns are in doubt.
    TableLayout,
    /// The reading order of a page, or the level that has its text, is in doubt.
    PageLayout,
    /// Corrected text cannot be written back into a document.
    NotRewritable,
    /// An input has no rows, text or files.
    Empty,
    /// An input exceeds a limit on its size.
    Limit,
    /// An input was left out.
    Skipped,
    /// Files, lines or utterances cannot be paired, or may be paired wrongly.
    Pairing,
    /// Pages or utterances cannot be grouped, or may be grouped wrongly.
    Grouping,
    /// A figure is undefined, inexact or unreliable.
    UnreliableFigure,
    /// An option is invalid, conflicts with another, or does not suit the input.
    Options,
    /// A model is invalid, or cannot do what is asked of it.
    Model,
    /// The data for training is too little, or is not all used.
    TrainingData,
    /// No image of a page was found.
    MissingImage,
    /// The image of a page cannot be decoded.
    UnreadableImage,
    /// An output has less than its input did.
    PartialOutput,
    /// Any other problem, such as a stored warning whose kind this release does not know.
    #[serde(other)]
    Other,
}
