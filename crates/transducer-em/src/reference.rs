//! The papers' recurrences as printed, on logarithms so that they cannot underflow.
//!
//! Each takes O(nm) time and memory. `forward/` and `expect/` hold the fast versions, which are
//! tested against these.

use edit_core::Symbol;
use ndarray::Array2;

use crate::table::{NONE, Table};

const LN_ZERO: f64 = f64::NEG_INFINITY;

/// `ln(e^a + e^b)`.
fn add(a: f64, b: f64) -> f64 {
    let (high, low) = (a.max(b), a.min(b));
    if low == LN_ZERO { high } else { high + (low - high).exp().ln_1p() }
}

/// `ln α` for each pair of prefixes `x[..i]`, `y[..j]`.
pub(crate) fn forward(c: &Table, x: &[Symbol], y: &[Symbol]) -> Array2<f64> {
    let mut alpha = Array2::from_elem((x.len() + 1, y.len() + 1), LN_ZERO);
    for i in 0..=x.len() {
        for j in 0..=y.len() {
            let mut sum = if (i, j) == (0, 0) { 0.0 } else { LN_ZERO };
            if i > 0 && j > 0 {
                sum = add(sum, alpha[[i - 1, j - 1]] + c.substitute(x[i - 1], y[j - 1]).ln());
            }
            if i > 0 {
                sum = add(sum, alpha[[i - 1, j]] + c.delete(x[i - 1]).ln());
            }
            if j > 0 {
                sum = add(sum, alpha[[i, j - 1]] + c.insert(y[j - 1]).ln());
            }
            alpha[[i, j]] = sum;
        }
    }
    alpha
}

/// `ln β` for each pair of suffixes `x[i..]`, `y[j..]`.
pub(crate) fn backward(c: &Table, x: &[Symbol], y: &[Symbol]) -> Array2<f64> {
    let (n, m) = (x.len(), y.len());
    let mut beta = Array2::from_elem((n + 1, m + 1), LN_ZERO);
    for i in (0..=n).rev() {
        for j in (0..=m).rev() {
            let mut sum = if (i, j) == (n, m) { 0.0 } else { LN_ZERO };
            if i < n && j < m {
                sum = add(sum, c.substitute(x[i], y[j]).ln() + beta[[i + 1, j + 1]]);
            }
            if i < n {
                sum = add(sum, c.delete(x[i]).ln() + beta[[i + 1, j]]);
            }
            if j < m {
                sum = add(sum, c.insert(y[j]).ln() + beta[[i, j + 1]]);
            }
            beta[[i, j]] = sum;
        }
    }
    beta
}

/// The expectation step for one pair: adds `weight` times the expected number of uses of each
/// operation to `delta`. Returns `-ln p`, or `None` for an impossible pair.
pub(crate) fn expected_counts(
    c: &Table,
    (x, y, weight): (&[Symbol], &[Symbol], f64),
    delta: &mut Array2<f64>,
) -> Option<f64> {
    let (alpha, beta) = (forward(c, x, y), backward(c, x, y));
    let total = Some(beta[[0, 0]]).filter(|&total| total > LN_ZERO)?;
    for ((i, j), before) in alpha.indexed_iter() {
        let mut count = |cell: [usize; 2], after: [usize; 2]| {
            delta[cell] += weight * (before + c.cells[cell].ln() + beta[after] - total).exp();
        };
        let (a, b) = (x.get(i).map(|&a| c.index(a)), y.get(j).map(|&b| c.index(b)));
        if let (Some(a), Some(b)) = (a, b) {
            count([a, b], [i + 1, j + 1]);
        }
        if let Some(a) = a {
            count([a, NONE], [i + 1, j]);
        }
        if let Some(b) = b {
            count([NONE, b], [i, j + 1]);
        }
    }
    delta[[NONE, NONE]] += weight;
    Some(-total - c.stop().ln())
}
