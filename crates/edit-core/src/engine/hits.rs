//! Collects the best matches of a search in a bounded max-heap.

use std::collections::BinaryHeap;

use super::cutoff::{widen_cutoff, within};
use crate::{Keep, Match};

/// The matches that a [`Keep`] asks for. The result does not depend on the order in which they are
/// offered.
#[derive(Debug)]
pub struct Hits {
    count: usize,
    bound: f64,
    /// The bits of each match's cost, and its index. Costs are never negative, so their bits sort in
    /// the same order as their values. The worst match is on top.
    kept: BinaryHeap<(u64, usize)>,
}

impl Hits {
    /// Returns an empty collection. This is where a search applies [`widen_cutoff`] to its cutoff.
    pub fn new(keep: Keep) -> Self {
        let keeps_nothing = keep.count == 0 || keep.max_cost.is_nan();
        let bound = if keeps_nothing { f64::NEG_INFINITY } else { widen_cutoff(keep.max_cost) };
        Self { count: keep.count, bound, kept: BinaryHeap::new() }
    }

    /// Returns the greatest number of matches that are kept.
    pub fn count(&self) -> usize {
        self.count
    }

    /// Returns the search bound: an entry that costs more cannot be kept. An entry that costs exactly
    /// this much still can, if it has a lower index than the worst match so far.
    #[inline]
    pub fn bound(&self) -> f64 {
        self.bound
    }

    /// Keeps entry number `index` if it is among the best so far, and tightens the bound.
    #[inline]
    pub fn offer(&mut self, index: usize, cost: f64) {
        if within(cost, self.bound).is_none() {
            return;
        }
        self.kept.push((cost.abs().to_bits(), index));
        if self.kept.len() > self.count {
            self.kept.pop();
        }
        if self.kept.len() == self.count {
            self.bound = self.kept.peek().map_or(self.bound, |&(cost, _)| f64::from_bits(cost));
        }
    }

    /// Returns the best matches, best first, out of those that the shards of a search have kept.
    pub fn merged(keep: Keep, shards: Vec<Self>) -> Vec<Match> {
        let mut shards = shards.into_iter();
        let mut hits = shards.next().unwrap_or_else(|| Self::new(keep));
        for other in shards.flat_map(Self::into_sorted) {
            hits.offer(other.index, other.cost);
        }
        hits.into_sorted()
    }

    /// Returns the matches, best first, with ties in order of index.
    pub fn into_sorted(self) -> Vec<Match> {
        let mut kept = self.kept.into_vec();
        kept.sort_unstable();
        kept.into_iter().map(|(cost, index)| Match { index, cost: f64::from_bits(cost) }).collect()
    }
}
