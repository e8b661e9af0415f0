//! The M-step for transitions.
//!
//! **Method.** A transition's new weight is its count divided by its denominator. In a joint model the
//! denominator is the count of all transitions out of the same state, which gives the Baum-Welch update.
//! For smoothing, the count and the denominator each get a small multiple of their sums over all source
//! states. A conditional model's weights are then made stochastic by weight pushing, as for weighted
//! automata (Mohri, Pereira and Riley, 2002).
//!
//! **Complexity.** `O(Q³)` for `Q` states, in a bounded number of matrix products.
//!
//! **Invariant.** Every row of the result sums to 1, forbidden transitions stay at 0, and the final state
//! stays reachable from every state.

use ndarray::{Array2, Axis};

use super::smoothing::{Smoothing, normalize};
use super::statistics::Statistics;
use crate::matrix::{closure, product};
use crate::objective::Objective;
use crate::topology::{Topology, find_dead_end};

/// The approximate probability with which a conditional model ends at each step. The truth's length is
/// given, so the data do not determine this probability, and training holds it near a fixed value.
const TARGET_END_PROBABILITY: f64 = 0.05;

/// Returns the transition matrix that follows `old`.
pub(super) fn reestimate_transitions(
    old: &Array2<f64>,
    topology: &Topology,
    objective: Objective,
    statistics: &Statistics,
    smoothing: Smoothing,
) -> Array2<f64> {
    let mut new = unnormalized_update(old, topology, objective, statistics, smoothing);
    if objective == Objective::Conditional {
        new = push_weights(&new, topology).unwrap_or(new);
    }
    for (mut row, old_row) in new.rows_mut().into_iter().zip(old.rows()) {
        if !normalize(row.as_slice_mut().expect("the matrix is row-major")) {
            row.assign(&old_row);
        }
    }
    // A state that was almost never used can lose its last path to the final state when tiny weights are
    // flushed to zero. Such a state keeps its old row.
    while let Some(state) = find_dead_end(topology.states.len(), |from, to| new[[from, to]] > 0.0) {
        if new.row(state) == old.row(state) {
            return old.clone();
        }
        new.row_mut(state).assign(&old.row(state));
    }
    new
}

/// Returns each transition's smoothed count divided by its smoothed denominator, up to a factor per row.
fn unnormalized_update(
    old: &Array2<f64>,
    topology: &Topology,
    objective: Objective,
    statistics: &Statistics,
    smoothing: Smoothing,
) -> Array2<f64> {
    let counts = &statistics.transition_counts;
    let outgoing_counts = counts.sum_axis(Axis(1));
    let denominators = Array2::from_shape_fn(old.dim(), |(from, to)| {
        let denominator = match objective {
            Objective::Joint => outgoing_counts[from],
            Objective::Conditional => statistics.transition_denominators[[from, to]],
        };
        f64::from(topology.allows(from, to)) * denominator
    });
    let pooled_counts = counts.sum_axis(Axis(0)) + 0.1 * smoothing.symbol_pseudo_count;
    let pooled_denominators = denominators.sum_axis(Axis(0));
    // The interpolation weights of a state's own statistics and of the pooled ones. Tied states have
    // only the pooled ones.
    let (own, pooled) = match topology.tied {
        true => (0.0, 1.0),
        false => (1.0, smoothing.transition_pseudo_count / outgoing_counts.sum()),
    };

    let mut new = old.clone();
    for (from, mut row) in new.rows_mut().into_iter().enumerate() {
        let count = |to: usize| own * counts[[from, to]] + pooled * pooled_counts[to];
        let denominator =
            |to: usize| own * denominators[[from, to]] + pooled * pooled_denominators[to];
        let new_weight = |to: usize| match denominator(to) {
            _ if !topology.allows(from, to) => 0.0,
            // No path could have used this transition, so the data say nothing about it.
            0.0 => row[to],
            denominator => count(to) / denominator,
        };
        let weights: Vec<f64> = (0..row.len()).map(new_weight).collect();
        // A factor on a whole row would change how often its state is used, which is the job of the
        // transitions into that state. So the row is rescaled to keep its expected number of uses.
        let old_uses: f64 = (0..row.len()).map(|to| row[to] * denominator(to)).sum();
        let new_uses: f64 = (0..row.len()).map(|to| weights[to] * denominator(to)).sum();
        if new_uses > 0.0 {
            for (cell, weight) in row.iter_mut().zip(weights) {
                *cell = weight * (old_uses / new_uses);
            }
        }
    }
    new
}

/// Returns weights whose rows can be divided by their sums without changing `p(observed | truth)`, or
/// `None` if they overflow. Normalising `weights` directly would change that probability, and make
/// training oscillate.
///
/// Two transformations leave `p(observed | truth)` unchanged:
///
/// 1. Multiplying by a constant for each truth symbol emitted. The constant is chosen so that the total
///    weight of all paths converges.
/// 2. Weight pushing: multiplying the transitions into each state by its *potential*, and dividing the
///    transitions out of it by the same. The potential is the total weight of the paths from that state to
///    the end. It equals the sum of the state's new row, so the caller's normalisation does the division.
fn push_weights(weights: &Array2<f64>, topology: &Topology) -> Option<Array2<f64>> {
    let boundary = topology.states.len();
    // Applies the first transformation, and zeroes the transitions to the final state.
    let scaled_by = |symbol_factor: f64| {
        let factor = |to: usize| {
            topology.states.get(to).map_or(0.0, |state| symbol_factor.powi(state.truth as i32))
        };
        Array2::from_shape_fn(weights.dim(), |(from, to)| weights[[from, to]] * factor(to))
    };
    // Bisect for the factor at which the spectral radius is `1 - TARGET_END_PROBABILITY`. The radius is
    // estimated from the 256th power of the matrix, which takes 8 squarings.
    let (mut low, mut high) = (0.25, 4.0);
    for _ in 0..12 {
        let middle = f64::sqrt(low * high);
        let power = (0..8).fold(scaled_by(middle), |power, _| product(&power, &power));
        if power.sum() < (1.0 - TARGET_END_PROBABILITY).powi(256) {
            low = middle;
        } else {
            high = middle;
        }
    }
    let mut pushed = scaled_by(low);
    let path_weights = closure(pushed.clone());
    for state in 0..boundary {
        let potential: f64 = (0..=boundary)
            .map(|last| path_weights[[state, last]] * weights[[last, boundary]])
            .sum();
        pushed.column_mut(state).mapv_inplace(|weight| weight * potential);
    }
    pushed.column_mut(boundary).assign(&weights.column(boundary));
    pushed.iter().all(|weight| weight.is_finite()).then_some(pushed)
}
