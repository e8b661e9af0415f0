//! The figures that follow from an alignment, for one page and for many.

mod comparison;
mod confusions;
mod counts;
mod pairs;
mod summary;

pub use comparison::Comparison;
pub use confusions::{Confusion, Confusions, Tally};
pub use counts::{Agreement, Changes, ErrorRate, Scores};
pub use pairs::Pairs;
pub use summary::{Estimate, Summary};
