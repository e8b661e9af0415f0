//! The next transitions.

use ndarray::{Array2, Axis};

use super::counts::Tally;
use super::priors::{Priors, normalize};
use crate::Topology;
use crate::machine::{closure, product};
use crate::topology::dead_end;

/// In a conditional model the chance of ending says nothing, as the truth's length is given. It is
/// kept near this.
const ENDING: f64 = 0.05;

pub(super) fn transitions(
    old: &Array2<f64>,
    topology: &Topology,
    joint: bool,
    tally: &Tally,
    priors: Priors,
) -> Array2<f64> {
    let departures = tally.taken.sum_axis(Axis(1));
    let exposed = Array2::from_shape_fn(old.dim(), |(from, to)| {
        f64::from(topology.allows(from, to))
            * if joint { departures[from] } else { tally.exposed[[from, to]] }
    });
    let (all_taken, all_exposed) =
        (tally.taken.sum_axis(Axis(0)) + 0.1 * priors.draws, exposed.sum_axis(Axis(0)));
    let (own, pooled) =
        if topology.tied { (0.0, 1.0) } else { (1.0, priors.departures / departures.sum()) };
    let mut new = old.clone();
    for (from, mut row) in new.rows_mut().into_iter().enumerate() {
        let chances = |to: usize| own * exposed[[from, to]] + pooled * all_exposed[to];
        let weight = |to: usize| match chances(to) {
            _ if !topology.allows(from, to) => 0.0,
            // There was no chance to take it, so nothing is learned.
            0.0 => row[to],
            chances => (own * tally.taken[[from, to]] + pooled * all_taken[to]) / chances,
        };
        let weights: Vec<f64> = (0..row.len()).map(weight).collect();
        // A row says where to go from its state. It must not change how often that is entered.
        let departing = |weight: &dyn Fn(usize) -> f64| {
            (0..row.len()).map(|to| weight(to) * chances(to)).sum::<f64>()
        };
        let (before, after) = (departing(&|to| row[to]), departing(&|to| weights[to]));
        if after > 0.0 {
            row.iter_mut()
                .zip(weights)
                .for_each(|(cell, weight)| *cell = weight * (before / after));
        }
    }
    if !joint {
        new = rebalanced(&new, topology).unwrap_or(new);
    }
    for (mut row, old) in new.rows_mut().into_iter().zip(old.rows()) {
        if !normalize(row.as_slice_mut().expect("it is row-major")) {
            row.assign(&old);
        }
    }
    // A state that was all but never used can lose its way out to rounding.
    while let Some(stuck) = dead_end(topology.states.len(), |from, to| new[[from, to]] > 0.0) {
        if new.row(stuck) == old.row(stuck) {
            return old.clone();
        }
        new.row_mut(stuck).assign(&old.row(stuck));
    }
    new
}

/// Weights that give the same `p(observed | truth)`, and whose rows need only be divided by their
/// sums. Dividing the rows as they are would change it, and make training swing.
///
/// Two changes leave that probability alone: a factor for each truth symbol emitted, and a factor
/// moved from the ways out of a state to the ways in.
fn rebalanced(weights: &Array2<f64>, topology: &Topology) -> Option<Array2<f64>> {
    let edge = topology.states.len();
    let steps = |per_symbol: f64| {
        let factor =
            |to: usize| topology.states.get(to).map_or(0.0, |s| per_symbol.powi(s.truth as i32));
        Array2::from_shape_fn(weights.dim(), |(from, to)| weights[[from, to]] * factor(to))
    };
    let (mut low, mut high) = (0.25, 4.0);
    for _ in 0..12 {
        let middle = f64::sqrt(low * high);
        let long_walks = (0..8).fold(steps(middle), |walks, _| product(&walks, &walks)).sum();
        if long_walks < (1.0 - ENDING).powi(256) { low = middle } else { high = middle }
    }
    let mut steps = steps(low);
    let walks = closure(steps.clone());
    let ending = |from: usize| {
        (0..=edge).map(|last| walks[[from, last]] * weights[[last, edge]]).sum::<f64>()
    };
    (0..edge).for_each(|to| steps.column_mut(to).mapv_inplace(|weight| weight * ending(to)));
    steps.column_mut(edge).assign(&weights.column(edge));
    steps.iter().all(|weight| weight.is_finite()).then_some(steps)
}
