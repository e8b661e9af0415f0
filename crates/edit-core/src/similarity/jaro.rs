//! The public types of the Jaro and Jaro–Winkler similarities, and their [`Kernel`].

use std::borrow::Cow;
use std::sync::Arc;

use fearless_simd::dispatch;

use super::jaro_lanes::JaroLanes;
use super::jaro_pair::Formula;
use super::reference;
use crate::engine::{Index, Kernel, LaneIndex, Strings, simd, within};
use crate::{Alphabet, AsText, By, Metric, Script, Symbol, Text, Unit};

/// Jaro's similarity (1989), which counts the symbols that two texts have at nearby positions, and how
/// many of those are out of order. It suits short texts such as names.
///
/// As a [`Metric`], its distance is 1 minus the [`similarity`](Self::similarity), and it has no edit
/// scripts. [`Scaled::cutoff`](crate::Scaled::cutoff) turns a least similarity into a cutoff.
///
/// ```
/// assert_eq!(edit_core::Jaro.similarity("abcd", "abdc"), 11.0 / 12.0);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Jaro;

/// [`Jaro`]'s similarity with Winkler's bonus (1990) for a common prefix.
///
/// If Jaro's similarity is above 0.7, each of up to four symbols of the common prefix adds a tenth of
/// what it lacks from 1.
///
/// ```
/// use edit_core::{JaroWinkler, Metric, Scaled};
///
/// let names = JaroWinkler.dictionary(["Martha", "Bertha"]);
/// let found = names.within("Marhta", Scaled::cutoff(0.9));
/// assert_eq!((found.len(), found[0].index), (1, 0));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct JaroWinkler;

macro_rules! jaro_metrics {
    ($($name:ident),*) => {$(
        impl $name {
            /// Returns the similarity, from 0 to 1. Two empty texts have similarity 1.
            pub fn similarity<A: AsText>(
                self,
                truth: A,
                observed: impl AsText<Text = A::Text>,
            ) -> f64 {
                Formula::$name.text_similarity(truth.as_text(), observed.as_text())
            }

            /// Returns the same metric over graphemes or words instead of characters.
            pub fn by(self, unit: Unit) -> By<Self> {
                By { metric: self, unit }
            }

            /// Computes the similarity from its definition. It is slow, and serves to test the fast paths.
            #[doc(hidden)]
            pub fn reference_similarity<A: AsText>(
                self,
                truth: A,
                observed: impl AsText<Text = A::Text>,
            ) -> f64 {
                let [x, y] = Alphabet::default().encode([truth.as_text(), observed.as_text()]);
                reference::jaro(&x, &y, Formula::$name == Formula::JaroWinkler)
            }
        }

        impl<S: Text + ?Sized> Metric<S> for $name {
            fn symbols(&self) -> Cow<'_, Alphabet<S>> {
                Cow::Owned(Alphabet::default())
            }

            fn kernel(&self) -> &dyn Kernel {
                &Formula::$name
            }

            #[inline]
            fn score(&self, truth: &S, observed: &S, max_cost: f64) -> Option<f64> {
                within(1.0 - Formula::$name.text_similarity(truth, observed), max_cost)
            }
        }
    )*};
}

jaro_metrics!(Jaro, JaroWinkler);

impl Kernel for Formula {
    fn distance(&self, truth: &[Symbol], observed: &[Symbol], max_cost: f64) -> Option<f64> {
        within(1.0 - self.similarity(truth, observed), max_cost)
    }

    fn align(&self, _: &[Symbol], _: &[Symbol]) -> Option<Script> {
        None
    }

    fn index(&self, entries: &Arc<Strings>) -> Box<dyn Index> {
        dispatch!(simd::level(), simd => {
            LaneIndex::boxed(JaroLanes::new(simd, *self, entries), *self, entries)
        })
    }
}
