//! The training options, and the entry points that run EM on a transducer.

use std::fmt;
use std::ops::ControlFlow;

use edit_core::{Alphabet, Text};

use crate::corpus::{Corpus, Pair};
use crate::counts::Counts;
use crate::em::{Em, Expectation};
use crate::error::{Error, check_amount};
use crate::kind::Kind;
use crate::model::Transducer;
use crate::report::{Pass, Report};

/// The default of [`Trainer::smoothing`]. It gives the best held-out likelihood, or nearly so, on
/// corpora of 100 to 50,000 pairs of OCR lines and misspellings.
pub const DEFAULT_SMOOTHING: f64 = 10.0;

/// Trains a [`Transducer`] by expectation-maximisation. Made by [`Transducer::trainer`].
///
/// ```
/// use std::ops::ControlFlow;
/// use transducer_em::{Conditional, Corpus, Stop};
///
/// let corpus = Corpus::from_pairs([("colour", "color", 5.0), ("grey", "gray", 2.0)])?;
/// let (model, report) = Conditional::trainer()
///     .smoothing(0.0) // the paper's estimate
///     .on_pass(|pass| {
///         eprintln!("pass {}: {}", pass.number, pass.log_likelihood);
///         ControlFlow::Continue(())
///     })
///     .train(&corpus)?;
/// assert_eq!(report.stop, Stop::Converged);
/// assert!(model.operation("e", "a") > 0.99);
/// # Ok::<(), transducer_em::Error>(())
/// ```
#[must_use]
pub struct Trainer<'a, K: Kind, S: Text + ?Sized = str> {
    em: Em<'a>,
    smoothing: f64,
    /// The initial model, or `None` for [`Transducer::untrained`].
    pub(crate) start: Option<Transducer<K, S>>,
}

impl<'a, K: Kind, S: Text + ?Sized> Trainer<'a, K, S> {
    /// Sets the number of pseudo-occurrences that are added for each truth symbol. They are divided
    /// among the edit operations at the average rates of the corpus. The default is
    /// [`DEFAULT_SMOOTHING`].
    ///
    /// With 0, training gives the papers' maximum-likelihood estimate. The likelihood then never
    /// decreases from one pass to the next, but a pair that needs an operation that did not occur
    /// in training has probability 0.
    pub fn smoothing(mut self, strength: f64) -> Self {
        self.smoothing = strength;
        self
    }

    /// Sets the maximum number of passes over the corpus. The default is 100.
    pub fn max_passes(mut self, passes: usize) -> Self {
        self.em.max_passes = passes;
        self
    }

    /// Stops training once the relative change in the log-likelihood between two passes is at most
    /// `tolerance`. The default is 1e-5.
    pub fn tolerance(mut self, tolerance: f64) -> Self {
        self.em.tolerance = tolerance;
        self
    }

    /// Initialises EM with `model` instead of [`Transducer::untrained`].
    ///
    /// The result is still fitted to the new corpus alone. To retain what was learned from an
    /// earlier corpus, add its [`Counts`] to the new ones.
    pub fn start_from(mut self, model: &Transducer<K, S>) -> Self {
        self.start = Some(model.clone());
        self
    }

    /// Calls `callback` after each pass. If it returns `Break`, training ends and returns the model
    /// estimated from that pass.
    pub fn on_pass(mut self, callback: impl FnMut(&Pass) -> ControlFlow<()> + Send + 'a) -> Self {
        self.em.on_pass = Box::new(callback);
        self
    }

    /// Trains on `corpus`, in parallel. The result does not depend on the number of threads.
    ///
    /// # Errors
    ///
    /// - [`Error::InvalidOption`] if `max_passes` is 0, or the smoothing or the tolerance is not
    ///   from 0 to 1e100.
    /// - [`Error::EmptyCorpus`] if there are no pairs, and [`Error::NothingUsable`] if every pair
    ///   is skipped.
    /// - [`Error::TooManySymbols`] if the corpus has more than [`MAX_SYMBOLS`](crate::MAX_SYMBOLS)
    ///   distinct symbols.
    /// - [`Error::UnitMismatch`] if the initial model and the corpus have different symbol units.
    pub fn train(&mut self, corpus: &Corpus<S>) -> Result<(Transducer<K, S>, Report), Error> {
        self.train_from(self.start.clone(), corpus)
    }

    pub(crate) fn train_from(
        &mut self,
        start: Option<Transducer<K, S>>,
        corpus: &Corpus<S>,
    ) -> Result<(Transducer<K, S>, Report), Error> {
        self.run(start, (corpus.alphabet(), corpus.len()), |model| model.expectation(corpus, 0))
    }

    /// Trains like [`train`](Self::train), with an E-step supplied by the caller, who can thus
    /// stream the corpus or distribute it.
    ///
    /// `alphabet` and `pairs` are the alphabet and the number of pairs of the whole corpus.
    /// `expect` must return the sum of [`Transducer::expectation`] over all its shards.
    ///
    /// # Errors
    ///
    /// Fails as `train` does, and passes on any error of `expect`.
    #[doc(hidden)]
    pub fn train_by(
        &mut self,
        alphabet: &Alphabet<S>,
        pairs: usize,
        expect: impl Fn(&Transducer<K, S>) -> Result<Expectation<Counts<S>>, Error>,
    ) -> Result<(Transducer<K, S>, Report), Error> {
        self.run(self.start.clone(), (alphabet, pairs), expect)
    }

    fn run(
        &mut self,
        start: Option<Transducer<K, S>>,
        (alphabet, pairs): (&Alphabet<S>, usize),
        expect: impl Fn(&Transducer<K, S>) -> Result<Expectation<Counts<S>>, Error>,
    ) -> Result<(Transducer<K, S>, Report), Error> {
        let smoothing = self.smoothing;
        check_amount("smoothing", smoothing)?;
        let start = match start {
            None => Transducer::untrained(alphabet)?,
            Some(start) if smoothing > 0.0 => start.without_zero_probabilities()?,
            Some(start) => start,
        };
        self.em
            .run(start, pairs, expect, |_, counts, _| Transducer::from_counts(&counts, smoothing))
    }
}

/// Training.
impl<K: Kind, S: Text + ?Sized> Transducer<K, S> {
    /// Trains a model on `(truth, observed)` pairs, with the default options.
    ///
    /// # Errors
    ///
    /// Returns [`Error::InvalidWeight`] if a weight is negative, NaN or above 1e100,
    /// [`Error::EmptyCorpus`] if there are no pairs, [`Error::NothingUsable`] if every weight is 0,
    /// and [`Error::TooManySymbols`] for more than [`MAX_SYMBOLS`](crate::MAX_SYMBOLS) distinct
    /// symbols.
    pub fn train(pairs: impl IntoIterator<Item: Pair<Text = S>>) -> Result<Self, Error> {
        Ok(Self::trainer().train(&Corpus::from_pairs(pairs)?)?.0)
    }

    /// Returns a [`Trainer`], which has the training options and also returns a [`Report`].
    pub fn trainer<'a>() -> Trainer<'a, K, S> {
        Trainer { em: Em::default(), smoothing: DEFAULT_SMOOTHING, start: None }
    }

    /// Runs the E-step on one shard of a corpus, for [`Trainer::train_by`]. `first` is the corpus
    /// index of the shard's first pair, so that skipped pairs are reported by their corpus index.
    ///
    /// # Errors
    ///
    /// Fails as [`expected_counts`](Self::expected_counts) does.
    #[doc(hidden)]
    pub fn expectation(
        &self,
        shard: &Corpus<S>,
        first: usize,
    ) -> Result<Expectation<Counts<S>>, Error> {
        let (counts, skipped) = self.expected_counts(shard)?;
        Ok(Expectation { log_likelihood: counts.log_likelihood, held_out: None, counts, skipped }
            .from_pair(first))
    }
}

impl<K: Kind, S: Text + ?Sized> fmt::Debug for Trainer<'_, K, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Trainer")
            .field("smoothing", &self.smoothing)
            .field("max_passes", &self.em.max_passes)
            .field("tolerance", &self.em.tolerance)
            .finish_non_exhaustive()
    }
}
