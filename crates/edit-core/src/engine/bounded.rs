//! Search for a metric that has no lanes of its own, screened by one that has.

use std::sync::Arc;

use super::{Hits, Index, Kernel, ROUNDING_MARGIN, Shard, Strings};
use crate::Symbol;

/// An [`Index`] that scores entries one pair at a time, the most promising first.
pub(crate) struct Bounded<K, F> {
    pub pairs: K,
    pub entries: Arc<Strings>,
    /// The same entries under another metric.
    pub screen: Box<dyn Index>,
    /// A lower bound on the cost, from the screen's cost and the lengths of the entry and query.
    pub floor: F,
}

impl<K: Kernel, F: Fn(f64, usize, usize) -> f64 + Send + Sync> Index for Bounded<K, F> {
    fn search(&self, query: &[Symbol], shard: Shard, hits: &mut Hits) {
        let mut floors = vec![0.0; self.entries.len()];
        self.screen.costs(query, &mut floors);
        let floor = |(entry, cost): (usize, f64)| {
            (
                (self.floor)(cost, self.entries[entry].len(), query.len())
                    * (1.0 - ROUNDING_MARGIN),
                entry,
            )
        };
        let floors = shard.select(floors.into_iter().enumerate()).map(floor);
        let mut open: Vec<(f64, usize)> = floors.filter(|&(f, _)| f <= hits.bound()).collect();
        // Each round settles the lowest floors, and its best costs rule most of the rest out.
        let mut round = 16;
        while !open.is_empty() {
            let rest = open.len().saturating_sub(round);
            open.select_nth_unstable_by(rest, |a, b| b.0.total_cmp(&a.0));
            for (_, entry) in open.drain(rest..) {
                if let Some(cost) = self.pairs.distance(&self.entries[entry], query, hits.bound()) {
                    hits.offer(entry, cost);
                }
            }
            open.retain(|&(floor, _)| floor <= hits.bound());
            round *= 4;
        }
    }

    fn costs(&self, query: &[Symbol], costs: &mut [f64]) {
        for (cost, entry) in costs.iter_mut().zip(self.entries.iter()) {
            *cost = self.pairs.distance(entry, query, f64::INFINITY).unwrap_or(f64::INFINITY);
        }
    }
}
