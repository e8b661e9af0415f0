//! Extraction of a document's text and layout from plain text, OCR formats, transcripts and tokenised formats.
//!
//! `read` calls the parser of the format that `detect` finds. Each parser of an OCR format fills a
//! `segment::Extract`. `xml` serves ALTO, PAGE and ABBYY, and `reading_order` the first two.

mod abbyy;
pub(crate) mod alto;
mod alto_order;
pub(crate) mod bounding_box;
mod detect;
pub(crate) mod hocr;
pub(crate) mod hocr_element;
pub(crate) mod options;
pub(crate) mod page_elements;
mod page_layout;
pub(crate) mod page_xml;
pub(crate) mod read;
mod reading_order;
pub(crate) mod segment;
mod subtitles;
mod tesseract_tsv;
mod tokens;
mod utterances;
pub(crate) mod xml;

pub use bounding_box::BoundingBox;
pub use options::{DocumentOptions, Format, Level};
pub use read::Page;
pub use segment::{Scan, Segment};
pub use utterances::Utterance;
