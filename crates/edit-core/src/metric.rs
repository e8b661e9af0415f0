//! The interface that all distances and learned models share.

use std::borrow::Cow;

use ndarray::Array2;

use crate::engine::{Kernel, Preprocessor, widen_cutoff};
use crate::{Alphabet, AsText, Dictionary, Script, Text};

/// A way to score an observed text against its truth. Lower is closer.
///
/// Cost tables and learned models are all used through this trait. A metric in this sense need
/// not be symmetric, nor obey the triangle inequality. To choose one at run time, hold a
/// `Box<dyn Metric>`.
///
/// The trait is implemented by the crates of this workspace; what an implementation needs is
/// hidden and may change.
pub trait Metric<S: Text + ?Sized = str> {
    /// Returns the alphabet in which the kernel's symbols are numbered.
    #[doc(hidden)]
    fn symbols(&self) -> Cow<'_, Alphabet<S>>;

    /// Returns the metric on interned symbols.
    #[doc(hidden)]
    fn kernel(&self) -> &dyn Kernel;

    /// Returns the function that a dictionary applies to every text, if there is one. A metric that has
    /// one must override [`score`](Self::score) to apply it too, and has no edit scripts.
    #[doc(hidden)]
    fn preprocessor(&self) -> Option<Preprocessor<S>> {
        None
    }

    /// Returns the distance if it is at most `max_cost`, with no tolerance for rounding. A metric that
    /// needs no alphabet can override this to skip the interning.
    #[doc(hidden)]
    fn score(&self, truth: &S, observed: &S, max_cost: f64) -> Option<f64> {
        let [truth, observed] = self.symbols().encode([truth, observed]);
        self.kernel().distance(&truth, &observed, max_cost)
    }

    /// Returns the cost of turning `truth` into `observed`, or `None` if that is impossible.
    fn distance(&self, truth: impl AsText<Text = S>, observed: impl AsText<Text = S>) -> Option<f64>
    where
        Self: Sized,
    {
        self.score(truth.as_text(), observed.as_text(), f64::INFINITY)
    }

    /// Returns the [`distance`](Self::distance) if it is at most `max_cost`. This is often faster.
    ///
    /// A cost that equals `max_cost` but for rounding, to one part in 10¹⁰, is kept: three edits of 0.1
    /// are within 0.3. Nothing is within a negative or NaN cutoff.
    fn distance_within(
        &self,
        truth: impl AsText<Text = S>,
        observed: impl AsText<Text = S>,
        max_cost: f64,
    ) -> Option<f64>
    where
        Self: Sized,
    {
        self.score(truth.as_text(), observed.as_text(), widen_cutoff(max_cost))
    }

    /// Returns a cheapest edit script, or `None` if there is none. A learned model's distance sums the
    /// probabilities of all scripts, so it can be lower than the cost of this one. The Jaro metrics and the
    /// token ratios never have a script.
    fn align(&self, truth: impl AsText<Text = S>, observed: impl AsText<Text = S>) -> Option<Script>
    where
        Self: Sized,
    {
        if self.preprocessor().is_some() {
            return None;
        }
        let alphabet = self.symbols();
        let texts = [truth.as_text(), observed.as_text()];
        let [truth, observed] = alphabet.encode(texts);
        let mut script = self.kernel().align(&truth, &observed)?;
        script.locate(alphabet.unit(), texts[0], texts[1]);
        Some(script)
    }

    /// Prepares `entries`, as truths, to be searched with observed queries.
    fn dictionary(&self, entries: impl IntoIterator<Item: AsText<Text = S>>) -> Dictionary<S>
    where
        Self: Sized,
    {
        Dictionary::with_preprocessor(
            self.symbols().into_owned(),
            self.preprocessor(),
            |entries| self.kernel().index(entries),
            entries,
        )
    }

    /// Returns the distance of every pair, at `[truth, observed]`. See [`Dictionary::matrix`].
    ///
    /// # Panics
    ///
    /// Panics if the matrix would take more than `isize::MAX` bytes.
    fn matrix(
        &self,
        truths: impl IntoIterator<Item: AsText<Text = S>>,
        observed: impl IntoIterator<Item: AsText<Text = S>>,
    ) -> Array2<f64>
    where
        Self: Sized,
    {
        self.dictionary(truths).matrix(observed)
    }
}

macro_rules! forward_metric {
    ($($pointer:ty),*) => {$(
        impl<S: Text + ?Sized, M: Metric<S> + ?Sized> Metric<S> for $pointer {
            fn symbols(&self) -> Cow<'_, Alphabet<S>> {
                (**self).symbols()
            }

            fn kernel(&self) -> &dyn Kernel {
                (**self).kernel()
            }

            fn preprocessor(&self) -> Option<Preprocessor<S>> {
                (**self).preprocessor()
            }

            fn score(&self, truth: &S, observed: &S, max_cost: f64) -> Option<f64> {
                (**self).score(truth, observed, max_cost)
            }
        }
    )*};
}

forward_metric!(&M, Box<M>, std::sync::Arc<M>);
