//! The smoothing parameters of the M-step, and the normalisation of counts.

use crate::hmm::MIN_WEIGHT;

/// The default of [`Trainer::smoothing`](crate::Trainer::smoothing).
pub const DEFAULT_SMOOTHING: f64 = 1.0;

/// The discount and the pseudo-counts, all proportional to the user's one smoothing strength.
#[derive(Clone, Copy)]
pub(super) struct Smoothing {
    /// The absolute discount, which is subtracted from the count of each emission.
    pub discount: f64,
    /// The pseudo-count of emissions from the base distribution. A joint model adds it once for each
    /// state, and a conditional model once for each truth side of each state.
    pub backoff_pseudo_count: f64,
    /// The pseudo-count of transitions out of each state. They are distributed like the transitions
    /// of all states together.
    pub transition_pseudo_count: f64,
    /// The pseudo-count for each symbol of a unigram distribution. Multiples of it also smooth the
    /// mixture weights and the pooled transition counts.
    pub symbol_pseudo_count: f64,
}

impl Smoothing {
    pub fn new(strength: f64) -> Self {
        Self {
            discount: 0.7 * strength,
            backoff_pseudo_count: 2.0 * strength,
            transition_pseudo_count: 25.0 * strength,
            symbol_pseudo_count: 4.0 * strength,
        }
    }
}

/// Returns `weight`, or 0 if it is below [`MIN_WEIGHT`].
pub(super) fn flush_to_zero(weight: f64) -> f64 {
    if weight < MIN_WEIGHT { 0.0 } else { weight }
}

/// Divides `weights` by their sum and returns `true`. If the sum is 0, only returns `false`.
pub(super) fn normalize(weights: &mut [f64]) -> bool {
    let sum: f64 = weights.iter().sum();
    if sum > 0.0 {
        for weight in weights {
            *weight = flush_to_zero(*weight / sum);
        }
    }
    sum > 0.0
}

/// Returns the mean of the Dirichlet posterior: `counts` plus `pseudo_count` observations distributed
/// as `prior`, normalised. Returns `prior` if there are no observations of either kind.
pub(super) fn posterior_mean(counts: &[f64], pseudo_count: f64, prior: &[f64]) -> Vec<f64> {
    let mut posterior: Vec<f64> =
        counts.iter().zip(prior).map(|(count, prior)| count + pseudo_count * prior).collect();
    if normalize(&mut posterior) { posterior } else { prior.to_vec() }
}
