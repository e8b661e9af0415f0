//! The expected counts of one pair of any length, without storing its whole forward table.
//!
//! **Method.** The forward-backward algorithm in [`ExtendedFloat`] arithmetic, with checkpointing.
//! [`rewind`] supplies the rows of `α` in reverse order, recomputing them from evenly spaced
//! checkpoints. Only the current row of `β` is stored.
//!
//! **Complexity.** `O(nm)` time for each level of checkpoints, for `n` truth and `m` observed
//! symbols. The number of levels is logarithmic in `n`, and each stores a bounded number of rows.
//!
//! **Invariant.** `β` is divided by the last cell of `α`. The product of `α` before an operation,
//! the operation's probability and `β` after it is therefore the operation's posterior probability.

use edit_core::Symbol;
use edit_core::engine::rewind;
use ndarray::Array2;

use crate::extended_float::ExtendedFloat;
use crate::forward::extended::{cost_from_last_cell, first_row, next_row};
use crate::table::{EPSILON, OperationTable};

/// Adds `weight` times the expected number of uses of each operation to `counts`, and returns
/// `-ln p`. Returns `None`, and adds nothing, if the pair has probability 0.
pub(super) fn expected_counts(
    table: &OperationTable,
    (truth, observed, weight): (&[Symbol], &[Symbol], f64),
    counts: &mut Array2<f64>,
) -> Option<f64> {
    let m = observed.len();
    let mut cost = None;

    let mut beta = vec![ExtendedFloat::ZERO; m + 1];
    let visit = |alpha: &Vec<ExtendedFloat>, i: usize| {
        let a = truth.get(i).copied();
        // The last row is visited first, and decides whether the pair is possible.
        if a.is_none() && !alpha[m].is_zero() {
            cost = Some(cost_from_last_cell(table, alpha[m]));
        }
        if cost.is_none() {
            return;
        }
        let (mut right, mut diagonal) = (ExtendedFloat::ZERO, ExtendedFloat::ZERO);
        for j in (0..=m).rev() {
            let b = observed.get(j).copied();
            // Counts one operation that leaves cell `(i, j)`, and returns its term of `β(i, j)`.
            let mut count = |cell: [usize; 2], beta_after: ExtendedFloat| {
                let suffix_probability = ExtendedFloat::new(table.cells[cell]) * beta_after;
                counts[cell] += weight * (alpha[j] * suffix_probability).to_f64();
                suffix_probability
            };
            right = match (a.map(|a| table.index(a)), b.map(|b| table.index(b))) {
                (Some(a), Some(b)) => {
                    count([a, b], diagonal)
                        + count([a, EPSILON], beta[j])
                        + count([EPSILON, b], right)
                }
                (Some(a), None) => count([a, EPSILON], beta[j]),
                (None, Some(b)) => count([EPSILON, b], right),
                (None, None) => alpha[m].recip(),
            };
            diagonal = std::mem::replace(&mut beta[j], right);
        }
    };
    let advance =
        |above: &Vec<ExtendedFloat>, i: usize| next_row(table, above, truth[i - 1], observed);
    rewind(
        first_row(table, observed),
        truth.len(),
        (m + 1) * size_of::<ExtendedFloat>(),
        advance,
        visit,
    );
    if cost.is_some() {
        counts[[EPSILON, EPSILON]] += weight;
    }
    cost
}
