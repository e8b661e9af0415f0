//! The crate as its users call it.

mod alignments;
mod real_data;
mod scores;
mod texts;
