//! The search loop that all lane kernels shard.

use std::sync::Arc;

use super::{Batches, Hits, Index, Kernel, Shard, Strings};
use crate::Symbol;

/// The most lanes that a vector has.
pub const MAX_LANES: usize = 64;

/// What a kernel found out about the lanes of a batch, one bit a lane. A lane in neither set is
/// past the bound.
#[derive(Clone, Copy, Debug, Default)]
pub struct LaneResults {
    /// The lanes whose cost is final.
    pub exact: u64,
    /// The lanes whose cost is only a lower bound, and must be settled one pair at a time.
    pub unsure: u64,
}

impl LaneResults {
    /// The lanes among `costs` that are within `bound`.
    #[inline(always)]
    pub fn lanes_within(costs: &[f64], bound: f64) -> u64 {
        costs
            .iter()
            .enumerate()
            .fold(0, |set, (lane, &cost)| set | u64::from(cost <= bound) << lane)
    }
}

/// Scores one query against one batch of entries.
pub trait LaneKernel: Send + Sync {
    /// A query's tables and scratch space.
    type Query<'a>
    where
        Self: 'a;

    /// The entries.
    fn batches(&self) -> &Batches;

    /// Prepares a query, unless it is better scored one pair at a time.
    fn prepare(&self, query: &[Symbol]) -> Option<Self::Query<'_>>;

    /// Writes to `costs` the lanes of batch number `batch` that may be within `bound`.
    fn score(
        &self,
        query: &mut Self::Query<'_>,
        batch: usize,
        bound: f64,
        costs: &mut [f64; MAX_LANES],
    ) -> LaneResults;
}

/// An [`Index`] that scores batches with `lanes`, and whatever they leave open with `pairs`.
#[derive(Debug)]
pub struct LaneIndex<L, K> {
    lanes: L,
    pairs: K,
    entries: Arc<Strings>,
}

fn each_lane(mut set: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(lane)
    })
}

impl<L: LaneKernel + 'static, K: Kernel + 'static> LaneIndex<L, K> {
    /// Both kernels must be for the same metric, and `lanes` for these entries.
    pub fn boxed(lanes: L, pairs: K, entries: &Arc<Strings>) -> Box<dyn Index> {
        Box::new(Self { lanes, pairs, entries: Arc::clone(entries) })
    }
}

impl<L, K: Kernel> LaneIndex<L, K> {
    fn pair(&self, entry: usize, query: &[Symbol], bound: f64) -> f64 {
        self.pairs.distance(&self.entries[entry], query, bound).unwrap_or(f64::INFINITY)
    }

    fn offer_pairs(&self, entries: impl Iterator<Item = usize>, query: &[Symbol], hits: &mut Hits) {
        entries.for_each(|entry| hits.offer(entry, self.pair(entry, query, hits.bound())));
    }
}

impl<L: LaneKernel, K: Kernel> Index for LaneIndex<L, K> {
    fn search(&self, query: &[Symbol], shard: Shard, hits: &mut Hits) {
        let Some(mut prepared) = self.lanes.prepare(query) else {
            return self.offer_pairs(shard.select(0..self.entries.len()), query, hits);
        };
        let batches = self.lanes.batches();
        let mut costs = [0.0; MAX_LANES];
        for number in shard.select(batches.outward(query.len())) {
            let scored = self.lanes.score(&mut prepared, number, hits.bound(), &mut costs);
            let batch = &batches.batches[number];
            for lane in each_lane(scored.exact & batch.lanes()) {
                hits.offer(batch.entries[lane], costs[lane]);
            }
            for lane in each_lane(scored.unsure & batch.lanes()) {
                if costs[lane] <= hits.bound() {
                    let entry = batch.entries[lane];
                    hits.offer(entry, self.pair(entry, query, hits.bound()));
                }
            }
        }
        self.offer_pairs(shard.select(batches.long.iter().copied()), query, hits);
    }

    fn costs(&self, query: &[Symbol], out: &mut [f64]) {
        let pair = |entry| self.pair(entry, query, f64::INFINITY);
        let Some(mut prepared) = self.lanes.prepare(query) else {
            return out.iter_mut().enumerate().for_each(|(entry, cost)| *cost = pair(entry));
        };
        let batches = self.lanes.batches();
        let mut costs = [0.0; MAX_LANES];
        for (number, batch) in batches.batches.iter().enumerate() {
            let scored = self.lanes.score(&mut prepared, number, f64::INFINITY, &mut costs);
            batch.entries.iter().zip(&costs).for_each(|(&entry, &cost)| out[entry] = cost);
            for lane in each_lane(!scored.exact & batch.lanes()) {
                let (entry, unsure) = (batch.entries[lane], scored.unsure >> lane & 1 == 1);
                out[entry] = if unsure { pair(entry) } else { f64::INFINITY };
            }
        }
        batches.long.iter().for_each(|&entry| out[entry] = pair(entry));
    }
}
