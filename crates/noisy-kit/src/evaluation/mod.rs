//! Error rates and accuracy of pages, one by one and pooled.

mod options;
mod page;
mod pooled;

pub use options::EvaluatorOptions;
pub use page::{PageEvaluation, PageScores};
pub use pooled::{AccuracyRow, PooledScores, Statistic};
