//! Turns a SIMD kernel that counts edits into one for the scaled distance.

use fearless_simd::Simd;

use super::variant::Classic;
use crate::Symbol;
use crate::engine::{Batches, LaneKernel, LaneResults, MAX_LANES, ROUNDING_MARGIN, Strings};

/// Divides each edit count of `unscaled` by the greatest distance for that pair's lengths.
pub(super) struct ScaledLanes<S, L> {
    simd: S,
    unscaled: L,
    classic: Classic,
    /// The length of each lane's entry, in the batches that have several lengths.
    lengths: Vec<Vec<usize>>,
}

impl<S, L: LaneKernel> ScaledLanes<S, L> {
    pub fn new(simd: S, unscaled: L, classic: Classic, entries: &Strings) -> Self {
        let lengths = (unscaled.batches().batches.iter())
            .map(|batch| match batch.shortest == batch.longest {
                true => Vec::new(),
                false => batch.entries.iter().map(|&entry| entries[entry].len()).collect(),
            })
            .collect();
        Self { simd, unscaled, classic, lengths }
    }
}

impl<S: Simd, L: LaneKernel> LaneKernel for ScaledLanes<S, L> {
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
        // The longest entry has the largest divisor, so this bound is safe for every lane.
        let max_edits = bound * divisor(batch.longest) * (1.0 + ROUNDING_MARGIN);
        let results = self.unscaled.score(query, batch_index, max_edits, costs);
        if results.exact | results.needs_verification == 0 {
            return results;
        }
        if batch.shortest == batch.longest {
            let divisor = divisor(batch.longest);
            let costs = &mut costs[..batch.entries.len()];
            self.simd.vectorize(
                #[inline(always)]
                || {
                    for cost in costs {
                        *cost /= divisor;
                    }
                },
            );
        } else {
            for (cost, &entry_len) in costs.iter_mut().zip(&self.lengths[batch_index]) {
                *cost /= divisor(entry_len);
            }
        }
        results
    }
}
