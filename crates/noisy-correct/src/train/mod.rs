//! Training a corrector from pairs, noisy text and clean text.

mod calibration;
mod clean_text;
mod counting;
mod fitting;
mod overlap;
mod pairs;
mod pieces;
mod report;
mod trainer;
mod unsupervised;
mod validation;

pub use report::{HeldOut, NoisyText, Outcome, Progress, Report, Spelling};
pub use trainer::Trainer;
pub use unsupervised::NoisySample;
