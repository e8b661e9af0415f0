//! The best entries of a dictionary, over a tree of their prefixes.
//!
//! Every path crosses each depth of the tree once: it either ends an emission there, or is in the
//! middle of one. What follows cannot weigh more than all the ways to emit the rest of the truth,
//! with any observed text, and that is known when the dictionary is made. So each node has a bound
//! on the best word below it, from the forward weights above it alone.
//!
//! `tree` prepares those bounds, `outlook` lowers them by what the query still has to come, `rows`
//! has the forward weights, and `walk` uses them. A word that survives is scored as a pair.

mod cells;
mod insertions;
mod layout;
mod outlook;
mod profile;
mod rows;
mod tree;
mod walk;

use std::sync::Arc;

use edit_core::engine::{Hits, Index, Shard, Strings, simd};
use edit_core::{Keep, Levenshtein, Metric, Symbol};
use fearless_simd::Level;

use self::tree::Tree;
use crate::emissions::Observed;
use crate::score::Score;

/// So many more than are asked for are taken from the nearest by unit costs, for a first bound.
const SEEDS: usize = 3;

/// Each entry is scored for a longer query. No word of the tree is near enough to it to prune the
/// others, and the walk's tables would be large.
const LONGEST_QUERY: usize = 1000;

struct Search {
    score: Score,
    entries: Arc<Strings>,
    /// `-ln` of each entry's shard, if they have frequencies.
    priors: Vec<f64>,
    tree: Tree,
    unit_costs: Box<dyn Index>,
    level: Level,
}

pub(crate) fn index(score: &Score, entries: &Arc<Strings>, priors: &[f64]) -> Box<dyn Index> {
    Box::new(Search {
        tree: Tree::new(score, entries, priors),
        unit_costs: Metric::<str>::kernel(&Levenshtein).index(entries),
        score: score.clone(),
        entries: Arc::clone(entries),
        priors: priors.to_vec(),
        level: simd::level(),
    })
}

impl Search {
    fn cost(&self, entry: usize, query: &Observed) -> f64 {
        let cost = self.score.cost(&self.entries[entry], query, self.tree.offsets[entry]);
        self.priors.get(entry).map_or(cost, |prior| cost + prior)
    }

    /// A cost that the best `count` entries are sure to be within.
    fn first_bound(&self, query: &Observed, count: usize) -> f64 {
        if count >= self.entries.len() / 4 {
            return f64::INFINITY;
        }
        let (mut seeds, mut best) =
            (Hits::new(Keep::all().best(count + SEEDS)), Hits::new(Keep::all().best(count)));
        self.unit_costs.search(query.symbols, Shard::WHOLE, &mut seeds);
        seeds
            .into_sorted()
            .iter()
            .for_each(|seed| best.offer(seed.index, self.cost(seed.index, query)));
        best.bound()
    }
}

impl Index for Search {
    fn search(&self, query: &[Symbol], shard: Shard, hits: &mut Hits) {
        let query = Observed::new(query);
        if query.symbols.len() > LONGEST_QUERY {
            let entries = shard.select(0..self.entries.len());
            return entries.for_each(|entry| hits.offer(entry, self.cost(entry, &query)));
        }
        let first = self.first_bound(&query, hits.count());
        let bound = first.min(hits.bound());
        let mut settle = |entry| {
            hits.offer(entry, self.cost(entry, &query));
            first.min(hits.bound())
        };
        walk::walk(self, &query, shard, bound, &mut settle);
        shard.select(self.tree.outside.iter()).for_each(|&entry| _ = settle(entry));
    }

    fn costs(&self, query: &[Symbol], costs: &mut [f64]) {
        let query = Observed::new(query);
        costs.iter_mut().enumerate().for_each(|(entry, cost)| *cost = self.cost(entry, &query));
    }
}
