//! Expected counts for a pair of any length, in bounded memory.

use edit_core::Symbol;
use edit_core::engine::rewind;
use ndarray::Array2;

use crate::forward::long::{finish, first_row, next_row};
use crate::table::{NONE, Table};
use crate::wide::Wide;

/// As `reference::expected_counts`. Rows of `α` come back from checkpoints, last first, to meet
/// the one row of `β` that is kept.
pub(super) fn expected_counts(
    c: &Table,
    (truth, observed, weight): (&[Symbol], &[Symbol], f64),
    counts: &mut Array2<f64>,
) -> Option<f64> {
    let m = observed.len();
    let mut cost = None;
    // Divided by the pair's probability, so that α c β is already a posterior.
    let mut beta = vec![Wide::ZERO; m + 1];
    let visit = |alpha: &Vec<Wide>, i: usize| {
        let a = truth.get(i).copied();
        if a.is_none() && !alpha[m].is_zero() {
            cost = Some(finish(c, alpha[m]));
        }
        if cost.is_none() {
            return;
        }
        let (mut right, mut diagonal) = (Wide::ZERO, Wide::ZERO);
        for j in (0..=m).rev() {
            let b = observed.get(j).copied();
            let mut count = |cell: [usize; 2], after: Wide| {
                let rest = Wide::new(c.cells[cell]) * after;
                counts[cell] += weight * (alpha[j] * rest).narrow();
                rest
            };
            right = match (a.map(|a| c.index(a)), b.map(|b| c.index(b))) {
                (Some(a), Some(b)) => {
                    count([a, b], diagonal) + count([a, NONE], beta[j]) + count([NONE, b], right)
                }
                (Some(a), None) => count([a, NONE], beta[j]),
                (None, Some(b)) => count([NONE, b], right),
                (None, None) => alpha[m].recip(),
            };
            diagonal = std::mem::replace(&mut beta[j], right);
        }
    };
    let advance = |above: &Vec<Wide>, i: usize| next_row(c, above, truth[i - 1], observed);
    rewind(first_row(c, observed), truth.len(), (m + 1) * size_of::<Wide>(), advance, visit);
    cost.inspect(|_| counts[[NONE, NONE]] += weight)
}
