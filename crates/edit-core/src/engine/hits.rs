//! Collects the best matches of a search in a bounded max-heap.

use std::collections::BinaryHeap;

use super::cutoff::{widen_cutoff, within};
use crate::{Keep, Match};

/// The bits of a match's cost, and its index. Costs are never negative, so their bits sort in the same
/// order as their values.
type Key = (u64, usize);

fn to_match((cost, index): Key) -> Match {
    Match { index, cost: f64::from_bits(cost) }
}

/// The matches that a [`Keep`] asks for. The result does not depend on the order in which they are
/// offered.
#[derive(Debug)]
pub struct Hits {
    count: usize,
    bound: f64,
    /// The matches, for as long as there are fewer than `count`.
    unordered: Vec<Key>,
    /// The matches, once there are `count` of them. The worst is on top.
    heap: BinaryHeap<Key>,
}

impl Hits {
    /// Returns an empty collection. This is where a search applies [`widen_cutoff`] to its cutoff.
    pub fn new(keep: Keep) -> Self {
        let keeps_nothing = keep.count == 0 || keep.max_cost.is_nan();
        let bound = if keeps_nothing { f64::NEG_INFINITY } else { widen_cutoff(keep.max_cost) };
        Self { count: keep.count, bound, unordered: Vec::new(), heap: BinaryHeap::new() }
    }

    /// Returns an empty collection with the current bound of this one, which keeps `extra` more matches.
    pub(crate) fn with_more_places(&self, extra: usize) -> Self {
        let count = self.count.saturating_add(extra);
        Self { count, bound: self.bound, unordered: Vec::new(), heap: BinaryHeap::new() }
    }

    /// Returns an empty collection with the count and the current bound of this one.
    pub(crate) fn emptied(&self) -> Self {
        self.with_more_places(0)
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
        let key = (cost.abs().to_bits(), index);
        if self.heap.is_empty() {
            self.unordered.push(key);
            if self.unordered.len() < self.count {
                return;
            }
            self.heap = std::mem::take(&mut self.unordered).into();
        } else if let Some(mut worst) = self.heap.peek_mut().filter(|worst| key < **worst) {
            *worst = key;
        }
        self.bound = self.heap.peek().map_or(self.bound, |&(cost, _)| f64::from_bits(cost));
    }

    /// Returns the best matches, best first, out of those that the shards of a search have kept.
    pub fn merged(keep: Keep, shards: Vec<Self>) -> Vec<Match> {
        let mut shards = shards.into_iter();
        let mut hits = shards.next().unwrap_or_else(|| Self::new(keep));
        for other in shards.flat_map(Self::into_unsorted) {
            hits.offer(other.index, other.cost);
        }
        hits.into_sorted()
    }

    /// Returns the matches, best first, with ties in order of index.
    pub fn into_sorted(self) -> Vec<Match> {
        let mut keys = self.into_keys();
        keys.sort_unstable();
        keys.into_iter().map(to_match).collect()
    }

    /// Iterates over the matches in no particular order.
    pub(crate) fn into_unsorted(self) -> impl Iterator<Item = Match> {
        self.into_keys().into_iter().map(to_match)
    }

    fn into_keys(self) -> Vec<Key> {
        if self.heap.is_empty() { self.unordered } else { self.heap.into_vec() }
    }
}
