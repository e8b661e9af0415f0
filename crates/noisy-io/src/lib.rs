//! Read input files: text in any common encoding, tables, OCR and NLP formats, and folders of them.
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
//! A file is either read or refused with an [`Error`] that gives the line and the cause. Where the reader
//! had to make a doubtful choice, the result has a note for the user. Messages name the options of the
//! `noisy` command.

mod document;
mod encoding;
mod error;
mod folder;
mod input;
mod limits;
mod table;

pub use document::{DocumentOptions, Format, Level, Page};
pub use encoding::Encoding;
pub use error::Error;
pub use folder::{FilePair, FolderPairs, files_under, pair_folders};
pub use input::{Input, nfc};
pub use limits::{MAX_DEPTH, MAX_FILE};
pub use table::{Column, Cost, Entry, Layout, Pair, Table};
