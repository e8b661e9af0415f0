//! The search for one query: an initial cost bound, the choice of lookahead, and the exact scoring of
//! the entries that the traversal does not prune.

use std::sync::Arc;

use edit_core::engine::{Hits, Index, Shard, Strings, simd};
use edit_core::{Keep, Levenshtein, Metric, Symbol};
use fearless_simd::{Level, dispatch};

use super::forward::{ANY_LENGTH, DEFAULT_STATE_CAPACITY, Forward, Lookahead, MAX_STATE_CAPACITY};
use super::layout::Layout;
use super::length_bound::{LengthBound, WildcardEmissions};
use super::scaling::Scaling;
use super::symbol_bound::SymbolSetBound;
use super::traversal::Traversal;
use super::trie::AnnotatedTrie;
use super::vector::{LANES, Vector};
use crate::emissions::Observed;
use crate::score::Score;

/// The initial bound comes from this many more entries than the caller asked for.
const EXTRA_SEEDS: usize = 3;

/// A long query whose initial cost bound is below this is close to some entry, and is quickly searched
/// without the [`LengthBound`], which takes time to prepare.
const DISTANT_QUERY_COST: f64 = 60.0;

/// A weight below `exp(-708)` underflows. With this much room to spare, whatever is lost by underflow
/// is negligible beside the lowest score that is kept.
const MAX_LN_RANGE: f64 = 600.0;

/// Scores are compared with this relative margin, which is far more than their rounding error.
const SCORE_MARGIN: f64 = 1e-9;

/// The traversal's depth is limited so that its forward rows, and the table of a [`LengthBound`], each
/// take at most this much memory. Longer entries are then scored one by one.
const MAX_ROW_BYTES: usize = 128 << 20;

struct TrieIndex {
    score: Score,
    entries: Arc<Strings>,
    /// `-ln` of each entry's prior probability. It is empty if the entries have no frequencies.
    priors: Vec<f64>,
    trie: AnnotatedTrie,
    /// The same entries under Levenshtein distance, which is a quick source of good candidates.
    levenshtein: Box<dyn Index>,
    level: Level,
}

/// Prepares `entries` for search. `priors` holds a cost to add for each entry, or is empty.
pub(crate) fn index(score: &Score, entries: &Arc<Strings>, priors: &[f64]) -> Box<dyn Index> {
    Box::new(TrieIndex {
        trie: AnnotatedTrie::new(score, entries, priors),
        levenshtein: Metric::<str>::kernel(&Levenshtein).index(entries),
        score: score.clone(),
        entries: Arc::clone(entries),
        priors: priors.to_vec(),
        level: simd::level(),
    })
}

impl TrieIndex {
    /// The exact cost of one entry.
    fn cost(&self, entry: usize, query: &Observed) -> f64 {
        let cost = self.score.cost(&self.entries[entry], query, self.trie.ln_normalizers[entry]);
        self.priors.get(entry).map_or(cost, |prior| cost + prior)
    }

    /// An upper bound on the costs of the best `count` entries, found by scoring the entries that are
    /// nearest by Levenshtein distance. It is infinite if `count` is too large for that to pay.
    fn initial_bound(&self, query: &Observed, count: usize) -> f64 {
        if count >= self.entries.len() / 4 {
            return f64::INFINITY;
        }
        let mut seeds = Hits::new(Keep::all().best(count + EXTRA_SEEDS));
        self.levenshtein.search(query.symbols, Shard::WHOLE, &mut seeds);
        let mut best = Hits::new(Keep::all().best(count));
        for seed in seeds.into_sorted() {
            best.offer(seed.index, self.cost(seed.index, query));
        }
        best.bound()
    }

    /// The lowest score that can be kept under the cost bound `max_cost`, in the scale of the last
    /// column. It is `None` if underflow could have lost weights of that size, so pruning is unsafe.
    fn min_score(&self, max_cost: f64, scaling: Option<&Scaling>) -> Option<f64> {
        let ln_score = scaling.map_or(0.0, Scaling::ln_final_factor) - max_cost;
        // A forward weight that has underflowed would still have been multiplied by a backward weight
        // and an entry's factor. Without scaling, the trie admits up to half of the range for those.
        let ln_amplification = match scaling {
            Some(scaling) => {
                (self.trie.subtrees[0].max_factor * scaling.final_backward_scale()).max(1.0).ln()
            }
            None => MAX_LN_RANGE / 2.0,
        };
        (ln_score - ln_amplification >= -MAX_LN_RANGE).then(|| (ln_score - SCORE_MARGIN).exp())
    }

    /// Whether a query with this initial cost bound is to be searched with the [`LengthBound`].
    fn is_distant(&self, query_len: usize, max_cost: f64) -> bool {
        let mean_entry_len = self.entries.symbols().len() / self.entries.len().max(1);
        let is_too_long = query_len > 2 * mean_entry_len && max_cost > DISTANT_QUERY_COST;
        let needs_scaling = self.min_score(max_cost, None).is_none();
        max_cost.is_finite() && (is_too_long || needs_scaling)
    }

    /// The [`LengthBound`] for entries of up to `max_depth` symbols. If their scores span too wide a
    /// range for `f64`, the depth is halved until they do not.
    fn length_bound(
        &self,
        query: &Observed,
        max_cost: f64,
        max_depth: usize,
    ) -> Option<LengthBound> {
        let emissions = WildcardEmissions::new(&self.score.hmm, &self.trie, query);
        let new =
            if self.score.viterbi { LengthBound::new::<true> } else { LengthBound::new::<false> };
        std::iter::successors(Some(max_depth), |&depth| (depth > 1).then_some(depth / 2))
            .filter_map(|depth| new(&self.trie, &emissions, depth))
            .find(|bound| self.min_score(max_cost, Some(&bound.scaling)).is_some())
    }

    /// Runs the traversal with sums over paths, which bound the best path as well. The code is
    /// specialised for the default topology and for queries of up to 15 symbols.
    fn traverse_near(&self, query: &Observed, traversal: Traversal) {
        let lookahead = SymbolSetBound::new(&self.trie.confusions, query.symbols);
        let default_layout = self.trie.layout == Layout::DEFAULT;
        let traverse = match query.grams.len().div_ceil(LANES) {
            1 if default_layout => Self::traverse::<1, DEFAULT_STATE_CAPACITY, false, _>,
            2 if default_layout => Self::traverse::<2, DEFAULT_STATE_CAPACITY, false, _>,
            _ if default_layout => Self::traverse::<ANY_LENGTH, DEFAULT_STATE_CAPACITY, false, _>,
            _ => Self::traverse::<ANY_LENGTH, MAX_STATE_CAPACITY, false, _>,
        };
        traverse(self, query, None, &lookahead, traversal);
    }

    /// Runs the traversal with scaled rows. Over a long query, the sum over paths exceeds the best path
    /// by too much to bound it usefully, so a best-path score gets Viterbi rows.
    fn traverse_distant(&self, query: &Observed, lookahead: &LengthBound, traversal: Traversal) {
        let traverse = if self.score.viterbi {
            Self::traverse::<ANY_LENGTH, MAX_STATE_CAPACITY, true, _>
        } else if self.trie.layout == Layout::DEFAULT {
            Self::traverse::<ANY_LENGTH, DEFAULT_STATE_CAPACITY, false, _>
        } else {
            Self::traverse::<ANY_LENGTH, MAX_STATE_CAPACITY, false, _>
        };
        traverse(self, query, Some(&lookahead.scaling), lookahead, traversal);
    }

    fn traverse<
        const VECTORS: usize,
        const STATE_CAPACITY: usize,
        const VITERBI: bool,
        L: Lookahead,
    >(
        &self,
        query: &Observed,
        scaling: Option<&Scaling>,
        lookahead: &L,
        traversal: Traversal,
    ) {
        let mut forward = Forward::<VECTORS, STATE_CAPACITY, VITERBI>::new(
            &self.score.hmm,
            &self.trie,
            query,
            scaling,
        );
        dispatch!(self.level, simd => traversal.run(simd, &mut forward, lookahead));
    }
}

impl Index for TrieIndex {
    fn search(&self, query: &[Symbol], shard: Shard, hits: &mut Hits) {
        let query = Observed::new(query);
        let max_cost = self.initial_bound(&query, hits.count()).min(hits.bound());

        let node_bytes =
            query.grams.len().div_ceil(LANES) * self.trie.substates.len() * size_of::<Vector>();
        let max_depth = self.trie.depth().min(MAX_ROW_BYTES / node_bytes.max(1));
        let is_distant = self.is_distant(query.symbols.len(), max_cost);
        let length_bound =
            is_distant.then(|| self.length_bound(&query, max_cost, max_depth)).flatten();
        let max_depth = length_bound.as_ref().map_or(max_depth, |bound| bound.max_depth);

        let scaling = length_bound.as_ref().map(|bound| &bound.scaling);
        let min_score = |cost: f64| self.min_score(cost, scaling).unwrap_or(f64::NEG_INFINITY);
        let mut verify = |entry| {
            hits.offer(entry, self.cost(entry, &query));
            min_score(max_cost.min(hits.bound()))
        };
        let traversal =
            Traversal { shard, max_depth, min_score: min_score(max_cost), verify: &mut verify };
        match &length_bound {
            Some(lookahead) => self.traverse_distant(&query, lookahead, traversal),
            None => self.traverse_near(&query, traversal),
        }

        for &entry in shard.select(self.trie.unindexed.iter()) {
            verify(entry);
        }
        if max_depth < self.trie.depth() {
            let too_deep = |&entry: &usize| {
                self.trie.factors[entry] > 0.0 && self.entries[entry].len() > max_depth
            };
            for entry in shard.select((0..self.entries.len()).filter(too_deep)) {
                verify(entry);
            }
        }
    }

    fn costs(&self, query: &[Symbol], costs: &mut [f64]) {
        let query = Observed::new(query);
        for (entry, cost) in costs.iter_mut().enumerate() {
            *cost = self.cost(entry, &query);
        }
    }
}
