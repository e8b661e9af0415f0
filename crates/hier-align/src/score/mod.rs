//! Scores, confusions and training pairs that are derived from alignments, for one page or many.

mod comparison;
mod confusions;
mod counts;
mod evaluation;
mod pairs;
mod summary;

pub use comparison::Comparison;
pub use confusions::{Confusion, Confusions, Tally};
pub use counts::{Agreement, Changes, ErrorRate, Scores};
pub use evaluation::Evaluation;
pub use pairs::Pairs;
pub use summary::{Estimate, Summary};
