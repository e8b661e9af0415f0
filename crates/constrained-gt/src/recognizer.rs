//! A prepared dictionary under a constrained distance.

use std::fmt;
use std::sync::Arc;

use edit_core::engine::{Hits, Shard, Strings, parallel};
use edit_core::{AsText, Keep, Match, Symbol, Text};

use crate::metric::pieces;
use crate::pair::Swap;
use crate::search::{Entries, SwapByEntry};
use crate::{Constrained, Error};

/// One query is split among threads from this many cells up; below, waking them costs more.
const CELLS_WORTH_SHARING: usize = 1 << 24;

/// Entries prepared for search, by [`Constrained::dictionary`]. It is asked as an
/// [`edit_core::Dictionary`] is, and its results are as exact.
///
/// A query is refused if its table against any entry would pass the memory limit.
pub struct ConstrainedDictionary<S: Text + ?Sized = str> {
    /// Its alphabet has the symbols of the entries too.
    metric: Constrained<S>,
    entries: Arc<Entries>,
}

/// A query as numbers, and as pieces of text for the caller's function.
type Query<'a, S> = (Vec<Symbol>, Vec<&'a S>);

impl<S: Text + ?Sized> ConstrainedDictionary<S> {
    pub(crate) fn new(
        mut metric: Constrained<S>,
        texts: impl IntoIterator<Item: AsText<Text = S>>,
    ) -> Self {
        let mut strings = Strings::default();
        for text in texts {
            strings.push_with(|symbols| metric.alphabet.intern_into(text.as_text(), symbols));
        }
        Self { entries: Entries::new(strings, metric.rules.clone()).into(), metric }
    }

    /// The number of entries.
    pub fn len(&self) -> usize {
        self.entries.strings.len()
    }

    /// Whether there is no entry.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    fn encode<'a>(&self, query: &'a S) -> Query<'a, S> {
        let [symbols] = self.metric.alphabet.encode([query]);
        let wanted = self.metric.formula().is_err();
        (symbols, if wanted { pieces(&self.metric.alphabet, query) } else { Vec::new() })
    }

    fn run(&self, (query, text): &Query<S>, keep: Keep, shard: Shard) -> Result<Hits, Error> {
        let by_entry;
        let swap = match self.metric.formula() {
            Ok(Swap::Formula { base, weight }) => SwapByEntry::Formula { base, weight },
            Ok(_) => SwapByEntry::None,
            Err(function) => {
                let piece =
                    |symbol| self.metric.alphabet.symbol(symbol).expect("entries are interned");
                by_entry = move |[a, b]: [Symbol; 2], j: usize| {
                    function([piece(a), piece(b)], [text[j], text[j + 1]])
                };
                SwapByEntry::Function(&by_entry)
            }
        };
        let mut hits = Hits::new(keep);
        self.entries.search(query, swap, shard, &mut hits)?;
        Ok(hits)
    }
}

/// Searching. The work is shared among threads.
impl<S: Text<Owned: Sync> + Sync + ?Sized> ConstrainedDictionary<S> {
    /// The best entry, unless the query can come from none.
    pub fn nearest(&self, query: impl AsText<Text = S>) -> Result<Option<Match>, Error> {
        Ok(self.best(query, 1)?.pop())
    }

    /// The best `count` entries.
    pub fn best(&self, query: impl AsText<Text = S>, count: usize) -> Result<Vec<Match>, Error> {
        self.search(query, Keep::all().best(count))
    }

    /// Every entry that costs at most `max_cost`.
    pub fn within(&self, query: impl AsText<Text = S>, max_cost: f64) -> Result<Vec<Match>, Error> {
        self.search(query, Keep::all().within(max_cost))
    }

    /// The entries that `keep` asks for, best first, with ties going to the lower index.
    pub fn search(&self, query: impl AsText<Text = S>, keep: Keep) -> Result<Vec<Match>, Error> {
        let query = self.encode(query.as_text());
        let cells = self.entries.strings.symbols().len().saturating_mul(query.0.len());
        let of = if cells < CELLS_WORTH_SHARING { 1 } else { parallel::threads() };
        let parts =
            parallel::map(of, |number| self.run(&query, keep, Shard { index: number, count: of }));
        Ok(Hits::merged(keep, parts.into_iter().collect::<Result<Vec<_>, _>>()?))
    }

    /// [`search`](Self::search) for each query.
    pub fn search_many(
        &self,
        queries: impl IntoIterator<Item: AsText<Text = S>>,
        keep: Keep,
    ) -> Result<Vec<Vec<Match>>, Error> {
        let queries: Vec<_> = queries.into_iter().collect();
        let queries: Vec<_> = queries.iter().map(|query| self.encode(query.as_text())).collect();
        let whole = Shard::WHOLE;
        let search = |query| Ok(self.run(&queries[query], keep, whole)?.into_sorted());
        parallel::map(queries.len(), search).into_iter().collect()
    }
}

impl<S: Text + ?Sized> Clone for ConstrainedDictionary<S> {
    fn clone(&self) -> Self {
        Self { metric: self.metric.clone(), entries: self.entries.clone() }
    }
}

impl<S: Text + ?Sized> fmt::Debug for ConstrainedDictionary<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ConstrainedDictionary").field("len", &self.len()).finish_non_exhaustive()
    }
}
