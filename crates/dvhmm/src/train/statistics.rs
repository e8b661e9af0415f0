//! The sufficient statistics that the E-step sums and the M-step reads.
//!
//! The [parent module](super) defines *count* and *denominator*. Denominators are summed only for a
//! conditional model.

use foldhash::HashMap;
use ndarray::Array2;

use crate::gram::Gram;
use crate::topology::State;

/// The statistics of one state's emissions.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct EmissionStatistics {
    /// The expected count of each `(truth side, observed side)`.
    pub counts: HashMap<(Gram, Gram), f64>,
    /// The denominator of each truth side, which all emissions of that truth side share.
    pub denominators: HashMap<Gram, f64>,
}

/// The statistics of a set of pairs, on interned symbols. Each pair contributes in proportion to its
/// weight in the corpus.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Statistics {
    /// The emission statistics of each state.
    pub emissions: Vec<EmissionStatistics>,
    /// The expected count of each transition, indexed like the model's transition matrix.
    pub transition_counts: Array2<f64>,
    /// The denominator of each transition, indexed in the same way.
    pub transition_denominators: Array2<f64>,
    /// The log-likelihood of the pairs, joint or conditional according to the model's objective.
    pub log_likelihood: f64,
    /// The total weight of the pairs.
    pub weight: f64,
}

impl Statistics {
    /// Returns the statistics of no pairs.
    pub fn new(state_count: usize) -> Self {
        let shape = (state_count + 1, state_count + 1);
        Self {
            emissions: vec![EmissionStatistics::default(); state_count],
            transition_counts: Array2::zeros(shape),
            transition_denominators: Array2::zeros(shape),
            log_likelihood: 0.0,
            weight: 0.0,
        }
    }

    /// Adds `other`. `renumber(gram, length)` translates a gram from its alphabet to that of `self`.
    ///
    /// Each sum receives at most one term, so the iteration order of the hash maps cannot affect rounding.
    pub fn add(&mut self, other: &Self, states: &[State], renumber: impl Fn(Gram, usize) -> Gram) {
        for ((own, other), state) in self.emissions.iter_mut().zip(&other.emissions).zip(states) {
            for (&(from, to), count) in &other.counts {
                let sides = (renumber(from, state.truth), renumber(to, state.observed));
                *own.counts.entry(sides).or_default() += count;
            }
            for (&from, denominator) in &other.denominators {
                *own.denominators.entry(renumber(from, state.truth)).or_default() += denominator;
            }
        }
        self.transition_counts += &other.transition_counts;
        self.transition_denominators += &other.transition_denominators;
        self.log_likelihood += other.log_likelihood;
        self.weight += other.weight;
    }
}
