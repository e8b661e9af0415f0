//! Counts as a share of the greatest that they could be.

use std::borrow::Cow;
use std::sync::Arc;

use super::kernel::Counting;
use super::{By, Classic};
use crate::engine::{Batches, Kernel, LaneKernel, LaneResults, MAX_LANES, Strings};
use crate::{Alphabet, Metric, Symbol, Text, Unit};

/// A [`Classic`] distance from 0, for equal texts, to 1. Made by [`Classic::scaled`].
///
/// It is 1 less the [`similarity`](Classic::similarity), so that lower is closer, as everywhere.
///
/// ```
/// use edit_core::{Levenshtein, Metric, Scaled};
///
/// let names = ["Smith", "Smyth", "Schmidt"];
/// let found = Levenshtein.scaled().dictionary(names).within("Smith", Scaled::cutoff(0.8));
/// assert_eq!(found.iter().map(|hit| hit.cost).collect::<Vec<_>>(), [0.0, 0.2]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Scaled(Counting);

impl Scaled {
    pub(super) fn new(classic: Classic) -> Self {
        Self(Counting { classic, scaled: true })
    }

    /// The cutoff that keeps every pair of at least this similarity. It is `1.0 - similarity`,
    /// plus the rounding error of that subtraction.
    pub fn cutoff(similarity: f64) -> f64 {
        1.0 - similarity + f64::EPSILON
    }

    /// The same distance over graphemes or words.
    pub fn by(self, unit: Unit) -> By<Self> {
        By { metric: self, unit }
    }
}

impl<S: Text + ?Sized> Metric<S> for Scaled {
    fn symbols(&self) -> Cow<'_, Alphabet<S>> {
        Cow::Owned(Alphabet::default())
    }

    fn kernel(&self) -> &dyn Kernel {
        &self.0
    }

    #[inline]
    fn score(&self, truth: &S, observed: &S, max_cost: f64) -> Option<f64> {
        let count = |limit| self.0.classic.count_texts(truth, observed, limit);
        self.0.cost(truth.count_symbols(), observed.count_symbols(), max_cost, count)
    }
}

/// Divides what other lanes count.
pub(super) struct ScaledLanes<L> {
    lanes: L,
    kernel: Counting,
    entries: Arc<Strings>,
}

impl<L> ScaledLanes<L> {
    pub fn new(lanes: L, kernel: Counting, entries: &Arc<Strings>) -> Self {
        Self { lanes, kernel, entries: Arc::clone(entries) }
    }
}

impl<L: LaneKernel> LaneKernel for ScaledLanes<L> {
    type Query<'a>
        = (L::Query<'a>, usize)
    where
        L: 'a;

    fn batches(&self) -> &Batches {
        self.lanes.batches()
    }

    fn prepare(&self, query: &[Symbol]) -> Option<Self::Query<'_>> {
        Some((self.lanes.prepare(query)?, query.len()))
    }

    fn score(
        &self,
        (query, len): &mut Self::Query<'_>,
        number: usize,
        bound: f64,
        costs: &mut [f64; MAX_LANES],
    ) -> LaneResults {
        let batch = &self.batches().batches[number];
        let most = bound * self.kernel.divisor(batch.longest, *len) + 0.5;
        let scored = self.lanes.score(query, number, most, costs);
        if scored.exact | scored.unsure != 0 {
            for (cost, &entry) in costs.iter_mut().zip(&batch.entries) {
                *cost /= self.kernel.divisor(self.entries[entry].len(), *len);
            }
        }
        scored
    }
}
