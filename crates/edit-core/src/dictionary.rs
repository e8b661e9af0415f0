//! A prepared list of truths, searched with observed queries.

use std::fmt;
use std::sync::Arc;

use fearless_simd::dispatch;
use ndarray::{Array2, ShapeBuilder};

use crate::engine::{Hits, Index, Shard, Strings, parallel, simd};
use crate::{Alphabet, AsText, Symbol, Text};

/// One query is split among threads from this many cells up; below, waking them costs more.
const CELLS_WORTH_SHARING: usize = 1 << 24;

/// A dictionary entry found for a query.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Match {
    /// The entry's place in the list that the dictionary was made from, from 0.
    pub index: usize,
    /// Exactly what [`Metric::distance`](crate::Metric::distance) gives for the entry and query.
    pub cost: f64,
}

/// Which matches a search keeps.
///
/// `Keep::all().best(5).within(2.0)` keeps the best five that cost at most 2.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Keep {
    pub(crate) count: usize,
    pub(crate) max_cost: f64,
}

impl Keep {
    /// Every entry that the query can come from.
    pub fn all() -> Self {
        Self { count: usize::MAX, max_cost: f64::INFINITY }
    }

    /// No more than the best `count`.
    #[must_use]
    pub fn best(self, count: usize) -> Self {
        Self { count, ..self }
    }

    /// Only those that cost at most `max_cost`.
    #[must_use]
    pub fn within(self, max_cost: f64) -> Self {
        Self { max_cost, ..self }
    }
}

/// Entries prepared for search under one metric, by [`Metric::dictionary`](crate::Metric::dictionary).
///
/// Results are exact and come best first, with ties going to the lower index. They do not depend
/// on the processor or on the number of threads.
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
    entries: Arc<Strings>,
    index: Arc<dyn Index>,
}

impl<S: Text + ?Sized> Dictionary<S> {
    #[doc(hidden)]
    pub fn new(
        mut alphabet: Alphabet<S>,
        index: impl FnOnce(&Arc<Strings>) -> Box<dyn Index>,
        texts: impl IntoIterator<Item: AsText<Text = S>>,
    ) -> Self {
        let mut entries = Strings::default();
        for text in texts {
            entries.push_with(|symbols| alphabet.intern_into(text.as_text(), symbols));
        }
        let entries = Arc::new(entries);
        Self { alphabet, index: index(&entries).into(), entries }
    }

    /// The number of entries.
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Whether there is no entry.
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// The best entry, unless the query can come from none.
    pub fn nearest(&self, query: impl AsText<Text = S>) -> Option<Match> {
        self.best(query, 1).pop()
    }

    /// The best `count` entries.
    pub fn best(&self, query: impl AsText<Text = S>, count: usize) -> Vec<Match> {
        self.search(query, Keep::all().best(count))
    }

    /// Every entry that costs at most `max_cost`.
    pub fn within(&self, query: impl AsText<Text = S>, max_cost: f64) -> Vec<Match> {
        self.search(query, Keep::all().within(max_cost))
    }

    /// The entries that `keep` asks for. A large search is split among the threads.
    pub fn search(&self, query: impl AsText<Text = S>, keep: Keep) -> Vec<Match> {
        let [query] = self.alphabet.encode([query.as_text()]);
        let cells = self.entries.symbols().len().saturating_mul(query.len());
        let shares = if cells < CELLS_WORTH_SHARING { 1 } else { parallel::threads() };
        search(&*self.index, &query, keep, shares)
    }

    /// [`search`](Self::search) for each query, in parallel.
    pub fn search_many(
        &self,
        queries: impl IntoIterator<Item: AsText<Text = S>>,
        keep: Keep,
    ) -> Vec<Vec<Match>> {
        let (queries, index) = (self.encode(queries), &*self.index);
        parallel::map(queries.len(), |query| search(index, &queries[query], keep, 1))
    }

    /// The distance of every entry to every query, at `[entry, query]`, computed in parallel.
    ///
    /// A pair that no script joins has an infinite cost. The array is column-major: each query's
    /// costs lie together.
    pub fn matrix(&self, queries: impl IntoIterator<Item: AsText<Text = S>>) -> Array2<f64> {
        let (queries, index) = (self.encode(queries), &*self.index);
        let mut matrix = Array2::zeros((self.len(), queries.len()).f());
        let costs = matrix.as_slice_memory_order_mut().expect("a new array is contiguous");
        parallel::fill(costs, self.len(), |query, column| index.costs(&queries[query], column));
        matrix
    }

    /// [`matrix`](Self::matrix) with each cost put through `convert`. Narrow cells take less memory,
    /// and for short strings much less time.
    ///
    /// ```
    /// use edit_core::{Levenshtein, Metric};
    ///
    /// // A cast saturates, so 255 stands for that or more.
    /// let counts = Levenshtein.dictionary(["cat", "dog"]).matrix_with(["cot"], |cost| cost as u8);
    /// assert_eq!(counts.column(0).to_vec(), [1, 2]);
    /// ```
    pub fn matrix_with<T: Clone + Default + Send>(
        &self,
        queries: impl IntoIterator<Item: AsText<Text = S>>,
        convert: impl Fn(f64) -> T + Send + Sync,
    ) -> Array2<T> {
        let (queries, index, level) = (self.encode(queries), &*self.index, simd::level());
        let mut matrix = Array2::from_elem((self.len(), queries.len()).f(), T::default());
        let cells = matrix.as_slice_memory_order_mut().expect("a new array is contiguous");
        parallel::fill(cells, self.len(), |query, column| {
            let mut costs = vec![0.0; column.len()];
            index.costs(&queries[query], &mut costs);
            dispatch!(level, _ => for (cell, &cost) in column.iter_mut().zip(&costs) {
                *cell = convert(cost);
            });
        });
        matrix
    }

    fn encode(&self, queries: impl IntoIterator<Item: AsText<Text = S>>) -> Strings {
        let mut encoded = Strings::default();
        for query in queries {
            let [query] = self.alphabet.encode([query.as_text()]);
            encoded.push_with(|symbols| symbols.extend(query));
        }
        encoded
    }
}

fn search(index: &dyn Index, query: &[Symbol], keep: Keep, shares: usize) -> Vec<Match> {
    let found = parallel::map(shares, |number| {
        let mut hits = Hits::new(keep);
        index.search(query, Shard { index: number, count: shares }, &mut hits);
        hits
    });
    Hits::merged(keep, found)
}

impl<S: Text + ?Sized> Clone for Dictionary<S> {
    fn clone(&self) -> Self {
        Self {
            alphabet: self.alphabet.clone(),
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
