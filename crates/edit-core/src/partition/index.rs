//! Dictionary search within a few edits, without scanning the entries.
//!
//! **Method.** Filter and verify. The cutoff limits the number of edits for each length of entry. The
//! filters find [candidates](super::candidates) within that limit, which the pair kernel verifies. A search
//! for the best few first tries one edit and then two (iterative deepening). If there are so many
//! candidates that a scan would be faster, the search is left to the scan.
//!
//! **Complexity.** `O(k³)` probes, one comparison for each posting in their buckets, and one pair distance
//! for each candidate. The last two together are limited to the estimated work of a scan.
//!
//! **Invariant.** Every entry within the limit on edits is a candidate, and every cost is the pair
//! kernel's. So the result is that of the scan.

use std::sync::{Arc, OnceLock};

use fearless_simd::{Level, dispatch};

use super::candidates::{Candidate, GroupSearch, Query};
use super::edit_bound::EditBound;
use super::groups::Group;
use super::screen::Screen;
use crate::Symbol;
use crate::engine::{Hits, Index, MAX_BATCHED_LEN, Shard, Strings};

/// A shorter list is always scanned.
const MIN_ENTRIES: usize = 64;

/// A search for at most this many matches tries the limits of [`TRIAL_EDITS`] before its own.
const MAX_COUNT_FOR_TRIALS: usize = 8;
const TRIAL_EDITS: [usize; 2] = [1, 2];

/// A trial may fail, so it gets only this share of the work of a scan.
const TRIAL_SHARE: f64 = 0.125;

/// The work of a scan for each entry that it skips for its length.
const SKIP_WORK: f64 = 0.25;

/// An [`Index`] that answers searches within a few edits itself, and leaves the rest to a scan. Each part
/// is built when it is first needed.
pub(crate) struct PartitionIndex<K> {
    kernel: K,
    entries: Arc<Strings>,
    level: Level,
    groups: OnceLock<Vec<Group>>,
    scan: OnceLock<Box<dyn Index>>,
    build_scan: fn(&K, Level, &Arc<Strings>) -> Box<dyn Index>,
}

impl<K: EditBound> PartitionIndex<K> {
    /// Returns the index of `entries`. `build_scan` makes the index that scans them at a SIMD level.
    pub fn new(
        kernel: K,
        level: Level,
        entries: &Arc<Strings>,
        build_scan: fn(&K, Level, &Arc<Strings>) -> Box<dyn Index>,
    ) -> Self {
        let entries = Arc::clone(entries);
        Self { kernel, entries, level, groups: OnceLock::new(), scan: OnceLock::new(), build_scan }
    }

    fn scan(&self) -> &dyn Index {
        &**self.scan.get_or_init(|| (self.build_scan)(&self.kernel, self.level, &self.entries))
    }

    pub(super) fn groups(&self) -> &[Group] {
        self.groups.get_or_init(|| Group::all(&self.entries))
    }

    /// Iterates over the groups that can have an entry within both `bound` and `limit` edits of a query of
    /// `m` symbols, and gives the greatest number of edits in each.
    fn groups_within(
        &self,
        m: usize,
        bound: f64,
        limit: usize,
    ) -> impl Iterator<Item = (&Group, usize)> {
        let groups = self.groups();
        let (shorter, others) = groups.split_at(groups.partition_point(|g| g.entry_len < m));
        let edits = move |group: &Group| {
            let n = group.entry_len;
            let k = self.kernel.max_edits(bound, n, m).min(limit).min(n + m);
            (n.abs_diff(m) <= k).then_some(k)
        };
        let others = others.iter().map_while(move |group| Some((group, edits(group)?)));
        others.chain(shorter.iter().rev().map_while(move |group| Some((group, edits(group)?))))
    }

    /// Estimates the work of a scan for a query of `m` symbols.
    fn scan_work(&self, m: usize, bound: f64) -> f64 {
        let group_work = |(group, _): (&Group, usize)| {
            let work = self.kernel.work(group.entry_len, m);
            let is_batched = group.entry_len <= MAX_BATCHED_LEN;
            group.postings.len() as f64 * if is_batched { work.in_lanes } else { work.as_pair }
        };
        let scored: f64 = self.groups_within(m, bound, usize::MAX).map(group_work).sum();
        scored + self.entries.len() as f64 * SKIP_WORK
    }

    /// Returns a superset of the entries that are within both `bound` and `limit` edits of a query of `m`
    /// symbols, unless that takes more work than `budget`.
    fn candidates(
        &self,
        (query, m): (&Query, usize),
        (bound, limit): (f64, usize),
        budget: f64,
    ) -> Option<Vec<Candidate>> {
        let searches = self.groups_within(m, bound, limit).map(|(group, k)| GroupSearch {
            group,
            k,
            pair_work: self.kernel.work(group.entry_len, m).as_pair,
        });
        dispatch!(self.level, simd => query.candidates(simd, searches, budget))
    }
}

impl<K: EditBound> Index for PartitionIndex<K> {
    fn look_up(&self, symbols: &[Symbol], queries: usize, hits: &mut Hits) -> bool {
        if hits.bound() < 0.0 {
            return true;
        }
        let m = symbols.len();
        let trials = if hits.count() <= MAX_COUNT_FOR_TRIALS { &TRIAL_EDITS[..] } else { &[] };
        if !(MIN_ENTRIES..=u32::MAX as usize).contains(&self.entries.len())
            || (trials.is_empty() && hits.bound() == f64::INFINITY)
        {
            return false;
        }
        let mut screen = Screen::EMPTY;
        let query = Query::new(symbols, self.kernel.edit_set(), queries, &mut screen);
        let scan_work = self.scan_work(m, hits.bound());
        for &limit in trials.iter().chain(&[usize::MAX]) {
            let is_complete =
                |bound| self.groups_within(m, bound, usize::MAX).all(|(_, k)| k <= limit);
            let is_last = limit == usize::MAX || is_complete(hits.bound());
            if is_last && hits.bound() == f64::INFINITY {
                return false;
            }
            let budget = if is_last { scan_work } else { scan_work * TRIAL_SHARE };
            let Some(candidates) = self.candidates((&query, m), (hits.bound(), limit), budget)
            else {
                if is_last {
                    return false;
                }
                continue;
            };
            for Candidate { entry, entry_len, edits } in candidates {
                let cost = (edits.and_then(|edits| self.kernel.cost_of_edits(edits, entry_len, m)))
                    .or_else(|| self.kernel.distance(&self.entries[entry], symbols, hits.bound()));
                hits.offer(entry, cost.unwrap_or(f64::INFINITY));
            }
            if is_last || is_complete(hits.bound()) {
                return true;
            }
            *hits = hits.emptied();
        }
        false
    }

    fn search(&self, query: &[Symbol], shard: Shard, hits: &mut Hits) {
        self.scan().search(query, shard, hits);
    }

    fn costs(&self, query: &[Symbol], costs: &mut [f64]) {
        self.scan().costs(query, costs);
    }
}
