//! The public methods of [`Classic`], and its implementations of [`Metric`] and [`Find`].

use std::borrow::Cow;

use super::by::By;
use super::kernel::ClassicKernel;
use super::pair::max_edits;
use super::reference;
use super::scaled::Scaled;
use super::variant::Classic;
use crate::engine::{Kernel, Scan};
use crate::{Alphabet, AsText, Find, Metric, Text, Unit};

impl Classic {
    /// Returns the same distance over graphemes or words instead of characters.
    pub fn by(self, unit: Unit) -> By<Self> {
        By { metric: self, unit }
    }

    /// Returns this distance divided by its greatest possible value: the length of the longer text, or
    /// for [`Indel`](Self::Indel) the sum of both lengths.
    pub fn scaled(self) -> Scaled {
        Scaled::new(self)
    }

    /// Returns 1 minus the [`scaled`](Self::scaled) distance, so that equal texts have similarity 1. A
    /// pair whose distance is undefined has similarity 0.
    ///
    /// ```
    /// assert_eq!(edit_core::Levenshtein.similarity("Smith", "Smyth"), 0.8);
    /// ```
    pub fn similarity<A: AsText>(self, truth: A, observed: impl AsText<Text = A::Text>) -> f64 {
        let (truth, observed) = (truth.as_text(), observed.as_text());
        let edits = self.count_text_edits(truth, observed, usize::MAX);
        self.similarity_from_edits(edits, truth.count_symbols(), observed.count_symbols())
    }

    /// Computes [`Metric::distance`] by the textbook recurrence on a full matrix. It is slow, and serves
    /// to test the fast paths.
    #[doc(hidden)]
    pub fn reference_distance<A: AsText>(
        self,
        truth: A,
        observed: impl AsText<Text = A::Text>,
    ) -> Option<f64> {
        let [truth, observed] = Alphabet::default().encode([truth.as_text(), observed.as_text()]);
        reference::distance(self, &truth, &observed).map(|edits| edits as f64)
    }

    fn similarity_from_edits(self, edits: Option<usize>, n: usize, m: usize) -> f64 {
        let max_distance = self.max_distance(n, m);
        edits.map_or(0.0, |edits| (max_distance - edits) as f64 / max_distance as f64)
    }

    /// Returns the unscaled kernel as a constant, because [`Metric::kernel`] must return a reference.
    fn static_kernel(self) -> &'static ClassicKernel {
        macro_rules! kernel_for {
            ($($name:ident),*) => {
                match self {
                    $(Self::$name => &ClassicKernel { classic: Self::$name, scaled: false },)*
                }
            };
        }
        kernel_for!(Levenshtein, Osa, Damerau, Indel, Lcs, Hamming)
    }
}

impl<S: Text + ?Sized> Metric<S> for Classic {
    fn symbols(&self) -> Cow<'_, Alphabet<S>> {
        Cow::Owned(Alphabet::default())
    }

    fn kernel(&self) -> &dyn Kernel {
        self.static_kernel()
    }

    #[inline]
    fn score(&self, truth: &S, observed: &S, max_cost: f64) -> Option<f64> {
        self.count_text_edits(truth, observed, max_edits(max_cost)?).map(|edits| edits as f64)
    }
}

impl<S: Text + ?Sized> Find<S> for Classic {
    fn scan(&self) -> &dyn Scan {
        self.static_kernel()
    }
}

impl By<Classic> {
    /// Returns the [scaled](Classic::scaled) distance over the same unit.
    pub fn scaled(self) -> By<Scaled> {
        self.metric.scaled().by(self.unit)
    }

    /// Returns the [similarity](Classic::similarity) over this unit.
    pub fn similarity(
        self,
        truth: impl AsText<Text = str>,
        observed: impl AsText<Text = str>,
    ) -> f64 {
        let [x, y] = self.symbols().encode([truth.as_text(), observed.as_text()]);
        self.metric.similarity_from_edits(
            self.metric.count_edits(&x, &y, usize::MAX),
            x.len(),
            y.len(),
        )
    }
}
