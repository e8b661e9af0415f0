//! Groups of options that several subcommands share.

mod evaluator;
mod input;
mod metric;
mod parsers;

pub use evaluator::EvaluatorArgs;
pub use input::{DocumentArgs, FilePairArgs, PairInputArgs, PairTableArgs, TableArgs, list_layout};
pub use metric::{MetricArgs, PairMetricArgs, Score};
pub use parsers::{non_negative, one_of, probability};
