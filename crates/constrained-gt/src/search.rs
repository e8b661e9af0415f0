//! Exact search for the dictionary entries with the lowest constrained distance to a query.
//!
//! **Method.** Filter and verify, with a cascade of lower bounds. The *bound* of a search is its
//! cutoff, or the cost of the worst match kept once it has enough matches. Each stage is more
//! expensive than the one before, and sees only the entries that are still within the bound:
//!
//! 1. The lengths of a batch of entries give a minimum number of deletions.
//! 2. A SIMD pass that ignores the edit counts gives each entry a [lower
//!    bound](crate::lower_bound).
//! 3. If several entries of a batch remain, a second pass tracks insertions and transpositions.
//! 4. The exact [`Lattice`] scores the survivors, and stops early once it exceeds the bound.
//!
//! **Complexity.** At most two SIMD passes for each batch, and in the worst case one exact distance
//! for each entry.
//!
//! **Invariant.** An entry is discarded only if a lower bound on its cost is strictly above the
//! search's bound, so the result equals that of scoring every entry.

use std::collections::BTreeMap;
use std::sync::{Arc, RwLock};

use edit_core::Symbol;
use edit_core::engine::{Hits, Shard, Strings};

use crate::error::Error;
use crate::lattice::Lattice;
use crate::layout::Layouts;
use crate::lower_bound::{LaneBounds, LowerBoundFilter, new_filter};
use crate::pair::Pair;
use crate::settings::Settings;
use crate::transposition::{PairTransposition, QueryTransposition};

/// The number of surviving entries in a batch from which the second SIMD pass is worth its cost.
const MIN_SURVIVORS_FOR_SECOND_PASS: usize = 3;

/// The maximum number of query lengths whose layouts are cached.
const MAX_CACHED_QUERY_LENGTHS: usize = 256;

/// The interned entries of a dictionary, with the data that its searches share.
pub(crate) struct SearchIndex {
    pub strings: Strings,
    settings: Settings,
    /// The distinct lengths of the entries.
    lengths: Vec<usize>,
    filter: Box<dyn LowerBoundFilter>,
    /// The layouts for each query length seen so far.
    layout_cache: RwLock<BTreeMap<usize, Arc<Layouts>>>,
}

impl SearchIndex {
    pub fn new(strings: Strings, settings: Settings) -> Self {
        let mut lengths: Vec<usize> = strings.iter().map(<[Symbol]>::len).collect();
        lengths.sort_unstable();
        lengths.dedup();
        let filter = new_filter(&strings, &settings.costs);
        Self { strings, settings, lengths, filter, layout_cache: RwLock::default() }
    }

    /// Returns the layouts for a query of `m` symbols, or an error if one exceeds the memory limit.
    fn layouts(&self, m: usize) -> Result<Arc<Layouts>, Error> {
        if let Some(layouts) =
            self.layout_cache.read().ok().and_then(|cache| cache.get(&m).cloned())
        {
            return Ok(layouts);
        }
        let layouts: Layouts =
            self.lengths.iter().filter_map(|&n| Some((n, self.settings.layout(n, m)?))).collect();
        for (&n, layout) in &layouts {
            self.settings.check_memory(n, m, layout.distance_bytes())?;
        }
        let layouts = Arc::new(layouts);
        if let Some(mut cache) =
            self.layout_cache.write().ok().filter(|cache| cache.len() < MAX_CACHED_QUERY_LENGTHS)
        {
            cache.insert(m, Arc::clone(&layouts));
        }
        Ok(layouts)
    }

    /// Offers to `hits` every entry of `shard` that it could keep.
    pub fn search(
        &self,
        query: &[Symbol],
        transposition: QueryTransposition,
        shard: Shard,
        hits: &mut Hits,
    ) -> Result<(), Error> {
        let layouts = self.layouts(query.len())?;
        let verify = |entry: usize, hits: &mut Hits| {
            let truth = &self.strings[entry];
            let Some(layout) = layouts.get(&truth.len()) else {
                return Ok(());
            };
            let by_position;
            let transposition = match transposition {
                QueryTransposition::None => PairTransposition::None,
                QueryTransposition::Formula { base, weight } => {
                    PairTransposition::Formula { base, weight }
                }
                QueryTransposition::Function(function) => {
                    by_position = move |i: usize, j: usize| function([truth[i], truth[i + 1]], j);
                    PairTransposition::Function(&by_position)
                }
            };
            let pair = Pair::new(&self.settings.costs, truth, query, transposition);
            hits.offer(entry, Lattice::new(&pair, layout).cost(hits.bound()));
            pair.checked(())
        };
        let batches = self.filter.batches();
        let Some(mut filter) = self.filter.prepare(query, transposition, &layouts) else {
            for entry in shard.select(0..self.strings.len()) {
                verify(entry, hits)?;
            }
            return Ok(());
        };

        // Stages 1 and 2. An entry with the lowest lower bound so far is verified at once, because
        // its cost is likely to tighten the search's bound for the later batches.
        let mut surviving_batches: Vec<(f64, usize, LaneBounds)> = Vec::new();
        let mut lowest_so_far = f64::INFINITY;
        for batch in shard.select(0..batches.batches.len()) {
            let Some(mut lower_bounds) = filter.lower_bounds(batch, hits.bound(), false) else {
                continue;
            };
            let (lane, lowest) = lowest_lane(&lower_bounds, batches.batches[batch].entries.len());
            if lowest < lowest_so_far && lowest <= hits.bound() {
                lowest_so_far = lowest;
                // NaN fails every comparison, so the entry will not be verified again.
                lower_bounds[lane] = f64::NAN;
                verify(batches.batches[batch].entries[lane], hits)?;
            }
            if lowest <= hits.bound() {
                surviving_batches.push((lowest, batch, lower_bounds));
            }
        }

        // Stages 3 and 4, with the most promising batches first.
        surviving_batches.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (_, batch, mut lower_bounds) in surviving_batches {
            let entries = &batches.batches[batch].entries;
            let survivors = lower_bounds[..entries.len()]
                .iter()
                .filter(|&&lower_bound| lower_bound <= hits.bound());
            if survivors.count() >= MIN_SURVIVORS_FOR_SECOND_PASS && hits.bound() < f64::INFINITY {
                let Some(with_counts) = filter.lower_bounds(batch, hits.bound(), true) else {
                    continue;
                };
                for (lower_bound, tighter) in lower_bounds.iter_mut().zip(with_counts) {
                    // Unlike `f64::max`, this comparison preserves the NaN of a verified entry.
                    if *lower_bound < tighter {
                        *lower_bound = tighter;
                    }
                }
            }
            let mut survivors: Vec<(f64, usize)> =
                lower_bounds.into_iter().zip(entries.iter().copied()).collect();
            survivors.retain(|&(lower_bound, _)| lower_bound <= hits.bound());
            survivors.sort_by(|a, b| a.0.total_cmp(&b.0));
            for (lower_bound, entry) in survivors {
                if lower_bound <= hits.bound() {
                    verify(entry, hits)?;
                }
            }
        }
        // Entries that are too long for a batch have no lower bound.
        for entry in shard.select(batches.long.iter().copied()) {
            verify(entry, hits)?;
        }
        Ok(())
    }
}

/// Returns the lane with the smallest lower bound among the first `lanes`, and that bound.
fn lowest_lane(lower_bounds: &LaneBounds, lanes: usize) -> (usize, f64) {
    let mut best = (0, f64::INFINITY);
    for (lane, &lower_bound) in lower_bounds[..lanes].iter().enumerate() {
        if lower_bound < best.1 {
            best = (lane, lower_bound);
        }
    }
    best
}
