//! The recurrences as they are printed. Every fast path is tested against them.

use ndarray::Array2;

use super::costs::Costs;
use super::rules::Swaps;
use crate::Symbol;

/// Each edit that the prefixes `x` and `y` can end with: the symbols that it takes of each, its
/// cost, and how many edits it stands for.
///
/// Single symbols are from Wagner and Fischer (1974), several from Lopresti's equation 3, and
/// transpositions from Lowrance and Wagner (1975).
fn last_edits(costs: &Costs, x: &[Symbol], y: &[Symbol]) -> Vec<(usize, usize, f64, usize)> {
    let mut edits = Vec::new();
    let shapes = costs.rules.shapes().map(|(up, left, _)| (up, left));
    for (up, left) in [(1, 0), (0, 1), (1, 1)].into_iter().chain(shapes) {
        if up <= x.len() && left <= y.len() {
            let cost = costs.edit(&x[x.len() - up..], &y[y.len() - left..]);
            edits.extend(cost.map(|cost| (up, left, cost, 1)));
        }
    }
    if let Swaps::Adjacent(swap) | Swaps::Damerau(swap) = costs.swaps
        && let ([x @ .., a], [y @ .., b]) = (x, y)
        && let Some(k) = x.iter().rposition(|symbol| symbol == b && a != b)
        && let Some(l) = y.iter().rposition(|symbol| symbol == a)
    {
        let (deleted, inserted) = (&x[k + 1..], &y[l + 1..]);
        let between = deleted.len() + inserted.len();
        let gaps = deleted.iter().fold(0.0, |sum, &a| sum + costs.delete(a))
            + inserted.iter().fold(0.0, |sum, &b| sum + costs.insert(b));
        if between == 0 || matches!(costs.swaps, Swaps::Damerau(_)) {
            edits.push((deleted.len() + 2, inserted.len() + 2, swap + gaps, 1 + between));
        }
    }
    edits
}

/// The cost of a cheapest script, from a full table. Infinite if there is no script.
pub(super) fn distance(costs: &Costs, x: &[Symbol], y: &[Symbol]) -> f64 {
    let mut d = Array2::from_elem((x.len() + 1, y.len() + 1), f64::INFINITY);
    d[[0, 0]] = 0.0;
    for (i, j) in ndarray::indices(d.dim()) {
        for (up, left, cost, _) in last_edits(costs, &x[..i], &y[..j]) {
            d[[i, j]] = d[[i, j]].min(d[[i - up, j - left]] + cost);
        }
    }
    d[[x.len(), y.len()]] + costs.end
}

/// Marzal and Vidal (1993): the cheapest script for each number of edits, then the best ratio.
pub(super) fn normalized(costs: &Costs, x: &[Symbol], y: &[Symbol]) -> f64 {
    let (n, m) = (x.len(), y.len());
    let mut d = ndarray::Array3::from_elem((n + 1, m + 1, n + m + 1), f64::INFINITY);
    d[[0, 0, 0]] = 0.0;
    for (i, j) in ndarray::indices((n + 1, m + 1)) {
        for (up, left, cost, edits) in last_edits(costs, &x[..i], &y[..j]) {
            for k in edits..=i + j {
                d[[i, j, k]] = d[[i, j, k]].min(d[[i - up, j - left, k - edits]] + cost);
            }
        }
    }
    (0..=n + m).map(|k| (d[[n, m, k]] + costs.end) / k.max(1) as f64).fold(f64::INFINITY, f64::min)
}
