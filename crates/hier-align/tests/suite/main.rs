//! Integration tests of the public API.

mod alignments;
mod long_texts;
mod rates;
mod real_data;
mod scores;
mod texts;
