//! The stochastic edit distance of one pair, by a scaled forward recurrence in `f64`.
//!
//! **Method.** The forward algorithm of Ristad and Yianilos (1998), with a change of variable. Let
//! `c(a, b)` be the probability of the operation `a → b`, and `α(i, j)` the forward probability of
//! the first `i` truth symbols and `j` observed symbols. The *scaled forward value* `A(i, j)` is
//! `α(i, j)` divided by the probability of deleting all those truth symbols and inserting all those
//! observed symbols. Deletions and insertions then have weight 1. With `a` the `i`th truth symbol
//! and `b` the `j`th observed symbol:
//!
//! ```text
//! A(i, j) = A(i-1, j) + ratio(a, b) A(i-1, j-1) + A(i, j-1)
//! ratio(a, b) = c(a, b) / (c(a, ε) c(ε, b))
//! ```
//!
//! **Complexity.** `O(nm)` time and `O(m)` memory for `n` truth and `m` observed symbols. With the
//! ratios known, a cell takes one multiplication instead of three.
//!
//! **Invariant.** `A` never decreases along a row or a column. It therefore cannot underflow, and
//! an overflow anywhere reaches the last cell, so a finite result is correct. If the result is not
//! finite, the pair is computed again by [`extended`].

use std::f64::consts::LN_2;
use std::sync::OnceLock;

use edit_core::engine::Kernel;
use edit_core::{Alphabet, CostTable, Metric, Symbol, Text};

use super::cutoff::{Cutoff, min_symbol_costs};
use super::extended;
use crate::extended_float::power_of_two;
use crate::table::{EPSILON, OperationTable};

/// `A(0, 0)` is `2^-INITIAL_SHIFT` instead of 1. Since `A` never decreases, this nearly doubles the
/// range of exponents that it can use.
const INITIAL_SHIFT: i64 = 900;
/// The negative logarithm of [`INITIAL_VALUE`].
pub(super) const INITIAL_COST: f64 = INITIAL_SHIFT as f64 * LN_2;
/// The value of every cell in row 0 and column 0 of `A`.
pub(crate) const INITIAL_VALUE: f64 = power_of_two(-INITIAL_SHIFT);

/// If both texts are longer than this, the number of paths alone overflows `A`, so the scaled
/// recurrence is not tried.
const MAX_SCALED_LENGTH: usize = 1024;

/// Values derived from the probability `p` of inserting or deleting one symbol.
#[derive(Clone, Copy, Debug)]
struct Indel {
    /// `-ln p`.
    cost: f64,
    /// `1 / p`. It is infinite if `p` is 0, which makes the pair fall back to [`extended`].
    reciprocal: f64,
}

/// A table of probabilities, with the values that the kernels precompute from it.
#[derive(Debug)]
pub(crate) struct PreparedTable {
    pub table: OperationTable,
    insertions: Vec<Indel>,
    deletions: Vec<Indel>,
    stop_cost: f64,
    column_maxima: OnceLock<Vec<f64>>,
    min_symbol_costs: OnceLock<Vec<f64>>,
    viterbi: OnceLock<CostTable<[Symbol]>>,
}

impl PreparedTable {
    pub fn new(table: OperationTable) -> Self {
        let indel = |&p: &f64| Indel { cost: -p.ln(), reciprocal: p.abs().recip() };
        Self {
            insertions: table.cells.row(EPSILON).iter().map(indel).collect(),
            deletions: table.cells.column(EPSILON).iter().map(indel).collect(),
            stop_cost: -table.stop().ln(),
            column_maxima: OnceLock::new(),
            min_symbol_costs: OnceLock::new(),
            viterbi: OnceLock::new(),
            table,
        }
    }

    /// Returns `ratio(a, b)`, the weight of a substitution in the scaled recurrence.
    #[inline]
    pub fn ratio(&self, a: Symbol, b: Symbol) -> f64 {
        self.table.substitute(a, b) * self.deletion_reciprocal(a) * self.insertion_reciprocal(b)
    }

    #[inline]
    pub fn deletion_reciprocal(&self, a: Symbol) -> f64 {
        self.deletions[self.table.index(a)].reciprocal
    }

    #[inline]
    pub fn insertion_reciprocal(&self, b: Symbol) -> f64 {
        self.insertions[self.table.index(b)].reciprocal
    }

    /// Returns, for each column of the table, its maximum probability over all truth symbols.
    pub(super) fn column_maxima(&self) -> &[f64] {
        self.column_maxima.get_or_init(|| {
            let mut maxima = vec![0.0; self.table.unseen_index() + 1];
            maxima[self.table.unseen_index()] = self.table.unseen_match;
            for row in self.table.cells.rows().into_iter().skip(1) {
                for (maximum, &p) in maxima.iter_mut().zip(row) {
                    *maximum = p.max(*maximum);
                }
            }
            maxima
        })
    }

    /// Returns `initial` plus the cost of deleting every symbol of `truth`, summed left to right.
    pub(super) fn add_deletion_costs(&self, initial: f64, truth: &[Symbol]) -> f64 {
        truth.iter().fold(initial, |sum, &a| sum + self.deletions[self.table.index(a)].cost)
    }

    /// Returns the cost of inserting every symbol of `observed` and then stopping.
    pub(super) fn insertion_cost(&self, observed: &[Symbol]) -> f64 {
        let cost = |b| self.insertions[self.table.index(b)].cost;
        observed.iter().fold(self.stop_cost, |sum, &b| sum + cost(b))
    }

    /// Converts the last cell of `A` to the pair's `-ln p`. Returns `None` if that is not finite.
    pub fn cost_from_last_cell(
        &self,
        truth: &[Symbol],
        observed: &[Symbol],
        last: f64,
    ) -> Option<f64> {
        cost_from_last_cell(
            self.add_deletion_costs(0.0, truth) + self.insertion_cost(observed),
            last,
        )
    }

    /// Returns `-ln p`, or infinity if the pair has probability 0 or is found to cost more than `max_cost`.
    pub(super) fn cost(&self, truth: &[Symbol], observed: &[Symbol], max_cost: f64) -> f64 {
        let cutoff = if max_cost < f64::INFINITY {
            let min_costs = self.min_symbol_costs.get_or_init(|| min_symbol_costs(&self.table));
            Cutoff::new(
                min_costs,
                truth.iter().map(|&a| self.table.index(a)),
                max_cost - self.stop_cost,
            )
        } else {
            Cutoff::NONE
        };
        self.scaled_cost(truth, observed, &cutoff)
            .unwrap_or_else(|| extended::cost(&self.table, truth, observed, &cutoff))
    }

    /// Returns `-ln` of the sum of a row of `α`, given that `row` of `A` without its first cell, and the cost of
    /// deleting the truth so far. The sum is taken by Horner's rule, so that it cannot underflow.
    fn row_cost(&self, row: &[f64], observed: &[Symbol], deletion_cost: f64) -> f64 {
        let cells = row.iter().zip(observed).rev();
        let sum = cells.fold(0.0, |sum, (cell, &b)| (sum + cell) * self.table.insert(b));
        deletion_cost - (sum + INITIAL_VALUE).ln() - INITIAL_COST
    }

    /// Returns `-ln p` by the scaled recurrence, or `None` if the result is not finite. A pair that is found
    /// to be past the `cutoff` gets infinity.
    ///
    /// The `lanes` module performs the same operations in the same order, so that a dictionary
    /// search and a single pair give bit-identical costs.
    fn scaled_cost(&self, truth: &[Symbol], observed: &[Symbol], cutoff: &Cutoff) -> Option<f64> {
        if truth.len().min(observed.len()) > MAX_SCALED_LENGTH {
            return None;
        }
        let mut row = vec![INITIAL_VALUE; observed.len()];
        let mut last = INITIAL_VALUE;
        for (i, &a) in (1..).zip(truth) {
            let mut diagonal = INITIAL_VALUE;
            last = INITIAL_VALUE;
            for (cell, &b) in row.iter_mut().zip(observed) {
                last += *cell + self.ratio(a, b) * diagonal;
                diagonal = std::mem::replace(cell, last);
            }
            if !last.is_finite() {
                return None;
            }
            // A deletion of probability 0 would have made `last` infinite, unless the observed text is empty.
            let deletion_cost = || self.add_deletion_costs(0.0, &truth[..i]);
            if cutoff.is_exceeded(i, || self.row_cost(&row, observed, deletion_cost())) {
                return Some(f64::INFINITY);
            }
        }
        self.cost_from_last_cell(truth, observed, last)
    }

    /// Returns the cost table that holds `-ln` of each probability.
    pub fn cost_table<S: Text + ?Sized>(&self, alphabet: Alphabet<S>) -> CostTable<S> {
        let OperationTable { cells, unseen_match } = &self.table;
        CostTable::from_array(alphabet, &cells.mapv(|p| -p.ln()), -unseen_match.ln())
            .expect("probabilities are between 0 and 1")
    }

    /// Returns the kernel that finds the most probable alignment. It is built on first use.
    pub fn viterbi(&self) -> &dyn Kernel {
        let table = self.viterbi.get_or_init(|| {
            let mut symbols = Alphabet::default();
            symbols.intern((0..self.table.unseen_index() as Symbol - 1).collect::<Vec<_>>());
            self.cost_table(symbols)
        });
        table.kernel()
    }
}

/// Undoes the scaling of `last`, the last cell of `A`, and returns `-ln p` if it is finite.
/// `indel_cost` is the cost of deleting the whole truth, inserting the whole observed text and
/// stopping.
#[inline]
pub(super) fn cost_from_last_cell(indel_cost: f64, last: f64) -> Option<f64> {
    // Dividing first is more precise, but would overflow for a large cell.
    let ln_scaled = if last < 1.0 { (last / INITIAL_VALUE).ln() } else { last.ln() + INITIAL_COST };
    let cost = indel_cost - ln_scaled;
    cost.is_finite().then(|| cost.max(0.0))
}
