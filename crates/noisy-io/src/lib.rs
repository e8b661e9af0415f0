//! Read input files: text in any common encoding, tables, OCR, speech and NLP formats, and folders of them.
//!
//! ```
//! use noisy_io::{DocumentOptions, Input, Layout};
//!
//! let table = Input::from_bytes("pairs.csv", "Page;OCR;Truth\r\n1;rnodern;modern\r\n");
//! let pairs = table.pairs(&Layout::new())?.rows;
//! assert_eq!((&pairs[0].truth[..], &pairs[0].observed[..]), ("modern", "rnodern"));
//!
//! let alto = r#"<alto><TextLine><String CONTENT="Call"/><String CONTENT="me"/></TextLine></alto>"#;
//! assert_eq!(Input::from_bytes("page.xml", alto).document(&DocumentOptions::new())?.text(), "Call me");
//! # Ok::<(), noisy_io::Error>(())
//! ```
//!
//! The [`Page`] of an OCR file knows the box of each word, and an [`Editable`] writes corrected text back into
//! hOCR, ALTO or PAGE.
//!
//! A file is either read or refused with an [`Error`] that gives the line and the cause. Where the reader
//! had to make a doubtful choice, the result has a note for the user. Where a field of [`Layout`] or of
//! [`DocumentOptions`] would help, the message names it.

mod decoder;
#[doc(hidden)]
pub mod diagnostic;
mod document;
mod encoding;
mod error;
mod folder;
mod guess;
mod input;
mod limits;
mod listing;
mod rewrite;
mod signatures;
mod table;

pub use document::{BoundingBox, DocumentOptions, Format, Level, Page, Scan, Segment, Utterance};
pub use encoding::Encoding;
pub use error::Error;
pub use folder::{FilePair, FolderPairs, pair_folders};
pub use input::{Input, nfc};
pub use limits::{MAX_DEPTH, MAX_FILE};
pub use listing::{Listing, documents_under, files_under};
pub use rewrite::Editable;
pub use table::{Column, Cost, Entry, KeyedTable, LabeledPair, Layout, Pair, Table};
