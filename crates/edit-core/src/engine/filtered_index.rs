//! Dictionary search for a metric that has no SIMD kernel of its own.
//!
//! **Method.** Filter and verify. A faster metric scores every entry, and each score is turned into a
//! lower bound. Entries are verified with the pair kernel in rounds of growing size, lowest bounds
//! first, so that the best matches are found early and tighten the search bound.
//!
//! **Complexity.** One pass of the filter over the dictionary, and one pair distance for each entry
//! that is not pruned. At worst that is every entry.
//!
//! **Invariant.** An entry is pruned only if its lower bound exceeds [`Hits::bound`], which never rises.

use std::sync::Arc;

use super::cutoff::ROUNDING_MARGIN;
use super::hits::Hits;
use super::strings::Strings;
use super::traits::{Index, Kernel, Shard};
use crate::Symbol;

/// The number of entries verified in the first round. Each later round verifies four times as many.
const FIRST_ROUND_SIZE: usize = 16;

/// An [`Index`] that prunes entries with another metric, and scores the others one pair at a time.
pub(crate) struct FilteredIndex<K, F> {
    pub pair_kernel: K,
    pub entries: Arc<Strings>,
    /// The same entries under the faster metric.
    pub filter: Box<dyn Index>,
    /// Maps `(cost under the filter, entry length, query length)` to a lower bound on the true cost.
    pub lower_bound: F,
}

impl<K: Kernel, F: Fn(f64, usize, usize) -> f64 + Send + Sync> Index for FilteredIndex<K, F> {
    fn search(&self, query: &[Symbol], shard: Shard, hits: &mut Hits) {
        let mut filter_costs = vec![0.0; self.entries.len()];
        self.filter.costs(query, &mut filter_costs);
        let candidate = |(entry, cost): (usize, f64)| {
            let lower_bound = (self.lower_bound)(cost, self.entries[entry].len(), query.len());
            (lower_bound * (1.0 - ROUNDING_MARGIN), entry)
        };
        let mut candidates: Vec<(f64, usize)> = shard
            .select(filter_costs.into_iter().enumerate())
            .map(candidate)
            .filter(|&(lower_bound, _)| lower_bound <= hits.bound())
            .collect();
        let mut round_size = FIRST_ROUND_SIZE;
        while !candidates.is_empty() {
            // Move the lowest bounds to the end, from where they are cheap to remove.
            let deferred = candidates.len().saturating_sub(round_size);
            candidates.select_nth_unstable_by(deferred, |a, b| b.0.total_cmp(&a.0));
            for (_, entry) in candidates.drain(deferred..) {
                let truth = &self.entries[entry];
                if let Some(cost) = self.pair_kernel.distance(truth, query, hits.bound()) {
                    hits.offer(entry, cost);
                }
            }
            candidates.retain(|&(lower_bound, _)| lower_bound <= hits.bound());
            round_size *= 4;
        }
    }

    fn costs(&self, query: &[Symbol], costs: &mut [f64]) {
        for (cost, entry) in costs.iter_mut().zip(self.entries.iter()) {
            *cost = self.pair_kernel.distance(entry, query, f64::INFINITY).unwrap_or(f64::INFINITY);
        }
    }
}
