//! The stochastic edit distance of a pair of any length, under any table of probabilities.
//!
//! **Method.** The forward algorithm of Ristad and Yianilos (1998), row by row, in
//! [`ExtendedFloat`] arithmetic. It is the fallback for pairs that overflow the scaled recurrence,
//! or that have a symbol whose insertion or deletion has probability 0.
//!
//! **Complexity.** `O(nm)` time and `O(m)` memory for `n` truth and `m` observed symbols.
//!
//! **Invariant.** Cell `j` of row `i` is the forward probability `α(i, j)` itself. Each cell has
//! its own exponent, so it is 0 only if no alignment of the two prefixes is possible.

use edit_core::Symbol;

use super::cutoff::Cutoff;
use crate::extended_float::ExtendedFloat;
use crate::table::OperationTable;

/// Returns row 0 of `α`.
pub(crate) fn first_row(table: &OperationTable, observed: &[Symbol]) -> Vec<ExtendedFloat> {
    let mut row = vec![ExtendedFloat::ONE];
    for &b in observed {
        row.push(row[row.len() - 1] * ExtendedFloat::new(table.insert(b)));
    }
    row
}

/// Returns the row of `α` for the truth symbol `a`, given the row `above` it.
pub(crate) fn next_row(
    table: &OperationTable,
    above: &[ExtendedFloat],
    a: Symbol,
    observed: &[Symbol],
) -> Vec<ExtendedFloat> {
    let delete = ExtendedFloat::new(table.delete(a));
    let mut left = above[0] * delete;
    let mut row = Vec::with_capacity(above.len());
    row.push(left);
    row.extend(above.windows(2).zip(observed).map(|(above, &b)| {
        let from_above = above[0] * ExtendedFloat::new(table.substitute(a, b)) + above[1] * delete;
        left = from_above + left * ExtendedFloat::new(table.insert(b));
        left
    }));
    row
}

/// Converts the last cell of `α` to `-ln p`, which includes the stop event.
pub(crate) fn cost_from_last_cell(table: &OperationTable, last: ExtendedFloat) -> f64 {
    (-last.ln() - table.stop().ln()).max(0.0)
}

/// Returns `-ln p`, or infinity if the pair has probability 0 or is found to be past the `cutoff`.
pub(super) fn cost(
    table: &OperationTable,
    truth: &[Symbol],
    observed: &[Symbol],
    cutoff: &Cutoff,
) -> f64 {
    let mut row = first_row(table, observed);
    for (i, &a) in (1..).zip(truth) {
        row = next_row(table, &row, a, observed);
        if cutoff
            .is_exceeded(i, || -row.iter().fold(ExtendedFloat::ZERO, |sum, &cell| sum + cell).ln())
        {
            return f64::INFINITY;
        }
    }
    cost_from_last_cell(table, row[observed.len()])
}
