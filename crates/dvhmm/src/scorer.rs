//! The public [`Scorer`], which joins pair scoring and dictionary search into a [`Metric`].

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use edit_core::engine::{Index, Kernel, Strings, within};
use edit_core::{Alphabet, AsText, Dictionary, Metric, Script, Symbol, Text};
use transducer_em::Error;
use transducer_em::engine::{check_frequencies, invalid_option};

use crate::emissions::Observed;
use crate::score::Score;
use crate::{reference, search};

impl Kernel for Score {
    fn distance(&self, truth: &[Symbol], observed: &[Symbol], max_cost: f64) -> Option<f64> {
        within(self.cost_up_to(truth, &Observed::new(observed), max_cost), max_cost)
    }

    fn align(&self, truth: &[Symbol], observed: &[Symbol]) -> Option<Script> {
        self.best_script(truth, observed)
    }

    fn index(&self, entries: &Arc<Strings>) -> Box<dyn Index> {
        search::index(self, entries, &[])
    }
}

/// A [`Dvhmm`](crate::Dvhmm) as a [`Metric`], under one of its scores. Made by
/// [`channel`](crate::Dvhmm::channel), [`joint`](crate::Dvhmm::joint) and
/// [`takasu`](crate::Dvhmm::takasu).
///
/// A distance is `-ln` of the score. It does not underflow at any length, and takes time proportional
/// to the product of the two lengths. [`Metric::align`] always returns the best path, with one edit for
/// each state on it.
pub struct Scorer<S: Text + ?Sized = str> {
    pub(crate) alphabet: Alphabet<S>,
    pub(crate) score: Score,
}

impl<S: Text + ?Sized> Scorer<S> {
    /// Scores a pair by its single best path (the Viterbi algorithm).
    #[must_use]
    pub fn best_path(mut self) -> Self {
        self.score.viterbi = true;
        self
    }

    /// Scores a pair by the sum over all its paths (the forward algorithm).
    #[must_use]
    pub fn all_paths(mut self) -> Self {
        self.score.viterbi = false;
        self
    }

    /// Scores a pair as a piece of running text, as if a correctly read symbol stood on each side of it.
    ///
    /// A model learns how its training pairs begin and end, and lines cut from a page often lose their
    /// first or last symbols. That does not apply to a word in the middle of a line. So this replaces the
    /// transitions from the start and to the end by those of the `(1, 1)` state that is likeliest to follow
    /// itself. If the model has no `(1, 1)` state, nothing changes.
    #[must_use]
    pub fn in_text(mut self) -> Self {
        self.score.hmm = Arc::new(self.score.hmm.in_text());
        self
    }

    /// Builds a dictionary from `(entry, frequency)` pairs, with the frequencies as a prior on the entries.
    ///
    /// Each cost has `-ln(frequency / sum of all frequencies)` added to it, so an entry of frequency 0 is
    /// never found.
    ///
    /// # Errors
    ///
    /// - [`Error::InvalidFrequency`] if a frequency is not a number from 0 to 1e100.
    /// - [`Error::InvalidOption`] if there are entries and all their frequencies are 0.
    pub fn dictionary_with_frequencies<A: AsText<Text = S>>(
        &self,
        entries: impl IntoIterator<Item = (A, f64)>,
    ) -> Result<Dictionary<S>, Error> {
        let (entries, frequencies): (Vec<A>, Vec<f64>) = entries.into_iter().unzip();
        check_frequencies(&frequencies)?;
        let total: f64 = frequencies.iter().sum();
        if total == 0.0 && !entries.is_empty() {
            return Err(invalid_option("the sum of the frequencies", total, "above 0"));
        }
        let prior_costs: Vec<f64> =
            frequencies.iter().map(|frequency| (total / frequency).ln()).collect();
        let index = |entries: &Arc<Strings>| search::index(&self.score, entries, &prior_costs);
        Ok(Dictionary::new(self.alphabet.clone(), index, entries))
    }

    /// Computes [`Metric::distance`] by the paper's recurrence, in logarithms and with a full table. It is
    /// slow, but simple enough to test the fast implementation against. The two differ only by rounding.
    #[doc(hidden)]
    pub fn reference_distance(
        &self,
        truth: impl AsText<Text = S>,
        observed: impl AsText<Text = S>,
    ) -> Option<f64> {
        let [x, y] = self.alphabet.encode([truth.as_text(), observed.as_text()]);
        let ln_weight = reference::ln_weight(&self.score.hmm, &x, &y, self.score.viterbi);
        within((self.score.ln_normalizer(&x) - ln_weight).max(0.0), f64::INFINITY)
    }
}

impl<S: Text + ?Sized> Metric<S> for Scorer<S> {
    fn symbols(&self) -> Cow<'_, Alphabet<S>> {
        Cow::Borrowed(&self.alphabet)
    }

    fn kernel(&self) -> &dyn Kernel {
        &self.score
    }
}

impl<S: Text + ?Sized> Clone for Scorer<S> {
    fn clone(&self) -> Self {
        Self { alphabet: self.alphabet.clone(), score: self.score.clone() }
    }
}

impl<S: Text + ?Sized> fmt::Debug for Scorer<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scorer").field("best_path", &self.score.viterbi).finish_non_exhaustive()
    }
}
