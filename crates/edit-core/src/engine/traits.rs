//! The operations that a metric implements on interned symbols.
//!
//! Every `max_cost` here is compared exactly. The public call has already applied
//! [`widen_cutoff`](super::widen_cutoff).

use std::sync::Arc;

use super::hits::Hits;
use super::strings::Strings;
use crate::{Script, Symbol};

/// A metric on interned symbols. A number beyond the metric's own alphabet is a symbol that it has no
/// costs for. Equal numbers are always equal symbols.
pub trait Kernel: Send + Sync {
    /// Returns the distance if it is finite and at most `max_cost`.
    fn distance(&self, truth: &[Symbol], observed: &[Symbol], max_cost: f64) -> Option<f64>;

    /// Returns an optimal script, with ranges in symbol positions, or `None` if there is no script.
    fn align(&self, truth: &[Symbol], observed: &[Symbol]) -> Option<Script>;

    /// Prepares `entries`, as truths, for search.
    fn index(&self, entries: &Arc<Strings>) -> Box<dyn Index>;
}

/// A function that rewrites a text before it is interned.
pub type Preprocessor<S> = fn(&S) -> <S as ToOwned>::Owned;

/// A callback that receives an end position in a text, and the least cost of a match that ends there.
pub type EndVisitor<'a> = &'a mut dyn FnMut(usize, f64);

/// A metric that can score a pattern against the substrings of a text in one pass.
pub trait Scan: Send + Sync {
    /// Calls `visit` for end positions in `text`, from left to right, with the least distance from
    /// `pattern` to a substring that ends there and starts at or before `max_start`.
    fn for_each_end(
        &self,
        pattern: &[Symbol],
        text: &[Symbol],
        max_start: usize,
        visit: EndVisitor,
    );

    /// Returns an upper bound on the length of a substring that is within `cost` of a pattern of
    /// `pattern_len` symbols.
    fn max_match_len(&self, pattern_len: usize, cost: f64) -> usize;
}

/// Dictionary entries prepared for search. Every cost must equal that of [`Kernel::distance`] to the
/// last bit.
pub trait Index: Send + Sync {
    /// Offers to `hits` every entry of `shard` that `hits` could keep.
    fn search(&self, query: &[Symbol], shard: Shard, hits: &mut Hits);

    /// Tries to do the whole of a search without scanning the entries, and returns true if it has. If
    /// not, `hits` stays empty, but its bound may be tighter. `queries` is the number of queries that the
    /// caller is searching with, which tells whether an index is worth building.
    fn look_up(&self, _query: &[Symbol], _queries: usize, _hits: &mut Hits) -> bool {
        false
    }

    /// Writes each entry's distance to `costs`, or infinity if it has none.
    fn costs(&self, query: &[Symbol], costs: &mut [f64]);
}

/// One thread's part of a search.
#[derive(Clone, Copy, Debug)]
pub struct Shard {
    /// The number of this shard, from 0.
    pub index: usize,
    /// The number of shards.
    pub count: usize,
}

impl Shard {
    /// The only shard of a search that is not split.
    pub const WHOLE: Self = Self { index: 0, count: 1 };

    /// Selects this shard's items of `work`, which is divided round-robin.
    pub fn select<I: Iterator>(self, work: I) -> impl Iterator<Item = I::Item> {
        work.skip(self.index).step_by(self.count)
    }
}
