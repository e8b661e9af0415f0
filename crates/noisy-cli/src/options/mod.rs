//! Groups of options that several subcommands share.

mod input;
mod metric;
mod parsers;

pub use input::{DocumentArgs, PairTableArgs, list_layout};
pub use metric::{MetricArgs, PairMetricArgs};
pub use parsers::{non_negative, one_of, probability};
