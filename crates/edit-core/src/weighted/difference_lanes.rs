//! Weighted distances from one query to a batch of entries, one entry in each byte lane, for tables of
//! single-symbol edits.
//!
//! **Method.** A difference recurrence, as in Suzuki and Kasahara (2018). Deleting the whole entry and
//! inserting the whole query is a baseline script. Aligning `a` with `b` instead saves
//! `gain(a, b) = delete(a) + insert(b) - substitute(a, b)`, so the distance is the cost of the baseline
//! minus the greatest total gain `G(n, m)`, plus the table's fixed end cost. `G` is the Needleman–Wunsch
//! similarity with the substitution score `gain` and the gap score 0. Row `i` is the entry's symbol `a`,
//! and column `j` the query's symbol `b`:
//!
//! ```text
//! G(i, j) = max(G(i-1, j), G(i, j-1), G(i-1, j-1) + gain(a, b))
//! ```
//!
//! The lanes hold only the differences between adjacent cells of `G`. The sum of the vertical
//! differences in the last column is `G(n, m)`. Rows are computed in strips of [`STRIP`], and a short
//! entry is padded with rows of zero gain, which change nothing.
//!
//! **Complexity.** `O(n m)` vector steps for a batch whose longest entry has `n` symbols and a query of
//! `m` symbols.
//!
//! **Invariant.** Every difference lies between 0 and the greatest gain, so if the gains fit in a byte,
//! nothing overflows at any length. If the [`Quantization`] is exact, so is the result. Otherwise gap
//! costs are clamped and gains are rounded up, so the result is a lower bound.

use fearless_simd::prelude::*;

use super::pair::WeightedKernel;
use super::quantization::Quantization;
use crate::Symbol;
use crate::engine::byte_profile::{ByteProfile, ByteRows};
use crate::engine::{
    Batches, Distinct, LaneKernel, LaneResults, MAX_LANES, ROUNDING_MARGIN, STRIP, Strings,
    fast_min,
};

/// Dictionary entries prepared for the difference recurrence.
pub(super) struct DifferenceLanes<S: Simd> {
    simd: S,
    kernel: WeightedKernel,
    batches: Batches,
    /// For each batch, its entries' symbols as indices into a profile, and the cost of deleting each lane's whole entry.
    rows: Vec<(ByteRows<S>, Vec<f64>)>,
}

/// A prepared query and its scratch space.
pub(super) struct Query<S: Simd> {
    /// The quantised gain of each entry symbol against each distinct query symbol.
    profile: ByteProfile<S>,
    /// For each position of the query, its column of the profile.
    symbol_indices: Vec<u32>,
    /// The cost of inserting the whole query.
    insertion_cost: f64,
    /// `G(i, j) - G(i, j - 1)` for each column `j` of the latest row `i`.
    horizontal: Vec<S::u8s>,
}

impl<S: Simd> DifferenceLanes<S> {
    pub fn new(simd: S, kernel: &WeightedKernel, entries: &Strings) -> Self {
        let batches = Batches::new(entries, S::u8s::LEN);
        let delete = |&a: &Symbol| fast_min(kernel.costs.delete(a), kernel.quantization.gap_cap);
        let rows = batches.batches.iter().map(|batch| {
            let mut deletion_costs = vec![0.0; S::u8s::LEN];
            for (total, &entry) in deletion_costs.iter_mut().zip(&batch.entries) {
                *total = entries[entry].iter().map(delete).fold(0.0, |sum, cost| sum + cost);
            }
            (ByteRows::new(simd, &batches, batch, entries), deletion_costs)
        });
        Self { simd, kernel: kernel.clone(), rows: rows.collect(), batches }
    }

    /// Returns `G(n, m)` for each lane, in quantisation steps.
    #[inline(always)]
    fn total_gains(&self, query: &mut Query<S>, rows: &ByteRows<S>) -> [u32; MAX_LANES] {
        let zero = S::u8s::splat(self.simd, 0);
        query.horizontal.fill(zero);
        // Four vectors of `u32` have as many lanes as one of bytes.
        let mut totals = [S::u32s::splat(self.simd, 0); 4];
        for strip in 0..rows.strips() {
            let profile = query.profile.load(rows, strip);
            // `G(i, j) - G(i - 1, j)` for each row `i` of the strip, in the latest column `j`.
            let mut vertical = [zero; STRIP];
            for (stored, &symbol) in query.horizontal.iter_mut().zip(&query.symbol_indices) {
                let gain = &profile[symbol as usize];
                let mut horizontal = *stored;
                for row in 0..STRIP {
                    // `G(i, j) - G(i - 1, j - 1)`.
                    let diagonal = gain[row].max(vertical[row]).max(horizontal);
                    (horizontal, vertical[row]) = (diagonal - vertical[row], diagonal - horizontal);
                }
                *stored = horizontal;
            }
            // Add up the strip's last column in 16 bits, and add that to the totals in 32 bits.
            let (mut low, mut high) = zero.widen();
            for difference in vertical {
                let halves = difference.widen();
                (low, high) = (low + halves.0, high + halves.1);
            }
            let ((a, b), (c, d)) = (low.widen(), high.widen());
            totals = [totals[0] + a, totals[1] + b, totals[2] + c, totals[3] + d];
        }
        let mut gains = [0; MAX_LANES];
        for (total, gains) in totals.iter().zip(gains.chunks_exact_mut(S::u32s::LEN)) {
            total.store_slice(gains);
        }
        gains
    }
}

impl<S: Simd> LaneKernel for DifferenceLanes<S> {
    type Query<'a> = Query<S>;

    fn batches(&self) -> &Batches {
        &self.batches
    }

    fn prepare(&self, query: &[Symbol]) -> Option<Query<S>> {
        let table = &self.kernel.costs;
        let Quantization { step, gap_cap, .. } = self.kernel.quantization;
        let Distinct { symbols, slots: symbol_indices } = Distinct::new(query);
        let insert = |b| fast_min(table.insert(b), gap_cap);
        let quantized_gain = |a, b| {
            let gain = fast_min(table.delete(a), gap_cap) + insert(b) - table.substitute(a, b);
            // The quotient of a tiny gain can underflow to 0, and must still be rounded up.
            if gain > 0.0 { ((gain / step).ceil() as u8).max(1) } else { 0 }
        };
        self.simd.vectorize(
            #[inline(always)]
            || {
                Some(Query {
                    profile: ByteProfile::new(self.simd, &self.batches, &symbols, quantized_gain)?,
                    symbol_indices,
                    insertion_cost: query.iter().fold(0.0, |sum, &b| sum + insert(b)),
                    horizontal: vec![S::u8s::splat(self.simd, 0); query.len()],
                })
            },
        )
    }

    fn score(
        &self,
        query: &mut Query<S>,
        batch_index: usize,
        bound: f64,
        distances: &mut [f64; MAX_LANES],
    ) -> LaneResults {
        let WeightedKernel { length_bound, quantization, costs: table, .. } = &self.kernel;
        let batch = &self.batches.batches[batch_index];
        if length_bound.min_cost(batch.shortest, batch.min_gaps(query.symbol_indices.len())) > bound
        {
            return LaneResults::default();
        }
        let (rows, deletion_costs) = &self.rows[batch_index];
        // Shrink the baseline slightly, so that rounding cannot lift a lower bound above the true distance.
        let safety_factor = if quantization.is_exact { 1.0 } else { 1.0 - ROUNDING_MARGIN };
        let within_bound = self.simd.vectorize(
            #[inline(always)]
            || {
                let gains = self.total_gains(query, rows);
                let distances = &mut distances[..S::u8s::LEN];
                for ((distance, deletion_cost), gain) in
                    distances.iter_mut().zip(deletion_costs).zip(gains)
                {
                    let baseline = (deletion_cost + query.insertion_cost) * safety_factor;
                    *distance = baseline - f64::from(gain) * quantization.step + table.end;
                }
                LaneResults::lanes_within(distances, bound)
            },
        );
        if quantization.is_exact {
            LaneResults { exact: within_bound, needs_verification: 0 }
        } else {
            LaneResults { exact: 0, needs_verification: within_bound }
        }
    }
}
