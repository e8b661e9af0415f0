//! The training report: the likelihood at each EM iteration, and the pairs that were skipped.

use std::fmt;

/// The statistics of one pass over the corpus, which is one iteration of EM.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Pass {
    /// The number of the pass, from 1.
    pub number: usize,
    /// The weighted sum of `ln p` over the pairs used, under the model that the pass began with.
    pub log_likelihood: f64,
    /// The log-likelihood of the pairs held out for early stopping, if there are any.
    pub held_out: Option<f64>,
    /// The number of pairs that the pass skipped.
    pub skipped: usize,
}

/// The reason why training skipped a pair or a labelled example.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum SkipReason {
    /// Its weight is 0.
    ZeroWeight,
    /// The model gives it probability 0, which can happen only without smoothing.
    Impossible,
    /// No other example of its class can be paired with it.
    NoNeighbour,
}

impl fmt::Display for SkipReason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::ZeroWeight => "its weight is 0",
            Self::Impossible => "the model gives it the probability 0",
            Self::NoNeighbour => "it has no neighbour in its class",
        })
    }
}

/// A pair or a labelled example that training skipped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Skipped {
    /// Its index in the input, from 0.
    pub index: usize,
    /// The reason why it was skipped.
    pub reason: SkipReason,
}

impl Skipped {
    /// Records that the pair at `index` was skipped. Other crates need this constructor because the
    /// struct is `#[non_exhaustive]`.
    #[doc(hidden)]
    pub fn new(index: usize, reason: SkipReason) -> Self {
        Self { index, reason }
    }
}

/// The reason why training ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Stop {
    /// The relative change in the log-likelihood was at most the tolerance.
    Converged,
    /// The likelihood of the held-out pairs failed to improve in two consecutive passes.
    HeldOut,
    /// The maximum number of passes was reached.
    MaxPasses,
    /// The progress callback asked to stop.
    Interrupted,
}

/// The record of one training run.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Report {
    /// Each pass, in order.
    pub passes: Vec<Pass>,
    /// Every pair or example that was skipped in any pass, listed once, in order of index.
    pub skipped: Vec<Skipped>,
    /// The reason why training ended.
    pub stop: Stop,
}
