//! Baum and Welch's algorithm, and its conditional form.
//!
//! `flow` counts what one pair's paths do, and `exposure` what they could have done given the truth
//! alone. `expect` adds those up over a corpus, and `maximize` divides one by the other.

mod counts;
mod expect;
mod exposure;
mod flow;
mod maximize;
mod priors;
mod start;
mod trainer;
mod transitions;

pub use counts::Counts;
pub use trainer::Trainer;
