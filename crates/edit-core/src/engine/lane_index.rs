//! The dictionary search loop that all SIMD kernels share.
//!
//! **Method.** Inter-sequence SIMD: a [`LaneKernel`] scores a query against a batch of entries, one in
//! each lane. Batches are visited in order of their difference in length from the query, so that the
//! search bound tightens early. An entry for which the lanes give only a lower bound is verified with
//! the pair [`Kernel`], as is every entry that is too long for a batch.
//!
//! **Complexity.** One call of the lane kernel for each batch, which may return at once if the batch's
//! lengths rule it out, and one pair distance for each entry that is verified.
//!
//! **Invariant.** An entry is dropped only if a lower bound on its cost exceeds [`Hits::bound`], and every
//! cost that is offered is exact. So the result is that of scoring every pair.

use std::sync::Arc;

use super::batches::Batches;
use super::hits::Hits;
use super::strings::Strings;
use super::traits::{Index, Kernel, Shard};
use crate::Symbol;

/// The number of lanes in the widest vector of bytes.
pub const MAX_LANES: usize = 64;

/// The outcome for each lane of a batch, as two bit masks. A lane that is in neither mask has no cost
/// within the bound.
#[derive(Clone, Copy, Debug, Default)]
pub struct LaneResults {
    /// The lanes whose cost is exact.
    pub exact: u64,
    /// The lanes whose cost is only a lower bound, and must be verified with the pair kernel.
    pub needs_verification: u64,
}

impl LaneResults {
    /// Returns the bit mask of the `costs` that are at most `bound`.
    #[inline(always)]
    pub fn lanes_within(costs: &[f64], bound: f64) -> u64 {
        costs
            .iter()
            .enumerate()
            .fold(0, |mask, (lane, &cost)| mask | u64::from(cost <= bound) << lane)
    }
}

/// Scores one query against one batch of entries.
pub trait LaneKernel: Send + Sync {
    /// A query's lookup tables and scratch space.
    type Query<'a>
    where
        Self: 'a;

    /// Returns the batches of entries.
    fn batches(&self) -> &Batches;

    /// Prepares a query, or returns `None` if it should be scored one pair at a time.
    fn prepare(&self, query: &[Symbol]) -> Option<Self::Query<'_>>;

    /// Scores batch number `batch`. Every lane that may be within `bound` must be in one of the result's
    /// masks, with its cost or lower bound written to `costs`.
    fn score(
        &self,
        query: &mut Self::Query<'_>,
        batch: usize,
        bound: f64,
        costs: &mut [f64; MAX_LANES],
    ) -> LaneResults;
}

/// An [`Index`] that scores batches with a [`LaneKernel`], and falls back on a pair [`Kernel`].
#[derive(Debug)]
pub struct LaneIndex<L, K> {
    lane_kernel: L,
    pair_kernel: K,
    entries: Arc<Strings>,
}

/// Iterates over the positions of the set bits of `mask`, from the lowest.
fn set_bits(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = (mask != 0).then(|| mask.trailing_zeros() as usize)?;
        mask &= mask - 1;
        Some(lane)
    })
}

impl<L: LaneKernel + 'static, K: Kernel + 'static> LaneIndex<L, K> {
    /// Builds the index. Both kernels must compute the same metric, and `lane_kernel` must have been
    /// built from `entries`.
    pub fn boxed(lane_kernel: L, pair_kernel: K, entries: &Arc<Strings>) -> Box<dyn Index> {
        Box::new(Self { lane_kernel, pair_kernel, entries: Arc::clone(entries) })
    }
}

impl<L, K: Kernel> LaneIndex<L, K> {
    /// Returns the cost of one entry, or infinity if it is not within `bound`.
    fn pair_cost(&self, entry: usize, query: &[Symbol], bound: f64) -> f64 {
        self.pair_kernel.distance(&self.entries[entry], query, bound).unwrap_or(f64::INFINITY)
    }

    /// Scores `entries` one pair at a time, and offers them to `hits`.
    fn offer_pairs(&self, entries: impl Iterator<Item = usize>, query: &[Symbol], hits: &mut Hits) {
        for entry in entries {
            hits.offer(entry, self.pair_cost(entry, query, hits.bound()));
        }
    }
}

impl<L: LaneKernel, K: Kernel> Index for LaneIndex<L, K> {
    fn search(&self, query: &[Symbol], shard: Shard, hits: &mut Hits) {
        let Some(mut prepared) = self.lane_kernel.prepare(query) else {
            return self.offer_pairs(shard.select(0..self.entries.len()), query, hits);
        };
        let batches = self.lane_kernel.batches();
        let mut costs = [0.0; MAX_LANES];
        for batch_index in shard.select(batches.by_length_difference(query.len())) {
            let results =
                self.lane_kernel.score(&mut prepared, batch_index, hits.bound(), &mut costs);
            let batch = &batches.batches[batch_index];
            for lane in set_bits(results.exact & batch.lane_mask()) {
                hits.offer(batch.entries[lane], costs[lane]);
            }
            for lane in set_bits(results.needs_verification & batch.lane_mask()) {
                if costs[lane] <= hits.bound() {
                    let entry = batch.entries[lane];
                    hits.offer(entry, self.pair_cost(entry, query, hits.bound()));
                }
            }
        }
        self.offer_pairs(shard.select(batches.long.iter().copied()), query, hits);
    }

    fn costs(&self, query: &[Symbol], out: &mut [f64]) {
        let pair_cost = |entry| self.pair_cost(entry, query, f64::INFINITY);
        let Some(mut prepared) = self.lane_kernel.prepare(query) else {
            for (entry, cost) in out.iter_mut().enumerate() {
                *cost = pair_cost(entry);
            }
            return;
        };
        let batches = self.lane_kernel.batches();
        let mut costs = [0.0; MAX_LANES];
        for (batch_index, batch) in batches.batches.iter().enumerate() {
            let results =
                self.lane_kernel.score(&mut prepared, batch_index, f64::INFINITY, &mut costs);
            for (&entry, &cost) in batch.entries.iter().zip(&costs) {
                out[entry] = cost;
            }
            for lane in set_bits(!results.exact & batch.lane_mask()) {
                let entry = batch.entries[lane];
                let is_lower_bound = results.needs_verification >> lane & 1 == 1;
                out[entry] = if is_lower_bound { pair_cost(entry) } else { f64::INFINITY };
            }
        }
        for &entry in &batches.long {
            out[entry] = pair_cost(entry);
        }
    }
}
