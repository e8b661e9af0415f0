//! A prepared list of entries, which are the truths, to be searched with observed queries.

mod matrix;

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use crate::engine::{Hits, Index, Preprocessor, SelfJoin, Shard, Strings, parallel};
use crate::{Alphabet, AsText, Keep, Match, NearDuplicate, Symbol, Text};

/// A single query is split among threads if it needs at least this many dynamic programming cells.
/// Below that, waking the threads costs more than it saves.
const MIN_CELLS_FOR_PARALLEL_SEARCH: usize = 1 << 24;

/// Entries prepared for search under one metric. It is made by
/// [`Metric::dictionary`](crate::Metric::dictionary).
///
/// Results are exact and come best first, with ties going to the lower index. They do not depend
/// on the processor or on the number of threads.
///
/// Under unit costs and cost tables, a search that allows only a few edits reads a small part of the
/// entries, through an index. That is built once enough searches have needed it, and clones share it.
///
/// ```
/// use edit_core::{Levenshtein, Metric};
///
/// let words = ["modern", "modem", "madder"];
/// let dictionary = Levenshtein.dictionary(words);
/// let best = dictionary.best("modetn", 2);
/// assert_eq!((words[best[0].index], best[0].cost), ("modern", 1.0));
/// assert_eq!((words[best[1].index], best[1].cost), ("modem", 2.0));
/// ```
pub struct Dictionary<S: Text + ?Sized = str> {
    alphabet: Alphabet<S>,
    preprocessor: Option<Preprocessor<S>>,
    entries: Arc<Strings>,
    index: Arc<dyn Index>,
}

impl<S: Text + ?Sized> Dictionary<S> {
    /// Interns `texts`, extending `alphabet`, and indexes them with `build_index`.
    #[doc(hidden)]
    pub fn new(
        alphabet: Alphabet<S>,
        build_index: impl FnOnce(&Arc<Strings>) -> Box<dyn Index>,
        texts: impl IntoIterator<Item: AsText<Text = S>>,
    ) -> Self {
        Self::with_preprocessor(alphabet, None, build_index, texts)
    }

    /// Does what [`new`](Self::new) does, and applies `preprocessor` to every entry and query.
    pub(crate) fn with_preprocessor(
        mut alphabet: Alphabet<S>,
        preprocessor: Option<Preprocessor<S>>,
        build_index: impl FnOnce(&Arc<Strings>) -> Box<dyn Index>,
        texts: impl IntoIterator<Item: AsText<Text = S>>,
    ) -> Self {
        let mut entries = Strings::default();
        for text in texts {
            let text = preprocess(preprocessor, text.as_text());
            entries.push_with(|symbols| alphabet.intern_into(&text, symbols));
        }
        let entries = Arc::new(entries);
        Self { alphabet, preprocessor, index: build_index(&entries).into(), entries }
    }

    /// Returns the number of entries.
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Returns true if there are no entries.
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// Returns the closest entry, or `None` if no entry has a finite distance to the query.
    pub fn nearest(&self, query: impl AsText<Text = S>) -> Option<Match> {
        self.best(query, 1).pop()
    }

    /// Returns the `count` closest entries, or fewer if fewer have a finite distance to the query.
    pub fn best(&self, query: impl AsText<Text = S>, count: usize) -> Vec<Match> {
        self.search(query, Keep::all().best(count))
    }

    /// Returns every entry that costs at most `max_cost`. A cost that equals `max_cost` but for
    /// rounding is kept, as in [`Metric::distance_within`](crate::Metric::distance_within).
    pub fn within(&self, query: impl AsText<Text = S>, max_cost: f64) -> Vec<Match> {
        self.search(query, Keep::all().within(max_cost))
    }

    /// Returns the entries that `keep` asks for. A large search is split among threads.
    pub fn search(&self, query: impl AsText<Text = S>, keep: Keep) -> Vec<Match> {
        let mut symbols = Vec::new();
        self.encode_into(query.as_text(), &mut symbols);
        let query = &symbols[..];
        let index = &*self.index;
        let mut hits = Hits::new(keep);
        if index.look_up(query, 1, &mut hits) {
            return hits.into_sorted();
        }
        let cells = self.entries.symbols().len().saturating_mul(query.len());
        let shards = if cells < MIN_CELLS_FOR_PARALLEL_SEARCH { 1 } else { parallel::threads() };
        let found = parallel::map(shards, |shard| {
            let mut hits = hits.emptied();
            index.search(query, Shard { index: shard, count: shards }, &mut hits);
            hits
        });
        Hits::merged(keep, found)
    }

    /// Runs [`search`](Self::search) for each query, in parallel. With a cutoff, this is a similarity
    /// join of the queries with the entries.
    pub fn search_many(
        &self,
        queries: impl IntoIterator<Item: AsText<Text = S>>,
        keep: Keep,
    ) -> Vec<Vec<Match>> {
        let (queries, order) = self.encode(queries).sorted();
        let index = &*self.index;
        let found = parallel::map(queries.len(), |query| {
            search(index, &queries, query, keep).into_sorted()
        });
        let mut in_order = vec![Vec::new(); found.len()];
        for (query, matches) in order.into_iter().zip(found) {
            in_order[query] = matches;
        }
        in_order
    }

    /// Returns every two entries that cost at most `max_cost`, in order of the earlier entry and then of the
    /// later one. The earlier entry is taken as the truth.
    ///
    /// ```
    /// use edit_core::{Levenshtein, Metric};
    ///
    /// let names = Levenshtein.dictionary(["Smith", "Jones", "Smyth", "Smith"]);
    /// let pairs = names.near_duplicates(1.0);
    /// assert_eq!((pairs.len(), pairs[0].left, pairs[0].right, pairs[0].cost), (3, 0, 2, 1.0));
    /// ```
    pub fn near_duplicates(&self, max_cost: f64) -> Vec<NearDuplicate> {
        let (queries, order) = self.entries.sorted();
        let index = &*self.index;
        let earlier_matches = |query: usize| {
            let right = order[query];
            let hits = search(index, &queries, query, Keep::all().within(max_cost)).into_unsorted();
            let earlier = hits.filter(|hit| SelfJoin::EarlierIsTruth.admits(hit.index, right));
            Vec::from_iter(earlier.map(|hit| NearDuplicate {
                left: hit.index,
                right,
                cost: hit.cost,
            }))
        };
        let mut pairs =
            Vec::from_iter(parallel::map(self.len(), earlier_matches).into_iter().flatten());
        pairs.sort_unstable_by_key(|pair| (pair.left, pair.right));
        pairs
    }

    /// Appends the symbols of `query` to `symbols`.
    fn encode_into(&self, query: &S, symbols: &mut Vec<Symbol>) {
        let query = preprocess(self.preprocessor, query);
        if !self.alphabet.append_known_ascii(&query, symbols) {
            let [query] = self.alphabet.encode([&query]);
            symbols.extend(query);
        }
    }

    fn encode(&self, queries: impl IntoIterator<Item: AsText<Text = S>>) -> Strings {
        let mut encoded = Strings::default();
        for query in queries {
            encoded.push_with(|symbols| self.encode_into(query.as_text(), symbols));
        }
        encoded
    }
}

fn preprocess<S: Text + ?Sized>(preprocessor: Option<Preprocessor<S>>, text: &S) -> Cow<'_, S> {
    preprocessor.map_or(Cow::Borrowed(text), |preprocessor| Cow::Owned(preprocessor(text)))
}

/// Searches `index` on this thread with query number `query` of `queries`.
fn search(index: &dyn Index, queries: &Strings, query: usize, keep: Keep) -> Hits {
    let mut hits = Hits::new(keep);
    if !index.look_up(&queries[query], queries.len(), &mut hits) {
        index.search(&queries[query], Shard::WHOLE, &mut hits);
    }
    hits
}

impl<S: Text + ?Sized> Clone for Dictionary<S> {
    fn clone(&self) -> Self {
        Self {
            alphabet: self.alphabet.clone(),
            preprocessor: self.preprocessor,
            entries: self.entries.clone(),
            index: self.index.clone(),
        }
    }
}

impl<S: Text + ?Sized> fmt::Debug for Dictionary<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Dictionary").field("len", &self.len()).finish_non_exhaustive()
    }
}
