//! Tests of the public interface.

mod documents;
mod layout;
mod ocr_formats;
mod rewriting;
mod round_trips;
mod support;
mod tables;
mod text;
mod transcripts;
