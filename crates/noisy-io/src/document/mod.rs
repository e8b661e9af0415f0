//! Extraction of a document's text from plain text, OCR formats and tokenised formats.
//!
//! `read` detects the format and calls its parser. `xml` and `reading_order` serve both ALTO and PAGE.

mod alto;
mod hocr;
mod options;
mod page_xml;
mod read;
mod reading_order;
mod tokens;
mod xml;

pub use options::{DocumentOptions, Format, Level};
pub use read::Page;
