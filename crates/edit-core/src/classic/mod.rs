//! The distances that count edits.
//!
//! `reference` holds the textbook recurrences, and `engine::myers` the same ones for a word of rows at a
//! time. `short` runs that on one word, `strip`, `band` and `trace` on long pairs, and `bit_lanes`
//! on a dictionary. Full Damerau has no bit-parallel form, and so has kernels of its own.

mod band;
mod bit_lanes;
mod damerau;
mod damerau_lanes;
mod functions;
mod kernel;
mod metric;
mod reference;
mod row;
mod scaled;
mod scan;
mod short;
mod strip;
mod trace;

pub use functions::{damerau, hamming, indel, lcs, levenshtein, osa};
pub use metric::{By, Classic};
pub use scaled::Scaled;
