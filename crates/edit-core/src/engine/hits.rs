//! The best matches so far.

use std::collections::BinaryHeap;

use super::{widen_cutoff, within};
use crate::{Keep, Match};

/// Keeps the matches that a [`Keep`] asks for, in whatever order they are offered.
#[derive(Debug)]
pub struct Hits {
    count: usize,
    bound: f64,
    /// Costs are never negative, so their bits sort as they do. The worst match is on top.
    kept: BinaryHeap<(u64, usize)>,
}

impl Hits {
    /// None so far.
    pub fn new(keep: Keep) -> Self {
        let nothing = keep.count == 0 || keep.max_cost.is_nan();
        let bound = if nothing { f64::NEG_INFINITY } else { widen_cutoff(keep.max_cost) };
        Self { count: keep.count, bound, kept: BinaryHeap::new() }
    }

    /// The most matches that are kept.
    pub fn count(&self) -> usize {
        self.count
    }

    /// An entry that costs more than this cannot be kept. One that costs exactly this still can,
    /// by having a lower index.
    #[inline]
    pub fn bound(&self) -> f64 {
        self.bound
    }

    /// Keeps the entry if it is among the best.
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

    /// The best of what several shares of a search have kept.
    pub fn merged(keep: Keep, shares: Vec<Self>) -> Vec<Match> {
        let mut shares = shares.into_iter();
        let mut hits = shares.next().unwrap_or_else(|| Self::new(keep));
        shares.flat_map(Self::into_sorted).for_each(|other| hits.offer(other.index, other.cost));
        hits.into_sorted()
    }

    /// Best first.
    pub fn into_sorted(self) -> Vec<Match> {
        let mut kept = self.kept.into_vec();
        kept.sort_unstable();
        kept.into_iter().map(|(cost, index)| Match { index, cost: f64::from_bits(cost) }).collect()
    }
}
