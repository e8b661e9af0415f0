//! Full Damerau distances from one query to a batch of entries, one entry in each byte lane.
//!
//! **Method.** The recurrence of [`super::damerau`] without the band, with masks in place of
//! branches. An entry's symbols are the rows and the query's are the columns.
//!
//! **Complexity.** `O(n m)` vector steps for a batch whose longest entry has `n` symbols and a query of
//! `m` symbols.
//!
//! **Invariant.** Additions saturate, so every cell holds the smaller of its true value and 255. A
//! lane that ends at 255 is reported as a lower bound, and its pair is computed again on its own.
//! Padding rows above a short entry match nothing and are deleted for free, so they repeat row 0.

use fearless_simd::prelude::*;

use crate::Symbol;
use crate::engine::byte_profile::{ByteProfile, ByteRows};
use crate::engine::{Batches, Distinct, LaneKernel, LaneResults, MAX_LANES, STRIP, Strings};

/// The value at which a lane saturates. It also serves as infinity.
const SATURATED: u8 = u8::MAX;

/// A pseudo-symbol appended to the query's distinct symbols. Its column of the profile holds the cost
/// of deleting each row: 1 for a symbol and 0 for padding.
const DELETION_COLUMN: Symbol = Symbol::MAX;

/// Dictionary entries prepared for the Damerau kernel.
pub(super) struct DamerauLanes<S: Simd> {
    simd: S,
    batches: Batches,
    /// The symbol ranks of each batch.
    rows: Vec<ByteRows<S>>,
}

/// What column `j` carries from one row to the next. The comments describe it on entry to row `i`.
#[derive(Clone, Copy)]
struct ColumnState<V> {
    /// `D[i - 1][j]`.
    above: V,
    /// `D[i - 2][j]`.
    two_above: V,
    /// The cost, as of row `i - 1`, of the latest transposition with only deletions inside.
    swap_with_deletions: V,
    /// All ones in the lanes where row `i - 1` matched this column.
    matched: V,
}

/// A prepared query and its scratch space.
pub(super) struct Query<S: Simd> {
    /// All ones where an entry symbol equals a query symbol, and 0 elsewhere.
    profile: ByteProfile<S>,
    /// For each position of the query, its column of the profile.
    symbol_indices: Vec<u32>,
    columns: Vec<ColumnState<S::u8s>>,
}

impl<S: Simd> DamerauLanes<S> {
    pub fn new(simd: S, entries: &Strings) -> Self {
        let batches = Batches::new(entries, S::u8s::LEN);
        let rows = batches.batches.iter().map(|b| ByteRows::new(simd, &batches, b, entries));
        Self { simd, rows: rows.collect(), batches }
    }

    /// Returns each lane's distance, saturated at 255.
    #[inline(always)]
    fn distances(&self, query: &mut Query<S>, rows: &ByteRows<S>) -> S::u8s {
        let [zero, one, infinity] = [0, 1, SATURATED].map(|byte| S::u8s::splat(self.simd, byte));
        let mut top_cell = zero;
        for column in &mut query.columns {
            top_cell = top_cell.saturating_add(one);
            *column = ColumnState {
                above: top_cell,
                two_above: infinity,
                swap_with_deletions: infinity,
                matched: zero,
            };
        }
        // Column 0 of the latest row, and of the row before it.
        let (mut first_cell, mut previous_first_cell) = (zero, infinity);
        for strip in 0..rows.strips() {
            let profile = query.profile.load(rows, strip);
            for (row, &delete) in profile[profile.len() - 1].iter().enumerate().take(STRIP) {
                let mut diagonal = first_cell; // D[i - 1][j - 1]
                let mut above_diagonal = previous_first_cell; // D[i - 2][j - 1]
                let mut left_of_diagonal = infinity; // D[i - 1][j - 2]
                previous_first_cell = first_cell;
                first_cell = first_cell.saturating_add(delete);
                let mut left = first_cell;
                let mut swap_with_insertions = infinity;
                let mut left_matched = zero;
                for (column, &symbol) in query.columns.iter_mut().zip(&query.symbol_indices) {
                    let matched = profile[symbol as usize][row];
                    let swap_with_deletions = column.swap_with_deletions.saturating_add(one);
                    swap_with_insertions = swap_with_insertions.saturating_add(one);
                    // A transposition needs a match in the cell to the left or the cell above. Where
                    // there is none, the inverted mask turns its cost into infinity.
                    let swap = (swap_with_deletions | !left_matched)
                        .min(swap_with_insertions | !column.matched);
                    let substitute = diagonal.saturating_add(one & !matched);
                    let best = substitute.min(swap).min(column.above.saturating_add(delete));
                    left = best.min(left.saturating_add(one));

                    // A match starts a new candidate transposition of each kind.
                    swap_with_insertions =
                        (matched & above_diagonal) | (!matched & swap_with_insertions);
                    let swap_with_deletions =
                        (matched & left_of_diagonal) | (!matched & swap_with_deletions);
                    (left_of_diagonal, diagonal, above_diagonal) =
                        (diagonal, column.above, column.two_above);
                    *column = ColumnState {
                        above: left,
                        two_above: diagonal,
                        swap_with_deletions,
                        matched,
                    };
                    left_matched = matched;
                }
            }
        }
        query.columns.last().map_or(first_cell, |column| column.above)
    }
}

impl<S: Simd> LaneKernel for DamerauLanes<S> {
    type Query<'a> = Query<S>;

    fn batches(&self) -> &Batches {
        &self.batches
    }

    fn prepare(&self, query: &[Symbol]) -> Option<Query<S>> {
        let Distinct { mut symbols, slots: symbol_indices } = Distinct::new(query);
        symbols.push(DELETION_COLUMN);
        let byte = |a, b| if a == b { u8::MAX } else { u8::from(b == DELETION_COLUMN) };
        let profile = ByteProfile::new(self.simd, &self.batches, &symbols, byte)?;
        let zero = S::u8s::splat(self.simd, 0);
        let column =
            ColumnState { above: zero, two_above: zero, swap_with_deletions: zero, matched: zero };
        Some(Query { profile, symbol_indices, columns: vec![column; query.len()] })
    }

    fn score(
        &self,
        query: &mut Query<S>,
        batch: usize,
        bound: f64,
        costs: &mut [f64; MAX_LANES],
    ) -> LaneResults {
        let (insertions, deletions) =
            self.batches.batches[batch].min_gaps(query.symbol_indices.len());
        if (insertions + deletions) as f64 > bound {
            return LaneResults::default();
        }
        self.simd.vectorize(
            #[inline(always)]
            || {
                let distances = self.distances(query, &self.rows[batch]);
                for (cost, &distance) in costs.iter_mut().zip(distances.as_slice()) {
                    *cost = f64::from(distance);
                }
                let within_bound = distances.simd_le(bound as u8).to_bitmask();
                let saturated = distances.simd_eq(SATURATED).to_bitmask();
                LaneResults {
                    exact: within_bound & !saturated,
                    needs_verification: within_bound & saturated,
                }
            },
        )
    }
}
