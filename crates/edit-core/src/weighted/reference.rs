//! The weighted distances by their textbook recurrences. Every fast path is tested against these.
//!
//! **Method.** Wagner and Fischer (1974) for single symbols, equation 3 of Lopresti (2005) for rules,
//! Lowrance and Wagner (1975) for transpositions, and Marzal and Vidal (1993) for the normalised distance.
//!
//! **Complexity.** `O(n m)` cells, or `O(n m (n + m))` for the normalised distance, all kept in memory.
//!
//! **Invariant.** `d[[i, j]]` is the least cost of turning `x[..i]` into `y[..j]`, and `d[[i, j, k]]` is
//! the least cost of doing so in exactly `k` edits.

use ndarray::Array2;

use crate::Symbol;
use crate::engine::{Costs, Transpositions};

/// Returns each edit that a script from `x` to `y` can end with, as its truth length, its observed
/// length, its cost, and the number of edits that it counts as in the normalised distance.
fn last_edits(costs: &Costs, x: &[Symbol], y: &[Symbol]) -> Vec<(usize, usize, f64, usize)> {
    let mut edits = Vec::new();
    let shapes = costs.rules.shapes().map(|(truth_len, observed_len, _)| (truth_len, observed_len));
    for (truth_len, observed_len) in [(1, 0), (0, 1), (1, 1)].into_iter().chain(shapes) {
        if truth_len <= x.len() && observed_len <= y.len() {
            let cost = costs.edit(&x[x.len() - truth_len..], &y[y.len() - observed_len..]);
            edits.extend(cost.map(|cost| (truth_len, observed_len, cost, 1)));
        }
    }
    if let Transpositions::Adjacent(transposition) | Transpositions::Damerau(transposition) =
        costs.transpositions
        && let ([x @ .., a], [y @ .., b]) = (x, y)
        && let Some(k) = x.iter().rposition(|symbol| symbol == b && a != b)
        && let Some(l) = y.iter().rposition(|symbol| symbol == a)
    {
        let (deleted, inserted) = (&x[k + 1..], &y[l + 1..]);
        let gaps_between = deleted.len() + inserted.len();
        let gap_cost = deleted.iter().fold(0.0, |sum, &a| sum + costs.delete(a))
            + inserted.iter().fold(0.0, |sum, &b| sum + costs.insert(b));
        if gaps_between == 0 || matches!(costs.transpositions, Transpositions::Damerau(_)) {
            edits.push((
                deleted.len() + 2,
                inserted.len() + 2,
                transposition + gap_cost,
                1 + gaps_between,
            ));
        }
    }
    edits
}

/// Returns the cost of an optimal script, or infinity if there is no script.
pub(super) fn distance(costs: &Costs, x: &[Symbol], y: &[Symbol]) -> f64 {
    let mut d = Array2::from_elem((x.len() + 1, y.len() + 1), f64::INFINITY);
    d[[0, 0]] = 0.0;
    for (i, j) in ndarray::indices(d.dim()) {
        for (truth_len, observed_len, cost, _) in last_edits(costs, &x[..i], &y[..j]) {
            d[[i, j]] = d[[i, j]].min(d[[i - truth_len, j - observed_len]] + cost);
        }
    }
    d[[x.len(), y.len()]] + costs.end
}

/// Returns the least mean cost of an edit: the least cost for each number of edits, then the best ratio.
pub(super) fn normalized(costs: &Costs, x: &[Symbol], y: &[Symbol]) -> f64 {
    let (n, m) = (x.len(), y.len());
    let mut d = ndarray::Array3::from_elem((n + 1, m + 1, n + m + 1), f64::INFINITY);
    d[[0, 0, 0]] = 0.0;
    for (i, j) in ndarray::indices((n + 1, m + 1)) {
        for (truth_len, observed_len, cost, edit_count) in last_edits(costs, &x[..i], &y[..j]) {
            for k in edit_count..=i + j {
                d[[i, j, k]] =
                    d[[i, j, k]].min(d[[i - truth_len, j - observed_len, k - edit_count]] + cost);
            }
        }
    }
    (0..=n + m).map(|k| (d[[n, m, k]] + costs.end) / k.max(1) as f64).fold(f64::INFINITY, f64::min)
}
