//! The token-set distance, on texts whose words are sorted, distinct and separated by one space.
//!
//! **Method.** The ratio of the FuzzyWuzzy and RapidFuzz libraries. The three strings that it compares
//! all start with the common words, so two of the distances are differences in length, and the third is
//! the indel distance of the words that are not common. A dictionary finds the entries that share a word
//! with the query in an inverted index, and scores those one pair at a time.
//!
//! **Complexity.** One indel distance for a pair. For a dictionary, one search under the scaled indel
//! distance, and one pair for each entry that shares a word.
//!
//! **Invariant.** If two texts are not both empty and share no word, their token-set distance is their
//! scaled indel distance.

use std::sync::Arc;

use foldhash::HashMap;

use crate::classic::ClassicKernel;
use crate::engine::{Hits, Index, Kernel, Shard, Strings, within};
use crate::{Indel, Script, Symbol};

/// The kernel of the token-set distance.
#[derive(Clone, Copy, Debug)]
pub(super) struct TokenSetKernel {
    /// The symbol that separates words.
    pub space: Symbol,
}

impl TokenSetKernel {
    fn words(self, text: &[Symbol]) -> impl Iterator<Item = &[Symbol]> {
        text.split(move |&symbol| symbol == self.space)
    }

    /// Returns the words of `text` that `other` lacks, in their order and joined with spaces.
    fn difference(self, text: &[Symbol], other: &[Symbol]) -> Vec<Symbol> {
        // Symbol numbers are not in the order of code points, by which the words were sorted.
        let mut excluded: Vec<&[Symbol]> = self.words(other).collect();
        excluded.sort_unstable();
        let mut difference = Vec::with_capacity(text.len() + 1);
        for word in self.words(text).filter(|word| excluded.binary_search(word).is_err()) {
            difference.extend(word);
            difference.push(self.space);
        }
        difference.pop();
        difference
    }
}

impl Kernel for TokenSetKernel {
    fn distance(&self, x: &[Symbol], y: &[Symbol], max_cost: f64) -> Option<f64> {
        if x.is_empty() || y.is_empty() {
            return within(1.0, max_cost);
        }
        let (only_x, only_y) = (self.difference(x, y), self.difference(y, x));
        if only_x.is_empty() || only_y.is_empty() {
            return within(0.0, max_cost);
        }
        let mut distance = f64::INFINITY;
        if let Some(common_len) = x.len().checked_sub(only_x.len() + 1) {
            let shorter = x.len().min(y.len());
            distance = (shorter - common_len) as f64 / (shorter + common_len) as f64;
        }
        let count_edits = |limit| Indel.count_edits(&only_x, &only_y, limit);
        let bound = if distance < max_cost { distance } else { max_cost };
        let whole = ClassicKernel::SCALED_INDEL.cost(x.len(), y.len(), bound, count_edits);
        within(whole.unwrap_or(distance), max_cost)
    }

    fn align(&self, _: &[Symbol], _: &[Symbol]) -> Option<Script> {
        None
    }

    fn index(&self, entries: &Arc<Strings>) -> Box<dyn Index> {
        let mut postings: HashMap<Box<[Symbol]>, Vec<usize>> = HashMap::default();
        for (entry, text) in entries.iter().enumerate() {
            for word in self.words(text) {
                postings.entry(word.into()).or_default().push(entry);
            }
        }
        let indel = ClassicKernel::SCALED_INDEL.index(entries);
        Box::new(TokenSetIndex { kernel: *self, entries: Arc::clone(entries), postings, indel })
    }
}

struct TokenSetIndex {
    kernel: TokenSetKernel,
    entries: Arc<Strings>,
    /// The entries that have each word. An empty text counts as one empty word.
    postings: HashMap<Box<[Symbol]>, Vec<usize>>,
    /// The same entries under the scaled indel distance.
    indel: Box<dyn Index>,
}

impl TokenSetIndex {
    /// Returns the entries that share a word with `query`, in increasing order.
    fn sharing_a_word(&self, query: &[Symbol]) -> Vec<usize> {
        let lists = self.kernel.words(query).filter_map(|word| self.postings.get(word));
        let mut entries: Vec<usize> = lists.flatten().copied().collect();
        entries.sort();
        entries.dedup();
        entries
    }

    fn pair_cost(&self, entry: usize, query: &[Symbol], bound: f64) -> f64 {
        self.kernel.distance(&self.entries[entry], query, bound).unwrap_or(f64::INFINITY)
    }
}

impl Index for TokenSetIndex {
    fn search(&self, query: &[Symbol], shard: Shard, hits: &mut Hits) {
        let sharing = self.sharing_a_word(query);
        for &entry in shard.select(sharing.iter()) {
            hits.offer(entry, self.pair_cost(entry, query, hits.bound()));
        }
        // The entries that share a word may take places among the closest under the indel distance.
        let mut closest = hits.with_more_places(sharing.len());
        // A look-up cannot be split into shards.
        if shard.count > 1 || !self.indel.look_up(query, 1, &mut closest) {
            self.indel.search(query, shard, &mut closest);
        }
        for hit in closest.into_unsorted().filter(|hit| sharing.binary_search(&hit.index).is_err())
        {
            hits.offer(hit.index, hit.cost);
        }
    }

    fn costs(&self, query: &[Symbol], costs: &mut [f64]) {
        self.indel.costs(query, costs);
        for entry in self.sharing_a_word(query) {
            costs[entry] = self.pair_cost(entry, query, f64::INFINITY);
        }
    }
}
