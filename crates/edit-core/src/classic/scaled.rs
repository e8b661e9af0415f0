//! Unit-cost distances scaled to the range from 0 to 1.

use std::borrow::Cow;

use super::by::By;
use super::kernel::ClassicKernel;
use super::variant::Classic;
use crate::engine::Kernel;
use crate::{Alphabet, Metric, Text, Unit};

/// A [`Classic`] distance scaled to run from 0, for equal texts, to 1. It is made by [`Classic::scaled`].
///
/// It equals 1 minus the [`similarity`](Classic::similarity), so lower is closer, as for every metric.
///
/// ```
/// use edit_core::{Levenshtein, Metric, Scaled};
///
/// let names = ["Smith", "Smyth", "Schmidt"];
/// let found = Levenshtein.scaled().dictionary(names).within("Smith", Scaled::cutoff(0.8));
/// assert_eq!(found.iter().map(|hit| hit.cost).collect::<Vec<_>>(), [0.0, 0.2]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Scaled(ClassicKernel);

impl Scaled {
    pub(super) fn new(classic: Classic) -> Self {
        Self(ClassicKernel { classic, scaled: true })
    }

    /// Returns the cutoff that keeps every pair whose similarity is at least `similarity`. It is
    /// `1.0 - similarity`, plus an allowance for the rounding error of that subtraction. It serves
    /// every metric whose distance is 1 minus a similarity, such as [`JaroWinkler`](crate::JaroWinkler).
    pub fn cutoff(similarity: f64) -> f64 {
        1.0 - similarity + f64::EPSILON
    }

    /// Returns the same distance over graphemes or words instead of characters.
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
        let count_edits = |limit| self.0.classic.count_text_edits(truth, observed, limit);
        self.0.cost(truth.count_symbols(), observed.count_symbols(), max_cost, count_edits)
    }
}
