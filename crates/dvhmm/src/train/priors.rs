//! The amounts of smoothing, and arithmetic that both halves of the maximisation step need.

use crate::machine::NEGLIGIBLE;

/// What smoothing of a given strength comes to.
#[derive(Clone, Copy)]
pub(super) struct Priors {
    /// Taken off each emission's count.
    pub discount: f64,
    /// Imaginary emissions of each truth side, at the state's mean rate.
    pub side: f64,
    /// Imaginary departures from each state, as all states depart on average.
    pub departures: f64,
    /// Imaginary draws of random symbols, and of each source.
    pub draws: f64,
}

impl Priors {
    pub fn new(strength: f64) -> Self {
        Self {
            discount: 0.7 * strength,
            side: 2.0 * strength,
            departures: 25.0 * strength,
            draws: 4.0 * strength,
        }
    }
}

pub(super) fn flushed(weight: f64) -> f64 {
    if weight < NEGLIGIBLE { 0.0 } else { weight }
}

/// Divides by the sum, unless that is 0.
pub(super) fn normalize(weights: &mut [f64]) -> bool {
    let sum: f64 = weights.iter().sum();
    weights.iter_mut().filter(|_| sum > 0.0).for_each(|weight| *weight = flushed(*weight / sum));
    sum > 0.0
}
