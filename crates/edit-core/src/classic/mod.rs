//! The unit-cost distances: Levenshtein, OSA, Damerau, indel, LCS and Hamming.
//!
//! | Job | Files |
//! |---|---|
//! | Public interface | `variant`, `functions`, `metric`, `scaled`, `by` |
//! | Choice of algorithm | `pair` (distances), `align` (scripts), `scan` (text search), `kernel` (dictionaries) |
//! | Myers' algorithm on a short pair | `single_word` |
//! | Myers' algorithm on a long pair | `row`, `strip`, `band`, `traceback` |
//! | Full Damerau distance, which Myers' algorithm does not cover | `damerau` |
//! | One query against many entries, in SIMD lanes | `bit_lanes`, `damerau_lanes`, `scaled_lanes` |
//! | The textbook recurrences, for tests | `reference` |
//!
//! Throughout, `x` has `n` symbols and labels the rows of the dynamic programming matrix `D`, and `y`
//! has `m` symbols and labels its columns. `D[i][j]` is the distance between their prefixes of
//! lengths `i` and `j`.

mod align;
mod band;
mod bit_lanes;
mod by;
mod damerau;
mod damerau_lanes;
mod functions;
mod kernel;
mod metric;
mod pair;
mod reference;
mod row;
mod scaled;
mod scaled_lanes;
mod scan;
mod single_word;
mod strip;
mod traceback;
mod variant;

pub use by::By;
pub use functions::{damerau, hamming, indel, lcs, levenshtein, osa};
pub(crate) use kernel::ClassicKernel;
pub use scaled::Scaled;
pub(crate) use single_word::distance_from_masks;
pub use variant::Classic;
