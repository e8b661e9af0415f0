//! The forward, backward and expected-count recurrences as the papers give them.
//!
//! **Method.** The forward-backward algorithm for a memoryless transducer (Ristad and Yianilos,
//! 1998; Oncina and Sebban, 2006), in their notation: `c` is the table of probabilities, `x` the
//! truth, `y` the observed text and `delta` the expected counts. The fast versions in `forward` and
//! `expect` are tested against this one.
//!
//! **Complexity.** `O(nm)` time and memory for texts of `n` and `m` symbols.
//!
//! **Invariant.** `α(i, j)` is the total probability of all alignments of `x[..i]` with `y[..j]`,
//! and `β(i, j)` of `x[i..]` with `y[j..]`, both without the stop event. They are stored as
//! logarithms, so they cannot underflow.

use edit_core::Symbol;
use ndarray::Array2;

use crate::table::{EPSILON, OperationTable};

const LN_ZERO: f64 = f64::NEG_INFINITY;

/// Returns `ln(e^a + e^b)`.
fn log_add_exp(a: f64, b: f64) -> f64 {
    let (high, low) = (a.max(b), a.min(b));
    if low == LN_ZERO { high } else { high + (low - high).exp().ln_1p() }
}

/// Returns `ln α` for each pair of prefixes `x[..i]`, `y[..j]`.
pub(crate) fn forward(c: &OperationTable, x: &[Symbol], y: &[Symbol]) -> Array2<f64> {
    let mut alpha = Array2::from_elem((x.len() + 1, y.len() + 1), LN_ZERO);
    for i in 0..=x.len() {
        for j in 0..=y.len() {
            let mut sum = if (i, j) == (0, 0) { 0.0 } else { LN_ZERO };
            if i > 0 && j > 0 {
                sum =
                    log_add_exp(sum, alpha[[i - 1, j - 1]] + c.substitute(x[i - 1], y[j - 1]).ln());
            }
            if i > 0 {
                sum = log_add_exp(sum, alpha[[i - 1, j]] + c.delete(x[i - 1]).ln());
            }
            if j > 0 {
                sum = log_add_exp(sum, alpha[[i, j - 1]] + c.insert(y[j - 1]).ln());
            }
            alpha[[i, j]] = sum;
        }
    }
    alpha
}

/// Returns `ln β` for each pair of suffixes `x[i..]`, `y[j..]`.
pub(crate) fn backward(c: &OperationTable, x: &[Symbol], y: &[Symbol]) -> Array2<f64> {
    let (n, m) = (x.len(), y.len());
    let mut beta = Array2::from_elem((n + 1, m + 1), LN_ZERO);
    for i in (0..=n).rev() {
        for j in (0..=m).rev() {
            let mut sum = if (i, j) == (n, m) { 0.0 } else { LN_ZERO };
            if i < n && j < m {
                sum = log_add_exp(sum, c.substitute(x[i], y[j]).ln() + beta[[i + 1, j + 1]]);
            }
            if i < n {
                sum = log_add_exp(sum, c.delete(x[i]).ln() + beta[[i + 1, j]]);
            }
            if j < m {
                sum = log_add_exp(sum, c.insert(y[j]).ln() + beta[[i, j + 1]]);
            }
            beta[[i, j]] = sum;
        }
    }
    beta
}

/// Runs the expectation step for one pair: adds `weight` times the expected number of uses of each
/// operation to `delta`. Returns `-ln p`, or `None` if the pair has probability 0.
pub(crate) fn expected_counts(
    c: &OperationTable,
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
            count([a, EPSILON], [i + 1, j]);
        }
        if let Some(b) = b {
            count([EPSILON, b], [i, j + 1]);
        }
    }
    delta[[EPSILON, EPSILON]] += weight;
    Some(-total - c.stop().ln())
}
