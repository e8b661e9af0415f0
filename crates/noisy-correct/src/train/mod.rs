//! Training a corrector from pairs, noisy text and clean text.

mod alignment;
mod calibration;
mod clean_text;
mod counting;
mod fitting;
mod mixture;
mod overlap;
mod pairs;
mod report;
mod segment_pairs;
mod threshold;
mod trainer;
mod unsupervised;
mod validation;

pub use report::{HeldOut, NoisyText, Outcome, Progress, Report, Spelling};
pub use trainer::Trainer;
pub use unsupervised::NoisySample;
