//! The recurrence as it is printed. Every fast path is tested against it.

use ndarray::Array2;

use super::costs::Costs;
use crate::Symbol;

/// Wagner and Fischer (1974), in O(nm) time and memory. Infinite if there is no script.
pub(super) fn distance(costs: &Costs, x: &[Symbol], y: &[Symbol]) -> f64 {
    let mut d = Array2::from_elem((x.len() + 1, y.len() + 1), f64::INFINITY);
    for i in 0..=x.len() {
        for j in 0..=y.len() {
            let mut best = if (i, j) == (0, 0) { 0.0 } else { f64::INFINITY };
            if i > 0 {
                best = best.min(d[[i - 1, j]] + costs.delete(x[i - 1]));
            }
            if j > 0 {
                best = best.min(d[[i, j - 1]] + costs.insert(y[j - 1]));
            }
            if i > 0 && j > 0 {
                best = best.min(d[[i - 1, j - 1]] + costs.substitute(x[i - 1], y[j - 1]));
            }
            d[[i, j]] = best;
        }
    }
    d[[x.len(), y.len()]] + costs.end
}
