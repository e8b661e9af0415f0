//! Scores, confusions and training pairs that are derived from alignments, for one page or many.

mod bootstrap;
mod characters;
mod comparison;
mod confusions;
mod counts;
mod difference;
mod evaluation;
mod pairs;
mod rates;
mod script_counts;
mod summary;
mod words;

pub(crate) use characters::character_distance;
pub use comparison::Comparison;
pub use confusions::{Confusion, Confusions, Tally};
pub(crate) use counts::ratio;
pub use counts::{Agreement, Changes, ErrorRate, Scores};
pub use difference::Difference;
pub use evaluation::Evaluation;
pub use pairs::Pairs;
pub use rates::Rates;
pub use summary::{Estimate, Summary};
pub(crate) use words::word_distance;
