//! The public face of the distances that count edits.

use std::borrow::Cow;

use super::kernel::{Counting, limit};
use super::{Scaled, reference};
use crate::engine::{Kernel, Scan};
use crate::{Alphabet, AsText, Find, Metric, Text, Unit};

/// A distance that counts edits. The variants are also exported by their own names.
///
/// [`levenshtein`](crate::levenshtein) and its siblings give the plain count. As a [`Metric`], each
/// has cutoffs, scripts, dictionaries and matrices, and through [`Find`] it searches a text.
///
/// ```
/// use edit_core::{Damerau, Levenshtein, Metric, Osa, Unit};
///
/// assert_eq!(Levenshtein.distance_within("kitten", "sitting", 2.0), None);
/// assert_eq!(Osa.distance("ca", "abc"), Some(3.0));
/// assert_eq!(Damerau.distance("ca", "abc"), Some(2.0));
/// assert_eq!(Levenshtein.by(Unit::Word).distance("to be or not", "to he or"), Some(2.0));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "lowercase"))]
#[non_exhaustive]
pub enum Classic {
    /// Insertions, deletions and substitutions.
    #[default]
    Levenshtein,
    /// Optimal string alignment: those, and swaps of two neighbours that are not edited again.
    Osa,
    /// Full Damerau–Levenshtein: swapped symbols may have insertions or deletions between them.
    Damerau,
    /// Insertions and deletions.
    Indel,
    /// The symbols of the longer text that are outside a longest common subsequence. The matches of
    /// a script are that subsequence, and its gaps in the shorter text are free.
    Lcs,
    /// Substitutions. Texts of different lengths have no distance.
    Hamming,
}

impl Classic {
    /// The same distance over graphemes or words, in place of characters.
    pub fn by(self, unit: Unit) -> By<Self> {
        By { metric: self, unit }
    }

    /// The distance as a share of the greatest that it could be: the length of the longer text, or
    /// for [`Indel`](Self::Indel) that of both.
    pub fn scaled(self) -> Scaled {
        Scaled::new(self)
    }

    /// From 1, for equal texts, down to 0: what is left of the [`scaled`](Self::scaled) distance.
    /// A pair with no distance has 0.
    ///
    /// ```
    /// assert_eq!(edit_core::Levenshtein.similarity("Smith", "Smyth"), 0.8);
    /// ```
    pub fn similarity<A: AsText>(self, truth: A, observed: impl AsText<Text = A::Text>) -> f64 {
        let (truth, observed) = (truth.as_text(), observed.as_text());
        let count = self.count_texts(truth, observed, usize::MAX);
        self.share_left(count, truth.count_symbols(), observed.count_symbols())
    }

    /// [`Metric::distance`] by the textbook recurrence, with a full table: slow, and plain enough
    /// to check the fast paths against.
    #[doc(hidden)]
    pub fn reference_distance<A: AsText>(
        self,
        truth: A,
        observed: impl AsText<Text = A::Text>,
    ) -> Option<f64> {
        let [truth, observed] = Alphabet::default().encode([truth.as_text(), observed.as_text()]);
        reference::distance(self, &truth, &observed).map(|count| count as f64)
    }

    /// The greatest distance for these lengths, or 1 if that is 0.
    #[inline]
    pub(super) fn greatest(self, n: usize, m: usize) -> usize {
        if self == Self::Indel { n + m } else { n.max(m) }.max(1)
    }

    fn share_left(self, count: Option<usize>, n: usize, m: usize) -> f64 {
        let greatest = self.greatest(n, m);
        count.map_or(0.0, |count| (greatest - count) as f64 / greatest as f64)
    }

    fn counting(self) -> &'static Counting {
        macro_rules! each {
            ($($name:ident),*) => {
                match self {
                    $(Self::$name => &Counting { classic: Self::$name, scaled: false },)*
                }
            };
        }
        each!(Levenshtein, Osa, Damerau, Indel, Lcs, Hamming)
    }
}

impl<S: Text + ?Sized> Metric<S> for Classic {
    fn symbols(&self) -> Cow<'_, Alphabet<S>> {
        Cow::Owned(Alphabet::default())
    }

    fn kernel(&self) -> &dyn Kernel {
        self.counting()
    }

    #[inline]
    fn score(&self, truth: &S, observed: &S, max_cost: f64) -> Option<f64> {
        self.count_texts(truth, observed, limit(max_cost)?).map(|count| count as f64)
    }
}

impl<S: Text + ?Sized> Find<S> for Classic {
    fn scan(&self) -> &dyn Scan {
        self.counting()
    }
}

/// A distance over another [`Unit`] than characters. Made by [`Classic::by`] and [`Scaled::by`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct By<M> {
    pub(super) metric: M,
    pub(super) unit: Unit,
}

impl By<Classic> {
    /// As [`Classic::scaled`].
    pub fn scaled(self) -> By<Scaled> {
        self.metric.scaled().by(self.unit)
    }

    /// As [`Classic::similarity`].
    pub fn similarity(
        self,
        truth: impl AsText<Text = str>,
        observed: impl AsText<Text = str>,
    ) -> f64 {
        let [x, y] = self.symbols().encode([truth.as_text(), observed.as_text()]);
        self.metric.share_left(self.metric.count(&x, &y, usize::MAX), x.len(), y.len())
    }
}

impl<M: Metric> Metric for By<M> {
    fn symbols(&self) -> Cow<'_, Alphabet> {
        Cow::Owned(Alphabet::new(self.unit))
    }

    fn kernel(&self) -> &dyn Kernel {
        self.metric.kernel()
    }
}

impl<M: Find> Find for By<M> {
    fn scan(&self) -> &dyn Scan {
        self.metric.scan()
    }
}
