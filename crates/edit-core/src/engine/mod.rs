//! What a [`Metric`](crate::Metric) is built from, shared by the crates of this workspace.
//!
//! This module is not part of the stable interface. Everything here works on interned symbols and
//! is free of type parameters for text, so it is compiled once.

mod batches;
mod bounded;
mod checkpoint;
mod cutoff;
mod float_profile;
mod hits;
pub mod hyphenation;
mod lane_index;
pub mod myers;
pub mod parallel;
pub mod simd;
mod strings;
mod trie;

pub mod byte_profile;

use std::sync::Arc;

pub use batches::{Batch, Batches, Distinct, STRIP};
pub(crate) use bounded::Bounded;
pub use checkpoint::{rewind, rewind_bytes};
pub use cutoff::{CUTOFF_TOLERANCE, ROUNDING_MARGIN, widen_cutoff, within};
pub use float_profile::FloatProfile;
pub use hits::Hits;
pub use lane_index::{LaneIndex, LaneKernel, LaneResults, MAX_LANES};
pub use strings::Strings;
pub use trie::{Node, Trie};

pub use crate::script::Traceback;
pub use crate::weighted::Costs;
use crate::{Script, Symbol};

/// A metric on interned symbols. Numbers past the metric's own alphabet are symbols that it does
/// not know; equal numbers are equal symbols.
pub trait Kernel: Send + Sync {
    /// The distance, if it is finite and at most `max_cost`.
    fn distance(&self, truth: &[Symbol], observed: &[Symbol], max_cost: f64) -> Option<f64>;

    /// A cheapest script, in symbol positions.
    fn align(&self, truth: &[Symbol], observed: &[Symbol]) -> Option<Script>;

    /// Prepares `entries` for search.
    fn index(&self, entries: &Arc<Strings>) -> Box<dyn Index>;
}

/// Takes the end of a stretch of text, and its cost.
pub type Ends<'a> = &'a mut dyn FnMut(usize, f64);

/// A metric that can score a pattern against many stretches of a text at once.
pub trait Scan: Send + Sync {
    /// From left to right, the least cost of a stretch that ends there and starts by `free`.
    fn ends(&self, pattern: &[Symbol], text: &[Symbol], free: usize, visit: Ends);

    /// No longer stretch is within `cost` of a pattern of this length.
    fn longest(&self, pattern: usize, cost: f64) -> usize;
}

/// Prepared entries. Every cost must equal that of [`Kernel::distance`] to the last bit.
pub trait Index: Send + Sync {
    /// Offers to `hits` every entry of `shard` that it could keep.
    fn search(&self, query: &[Symbol], shard: Shard, hits: &mut Hits);

    /// Writes the cost of each entry, infinite where there is none.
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
