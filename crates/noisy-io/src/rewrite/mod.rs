//! Writing corrected text back into hOCR, ALTO and PAGE.
//!
//! The file is never serialised from a tree. The writer of each format collects `patches`, which replace
//! ranges of the source, and `encode` applies them to the file's own bytes. `regroup` decides which words
//! become which, and `characters` changes one text. `editable` reads the result again before it returns it.

mod alignment;
mod alto;
mod alto_hyphens;
mod characters;
mod editable;
mod encode;
mod hocr;
mod ids;
mod page_annotations;
mod page_readings;
mod page_xml;
mod patches;
mod regroup;

pub use editable::Editable;
