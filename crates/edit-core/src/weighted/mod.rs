//! The generalized Levenshtein distance: each edit has a cost of its own.
//!
//! `reference` holds the textbook recurrence. `lattice` computes the same cells inside a band, with
//! `spans` for the edits of several symbols, and `pair` widens the band until it provably holds the
//! answer. `index` chooses the lanes that a dictionary runs on.

mod builder;
mod closure;
mod costs;
mod float_lanes;
mod floors;
mod front;
mod gain_lanes;
mod index;
mod lattice;
mod normalized;
mod pair;
mod reference;
mod rule_lanes;
mod rules;
mod spans;
mod table;

pub use builder::CostTableBuilder;
pub use costs::Costs;
pub use normalized::Normalized;
pub(crate) use pair::Weighted;
pub use table::CostTable;
