//! Similarities that are not edit distances: Jaro, Jaro–Winkler, and the token ratios.
//!
//! | Job | Files |
//! |---|---|
//! | Public interface | `jaro`, `tokens` |
//! | Jaro's counts, for one pair and in SIMD lanes | `jaro_pair`, `jaro_lanes` |
//! | The token-set ratio, for one pair and for a dictionary | `token_set` |
//! | The definitions, for tests | `reference` |
//!
//! The token-sort ratio is the scaled indel distance of preprocessed texts, and needs no kernel of its own.

mod jaro;
mod jaro_lanes;
mod jaro_pair;
mod reference;
mod token_set;
mod tokens;

pub use jaro::{Jaro, JaroWinkler};
pub use tokens::{TokenSet, TokenSort};
