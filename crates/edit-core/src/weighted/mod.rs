//! The generalized Levenshtein distance: each edit has a cost of its own.
//!
//! `reference` holds the textbook recurrence. `lattice` computes the same cells inside a band, and
//! `pair` widens the band until it provably holds the answer. Dictionaries run on `gain_lanes`
//! and `float_lanes`.

mod builder;
mod costs;
mod float_lanes;
mod gain_lanes;
mod index;
mod lattice;
mod pair;
mod reference;
mod table;

pub use builder::CostTableBuilder;
pub use table::CostTable;
