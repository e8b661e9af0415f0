//! Turns a SIMD kernel that counts edits into one for the scaled distance.

use std::sync::Arc;

use super::variant::Classic;
use crate::Symbol;
use crate::engine::{Batches, LaneKernel, LaneResults, MAX_LANES, Strings};

/// Divides each edit count of `unscaled` by the greatest distance for that pair's lengths.
pub(super) struct ScaledLanes<L> {
    unscaled: L,
    classic: Classic,
    entries: Arc<Strings>,
}

impl<L> ScaledLanes<L> {
    pub fn new(unscaled: L, classic: Classic, entries: &Arc<Strings>) -> Self {
        Self { unscaled, classic, entries: Arc::clone(entries) }
    }
}

impl<L: LaneKernel> LaneKernel for ScaledLanes<L> {
    /// The inner kernel's query, and the query's length.
    type Query<'a>
        = (L::Query<'a>, usize)
    where
        L: 'a;

    fn batches(&self) -> &Batches {
        self.unscaled.batches()
    }

    fn prepare(&self, query: &[Symbol]) -> Option<Self::Query<'_>> {
        Some((self.unscaled.prepare(query)?, query.len()))
    }

    fn score(
        &self,
        (query, query_len): &mut Self::Query<'_>,
        batch_index: usize,
        bound: f64,
        costs: &mut [f64; MAX_LANES],
    ) -> LaneResults {
        let batch = &self.batches().batches[batch_index];
        let divisor = |entry_len| self.classic.max_distance(entry_len, *query_len) as f64;
        // The longest entry has the largest divisor, so this bound is safe for every lane. The extra
        // half covers the rounding of the product.
        let max_edits = bound * divisor(batch.longest) + 0.5;
        let results = self.unscaled.score(query, batch_index, max_edits, costs);
        if results.exact | results.needs_verification != 0 {
            for (cost, &entry) in costs.iter_mut().zip(&batch.entries) {
                *cost /= divisor(self.entries[entry].len());
            }
        }
        results
    }
}
