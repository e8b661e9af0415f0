//! Weighted distances from one query to a batch of entries, one entry in each `f64` lane, for tables of
//! single-symbol edits.
//!
//! **Method.** The recurrence of Wagner and Fischer (1974), with costs read from a query profile. Each
//! sweep of the query computes [`STRIP`] rows, whose cells stay in registers.
//!
//! **Complexity.** `O(n m)` vector steps for a batch whose longest entry has `n` symbols and a query of
//! `m` symbols.
//!
//! **Invariant.** Every cell is an earlier cell plus the cost of one edit, as in [`super::reference`], so
//! the result equals that of the pair kernel to the last bit.

use fearless_simd::prelude::*;

use super::pair::WeightedKernel;
use crate::Symbol;
use crate::engine::{
    Batches, Distinct, FloatProfile, LaneKernel, LaneResults, MAX_LANES, STRIP, Strings,
};

/// Dictionary entries prepared for the `f64` kernel.
pub(super) struct FloatLanes<S: Simd> {
    simd: S,
    kernel: WeightedKernel,
    batches: Batches,
    /// The [`Batches::rows`] of each batch.
    rows: Vec<Vec<u32>>,
}

/// A prepared query and its scratch space.
pub(super) struct Query<S: Simd> {
    /// Column 0 holds deletion costs, and the others the costs of substituting each distinct symbol of
    /// the query.
    profile: FloatProfile<S>,
    /// For each position of the query, its column of the profile and its insertion cost.
    positions: Vec<(usize, f64)>,
    /// Columns 1 to `m` of the latest row of the lattice.
    row: Vec<S::f64s>,
}

impl<S: Simd> FloatLanes<S> {
    pub fn new(simd: S, kernel: &WeightedKernel, entries: &Strings) -> Self {
        let batches = Batches::new(entries, S::f64s::LEN);
        let rows = batches.batches.iter().map(|batch| batches.rows(batch, entries)).collect();
        Self { simd, kernel: kernel.clone(), batches, rows }
    }

    /// Returns the distance of each lane of the batch whose symbol ranks are `rows`.
    #[inline(always)]
    fn distances(&self, query: &mut Query<S>, rows: &[u32]) -> S::f64s {
        let splat = |value| S::f64s::splat(self.simd, value);
        // Column 0 of the latest row.
        let mut first_cell = splat(0.0);
        let mut sum = first_cell;
        for (cell, &(_, insert)) in query.row.iter_mut().zip(&query.positions) {
            sum += insert;
            *cell = sum;
        }
        for strip in rows.chunks_exact(STRIP * S::f64s::LEN) {
            let profile = query.profile.load(strip);
            let delete = profile[0];
            // The previous column: its cell in the row above the strip, and its cells in the strip.
            let mut above_left = first_cell;
            let mut left = [first_cell; STRIP];
            for row in 0..STRIP {
                first_cell += delete[row];
                left[row] = first_cell;
            }
            for (cell, &(column, insert)) in query.row.iter_mut().zip(&query.positions) {
                let substitute = &profile[column];
                let insert = splat(insert);
                let (mut diagonal, mut above) = (above_left, *cell);
                above_left = above;
                for row in 0..STRIP {
                    above = (diagonal + substitute[row])
                        .min(left[row] + insert)
                        .min(above + delete[row]);
                    diagonal = std::mem::replace(&mut left[row], above);
                }
                *cell = above;
            }
        }
        query.row.last().copied().unwrap_or(first_cell) + self.kernel.costs.end
    }
}

impl<S: Simd> LaneKernel for FloatLanes<S> {
    type Query<'a> = Query<S>;

    fn batches(&self) -> &Batches {
        &self.batches
    }

    fn prepare(&self, query: &[Symbol]) -> Option<Query<S>> {
        let costs = &self.kernel.costs;
        let Distinct { symbols, slots: symbol_indices } = Distinct::new(query);
        // Padding can only be deleted, at no cost, so a padding row repeats the row above it.
        let cost = |truth, column: usize| match (truth, column) {
            (None, 0) => 0.0,
            (None, _) => f64::INFINITY,
            (Some(a), 0) => costs.delete(a),
            (Some(a), _) => costs.substitute(a, symbols[column - 1]),
        };
        let position = |(&index, &b): (&u32, &Symbol)| (index as usize + 1, costs.insert(b));
        Some(Query {
            profile: FloatProfile::new(self.simd, &self.batches, symbols.len() + 1, cost)?,
            positions: symbol_indices.iter().zip(query).map(position).collect(),
            row: vec![S::f64s::splat(self.simd, 0.0); query.len()],
        })
    }

    fn score(
        &self,
        query: &mut Query<S>,
        batch: usize,
        _bound: f64,
        costs: &mut [f64; MAX_LANES],
    ) -> LaneResults {
        self.simd.vectorize(
            #[inline(always)]
            || self.distances(query, &self.rows[batch]).store_slice(&mut costs[..S::f64s::LEN]),
        );
        LaneResults { exact: u64::MAX, needs_verification: 0 }
    }
}
