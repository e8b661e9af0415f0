//! An admissible upper bound on the probability that the unread suffix of a dictionary entry can
//! contribute, as in A* search.
//!
//! **Method.** Define an *optimistic symbol* whose probability of being deleted, and of being
//! observed as each symbol, is the maximum over all truth symbols. One backward pass of the query
//! against a string of optimistic symbols gives a bound for every suffix length. It uses the scaled
//! values `A` of [`scaled`](super::scaled).
//!
//! **Complexity.** `O(Lm)` time for a query of `m` symbols and a longest entry of `L`, once for the
//! whole dictionary. One row is stored for every [`STRIP`] symbols.
//!
//! **Invariant.** Every operation on a real symbol is at most as probable as the same operation on
//! the optimistic symbol. No suffix of `r` real symbols therefore gives any part of the query a
//! higher probability than `r` optimistic symbols do.

use std::f64::consts::LN_2;

use edit_core::Symbol;
use edit_core::engine::STRIP;

use super::scaled::PreparedTable;
use crate::table::EPSILON;

/// The maximum number of stored weights. A query that needs more is searched without a bound.
const MAX_STORED_WEIGHTS: usize = 1 << 20;

/// Returns a fast upper bound on `ln value`, which is at most 0.07 too high for a normal float.
/// Returns infinity for NaN.
///
/// The upper bits of a float, read as a fixed-point number, are a piecewise linear approximation of
/// `log2` that is less than 0.09 too low.
#[inline(always)]
pub(super) fn ln_upper_bound(value: f64) -> f64 {
    let bits = (value.abs().to_bits() >> 32) as i32;
    let ln = (f64::from(bits) / f64::from(1 << 20) - 1023.0 + 0.09) * LN_2;
    if value < f64::INFINITY { ln } else { f64::INFINITY }
}

/// The bounds for one query, for every length of entry and of unread suffix.
pub(super) struct LookaheadBound {
    /// The cost of deleting the optimistic symbol.
    pub min_deletion_cost: f64,
    /// For each length, an upper bound on `ln` of the last cell of `A` for an entry of that many
    /// optimistic symbols, with `A(0, 0) = 1`.
    ln_scaled_totals: Vec<f64>,
    /// One row of `columns` weights for 1, 2, 3, ... remaining strips. See [`Self::weights`].
    weights: Vec<f64>,
    columns: usize,
}

impl LookaheadBound {
    /// Computes the bounds for entries of up to `longest` symbols. Returns `None` if they would
    /// take too much memory, or if a zero probability makes the scaling undefined.
    pub fn new(prepared: &PreparedTable, query: &[Symbol], longest: usize) -> Option<Self> {
        let columns = query.len() + 1;
        let maxima = prepared.column_maxima();
        if (longest / STRIP + 1).saturating_mul(columns) > MAX_STORED_WEIGHTS {
            return None;
        }
        let ratio = |&b: &Symbol| {
            maxima[prepared.table.index(b)] / maxima[EPSILON] * prepared.insertion_reciprocal(b)
        };
        let ratios: Vec<f64> = query.iter().map(ratio).chain([0.0]).collect();
        if maxima[EPSILON] == 0.0 || !ratios.iter().all(|ratio| ratio.is_finite()) {
            return None;
        }
        // `backward[j]` is the scaled probability that `length` optimistic symbols are observed as
        // `query[j..]`.
        let mut backward = vec![1.0; columns];
        // `exit_weights[j]` is the part of `backward[j]` that does not start with an insertion.
        let mut exit_weights = vec![0.0; columns];
        let mut ln_scaled_totals = vec![0.0];
        let mut weights = Vec::new();
        for length in 1..=longest {
            let mut diagonal = 0.0;
            let mut sum = 0.0;
            for ((cell, exit_weight), ratio) in
                backward.iter_mut().zip(&mut exit_weights).zip(&ratios).rev()
            {
                *exit_weight = *cell + ratio * diagonal;
                sum += *exit_weight;
                diagonal = std::mem::replace(cell, sum);
            }
            ln_scaled_totals.push(ln_upper_bound(sum));
            if length % STRIP == 0 {
                weights.extend(&exit_weights);
            }
        }
        Some(Self { min_deletion_cost: -maxima[EPSILON].ln(), ln_scaled_totals, weights, columns })
    }

    /// Returns a lower bound on the cost of any entry of `length` symbols. The caller must add the
    /// query's [`PreparedTable::insertion_cost`] to it.
    #[inline]
    pub fn min_cost(&self, length: usize) -> f64 {
        length as f64 * self.min_deletion_cost - self.ln_scaled_totals[length]
    }

    /// Returns a weight for each cell in a row of `A` that has `remaining_strips` strips below it.
    ///
    /// The weight is the scaled probability of all paths that leave the row at that cell and run
    /// through optimistic symbols to the last cell. The dot product of the row and its weights is
    /// therefore the last cell of `A` for an optimistic suffix. Every weight is at least 1.
    #[inline]
    pub fn weights(&self, remaining_strips: usize) -> &[f64] {
        &self.weights[(remaining_strips - 1) * self.columns..][..self.columns]
    }
}
