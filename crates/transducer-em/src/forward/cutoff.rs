//! Early abandonment of the forward algorithm, once a pair is sure to cost more than a cutoff.
//!
//! **Method.** An admissible bound, as in A* search. Each remaining truth symbol is given the probability of
//! its deletion plus that of its likeliest substitution, and any number of the likeliest insertion may follow it.
//!
//! **Complexity.** Constant time for each row, and the sum of every few rows.
//!
//! **Invariant.** Every alignment has a cell in each row of `α`, and the probability of its remainder is at most
//! the bound. The pair's probability is therefore at most the sum of a row, times the bound.

use crate::table::{EPSILON, OperationTable};

/// The number of rows between two checks of the bound.
const CHECK_INTERVAL: usize = 4;

/// The allowance for rounding in the cost of the bound.
const MARGIN: f64 = 1e-6;

/// For each row of a table, a lower bound on the cost that a truth symbol and the insertions after it add.
/// The entry of the empty string has the insertions alone.
pub(super) fn min_symbol_costs(table: &OperationTable) -> Vec<f64> {
    let max_after_first =
        |row: usize| table.cells.row(row).iter().skip(1).fold(0.0, |max, &p| p.max(max));
    // The sum of the geometric series of insertions.
    let insertions_cost = (1.0 - max_after_first(EPSILON)).max(0.0).ln();
    let cost = |row: usize| {
        let unseen_match = if row == table.unseen_index() { table.unseen_match } else { 0.0 };
        insertions_cost
            - (table.cells[[row, EPSILON]] + max_after_first(row).max(unseen_match)).ln()
    };
    [insertions_cost].into_iter().chain((1..=table.unseen_index()).map(cost)).collect()
}

/// The cutoff of one pair.
pub(super) struct Cutoff {
    /// For each row of `α`, the most that its sum may cost. It is empty if there is no cutoff.
    max_row_costs: Vec<f64>,
}

impl Cutoff {
    pub const NONE: Self = Self { max_row_costs: Vec::new() };

    /// `rows` yields the table's row of each truth symbol, and `max_cost` does not include the stop event.
    pub fn new(
        min_costs: &[f64],
        rows: impl DoubleEndedIterator<Item = usize>,
        max_cost: f64,
    ) -> Self {
        let mut max_row_costs = vec![max_cost + MARGIN - min_costs[EPSILON]];
        for row in rows.rev() {
            max_row_costs.push(max_row_costs[max_row_costs.len() - 1] - min_costs[row]);
        }
        max_row_costs.reverse();
        Self { max_row_costs }
    }

    /// Returns `true` if the pair is past the cutoff. `row_cost` returns `-ln` of the sum of row `i` of `α`.
    #[inline]
    pub fn is_exceeded(&self, i: usize, row_cost: impl FnOnce() -> f64) -> bool {
        i.is_multiple_of(CHECK_INTERVAL)
            && self.max_row_costs.get(i).is_some_and(|&max| row_cost() > max)
    }
}
