//! The public dictionary, which is searched under a constrained distance.

use std::fmt;
use std::sync::Arc;

use edit_core::engine::{Hits, Shard, Strings, parallel};
use edit_core::{AsText, Keep, Match, Symbol, Text};

use crate::error::Error;
use crate::metric::Constrained;
use crate::search::SearchIndex;
use crate::symbols::split_symbols;
use crate::transposition::{QueryTransposition, TranspositionCost};

/// The number of matrix cells (dictionary symbols times query symbols) from which one query is
/// split among threads. For less work, starting the threads costs more than it saves.
const MIN_PARALLEL_CELLS: usize = 1 << 24;

/// A dictionary prepared for exact search under a constrained distance. It is created by
/// [`Constrained::dictionary`], and has the same search methods as [`edit_core::Dictionary`].
///
/// In every method with a cutoff, a cost that exceeds the cutoff only by rounding error (a relative
/// 1e-10) counts as equal to it.
pub struct ConstrainedDictionary<S: Text + ?Sized = str> {
    /// A copy of the metric, with the symbols of the entries added to its alphabet.
    metric: Constrained<S>,
    index: Arc<SearchIndex>,
}

/// An interned query, and the text of each of its symbols if a transposition function needs it.
type Query<'a, S> = (Vec<Symbol>, Vec<&'a S>);

impl<S: Text + ?Sized> Constrained<S> {
    /// Prepares a dictionary for search. Its `entries` are the truths, and queries are the observed
    /// texts.
    pub fn dictionary(
        &self,
        entries: impl IntoIterator<Item: AsText<Text = S>>,
    ) -> ConstrainedDictionary<S> {
        let mut metric = self.clone();
        let mut strings = Strings::default();
        for entry in entries {
            strings.push_with(|symbols| metric.alphabet.intern_into(entry.as_text(), symbols));
        }
        let index = Arc::new(SearchIndex::new(strings, metric.settings.clone()));
        ConstrainedDictionary { metric, index }
    }
}

impl<S: Text + ?Sized> ConstrainedDictionary<S> {
    /// Returns the number of entries.
    pub fn len(&self) -> usize {
        self.index.strings.len()
    }

    /// Returns `true` if the dictionary has no entries.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    fn encode<'a>(&self, query: &'a S) -> Query<'a, S> {
        let [symbols] = self.metric.alphabet.encode([query]);
        let needs_text = matches!(self.metric.transposition, TranspositionCost::Function(_));
        (symbols, if needs_text { split_symbols(&self.metric.alphabet, query) } else { Vec::new() })
    }

    fn search_shard(
        &self,
        (query, text): &Query<S>,
        keep: Keep,
        shard: Shard,
    ) -> Result<Hits, Error> {
        let by_symbols;
        let transposition = match &self.metric.transposition {
            TranspositionCost::None => QueryTransposition::None,
            &TranspositionCost::Formula { base, weight } => {
                QueryTransposition::Formula { base, weight }
            }
            TranspositionCost::Function(function) => {
                let text_of =
                    |symbol| self.metric.alphabet.symbol(symbol).expect("entries are interned");
                by_symbols = move |[a, b]: [Symbol; 2], j: usize| {
                    function([text_of(a), text_of(b)], [text[j], text[j + 1]])
                };
                QueryTransposition::Function(&by_symbols)
            }
        };
        let mut hits = Hits::new(keep);
        self.index.search(query, transposition, shard, &mut hits)?;
        Ok(hits)
    }
}

/// Searching. Large searches run in parallel.
impl<S: Text<Owned: Sync> + Sync + ?Sized> ConstrainedDictionary<S> {
    /// Returns the entry with the lowest cost, or `None` if no entry has a distance to `query`.
    ///
    /// # Errors
    ///
    /// Fails as [`search`](Self::search) does.
    pub fn nearest(&self, query: impl AsText<Text = S>) -> Result<Option<Match>, Error> {
        Ok(self.best(query, 1)?.pop())
    }

    /// Returns the `count` entries with the lowest costs, best first.
    ///
    /// # Errors
    ///
    /// Fails as [`search`](Self::search) does.
    pub fn best(&self, query: impl AsText<Text = S>, count: usize) -> Result<Vec<Match>, Error> {
        self.search(query, Keep::all().best(count))
    }

    /// Returns every entry that costs at most `max_cost`, best first.
    ///
    /// # Errors
    ///
    /// Fails as [`search`](Self::search) does.
    pub fn within(&self, query: impl AsText<Text = S>, max_cost: f64) -> Result<Vec<Match>, Error> {
        self.search(query, Keep::all().within(max_cost))
    }

    /// Returns the entries that `keep` selects, best first. Ties go to the lower index.
    ///
    /// # Errors
    ///
    /// Returns [`Error::TooLarge`] if the table for the query and any one entry would exceed the
    /// memory limit, and [`Error::InvalidOption`] if a [transposition
    /// function](crate::ConstrainedBuilder::transposition_fn) returns a negative number or NaN.
    pub fn search(&self, query: impl AsText<Text = S>, keep: Keep) -> Result<Vec<Match>, Error> {
        let query = self.encode(query.as_text());
        let cells = self.index.strings.symbols().len().saturating_mul(query.0.len());
        let shards = if cells < MIN_PARALLEL_CELLS { 1 } else { parallel::threads() };
        let parts = parallel::map(shards, |index| {
            self.search_shard(&query, keep, Shard { index, count: shards })
        });
        Ok(Hits::merged(keep, parts.into_iter().collect::<Result<Vec<_>, _>>()?))
    }

    /// Runs [`search`](Self::search) on each query, in parallel.
    ///
    /// # Errors
    ///
    /// Returns the error of the first query whose search fails.
    pub fn search_many(
        &self,
        queries: impl IntoIterator<Item: AsText<Text = S>>,
        keep: Keep,
    ) -> Result<Vec<Vec<Match>>, Error> {
        let queries: Vec<_> = queries.into_iter().collect();
        let queries: Vec<_> = queries.iter().map(|query| self.encode(query.as_text())).collect();

        let search =
            |query| Ok(self.search_shard(&queries[query], keep, Shard::WHOLE)?.into_sorted());
        parallel::map(queries.len(), search).into_iter().collect()
    }
}

impl<S: Text + ?Sized> Clone for ConstrainedDictionary<S> {
    fn clone(&self) -> Self {
        Self { metric: self.metric.clone(), index: self.index.clone() }
    }
}

impl<S: Text + ?Sized> fmt::Debug for ConstrainedDictionary<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ConstrainedDictionary").field("len", &self.len()).finish_non_exhaustive()
    }
}
