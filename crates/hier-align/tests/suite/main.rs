//! Integration tests of the public API.

mod alignments;
mod real_data;
mod scores;
mod texts;
