//! Training a corrector from pairs and clean text.

mod clean_text;
mod counting;
mod overlap;
mod pieces;
mod report;
mod trainer;
mod validation;

pub use report::{HeldOut, Progress, Report};
pub use trainer::Trainer;
