//! The options of training, the held-out split, and the calls that start the EM loop.

use std::fmt;
use std::ops::ControlFlow;

use edit_core::{Alphabet, Text};
use transducer_em::engine::{Em, Expectation, check_amount, invalid_option};
use transducer_em::{Corpus, Error, Pair, Pass, Report};

use super::counts::Counts;
use super::e_step::{MIN_POSTERIOR, SplitCounts};
use super::forward_backward::Pruning;
use super::smoothing::DEFAULT_SMOOTHING;
use crate::model::Dvhmm;
use crate::objective::Objective;
use crate::topology::Topology;

/// The smallest useful held-out set. If it would have fewer pairs, none are held out.
const MIN_HELD_OUT_PAIRS: f64 = 50.0;

/// The corpus is cut into this many equal blocks, and the end of each block is held out. Adjacent pairs
/// often come from the same page or word, so scattered single pairs would not reveal overfitting.
const HELD_OUT_BLOCKS: usize = 5;

/// Training.
impl<S: Text + ?Sized> Dvhmm<S> {
    /// Learns a model from `(truth, observed)` pairs, with the default states and options.
    ///
    /// # Errors
    ///
    /// Returns the errors of [`Corpus::from_pairs`] and of [`Trainer::train`].
    pub fn train(pairs: impl IntoIterator<Item: Pair<Text = S>>) -> Result<Self, Error> {
        Ok(Self::trainer().train(&Corpus::from_pairs(pairs)?)?.0)
    }

    /// Returns a [`Trainer`], which takes options and reports on each pass.
    pub fn trainer<'a>() -> Trainer<'a, S> {
        Trainer {
            em: Em { max_passes: 15, tolerance: 1e-3, ..Em::default() },
            topology: Topology::default(),
            objective: Objective::default(),
            smoothing: DEFAULT_SMOOTHING,
            held_out: 0.1,
            exact: false,
            initial_model: None,
        }
    }
}

/// Trains a [`Dvhmm`] by expectation-maximisation. Made by [`Dvhmm::trainer`].
///
/// ```
/// use dvhmm::{Corpus, Dvhmm, Metric, Objective, Topology};
///
/// // The paper's DVHMM6, trained and scored as in the paper.
/// let corpus = Corpus::from_pairs([("corn", "com", 5.0), ("corn", "corn", 20.0)])?;
/// let mut trainer = Dvhmm::trainer().topology(Topology::dvhmm6()).objective(Objective::Joint);
/// let (model, report) = trainer.train(&corpus)?;
/// assert!(report.skipped.is_empty());
/// assert!(model.takasu().distance("corn", "com") < model.takasu().distance("corn", "cor"));
/// # Ok::<(), dvhmm::Error>(())
/// ```
#[must_use]
pub struct Trainer<'a, S: Text + ?Sized = str> {
    em: Em<'a>,
    topology: Topology,
    objective: Objective,
    smoothing: f64,
    held_out: f64,
    exact: bool,
    initial_model: Option<Dvhmm<S>>,
}

impl<'a, S: Text + ?Sized> Trainer<'a, S> {
    /// Sets the states and the allowed transitions. The default is [`Topology::default`].
    pub fn topology(self, topology: Topology) -> Self {
        Self { topology, ..self }
    }

    /// Sets the likelihood to maximise. The default is [`Objective::Conditional`].
    pub fn objective(self, objective: Objective) -> Self {
        Self { objective, ..self }
    }

    /// Sets the strength of smoothing, which moves probability from rare emissions to unseen errors of the
    /// same kind. The default is [`DEFAULT_SMOOTHING`], which subtracts 0.7 from the expected count of
    /// each emission. An emission with a lower count than that gets no weight of its own.
    ///
    /// With 0, training gives the maximum-likelihood estimate, and a pair that needs an unseen emission
    /// is impossible. If training is also joint and [`exact`](Self::exact), no pass lowers the likelihood.
    pub fn smoothing(self, smoothing: f64) -> Self {
        Self { smoothing, ..self }
    }

    /// Sets the fraction of the pairs that is held out for early stopping, from 0 to 0.5. The default
    /// is 0.1.
    ///
    /// Training stops when `p(observed | truth)` of the held-out pairs stops rising, and the last pass
    /// learns from them too. They are taken in five contiguous blocks. None are held out if there would
    /// be fewer than 50, or if smoothing is 0.
    pub fn held_out(self, held_out: f64) -> Self {
        Self { held_out, ..self }
    }

    /// If `exact` is true, training counts every path. The default is `false`, which makes two
    /// approximations:
    ///
    /// - A pair whose texts both have over 20 symbols is counted in a band around its Levenshtein
    ///   alignment. The band is widened until no cell on its border has a posterior probability over 0.001.
    /// - With smoothing, an emission is not counted at a position where its posterior is 0.001 or less.
    pub fn exact(self, exact: bool) -> Self {
        Self { exact, ..self }
    }

    /// Sets the maximum number of passes over the corpus. The default is 15: further passes fit the
    /// corpus better, but do not improve the model on other texts.
    pub fn max_passes(mut self, passes: usize) -> Self {
        self.em.max_passes = passes;
        self
    }

    /// Sets the relative change in log-likelihood at or below which training has converged. The default
    /// is 1e-3.
    pub fn tolerance(mut self, share: f64) -> Self {
        self.em.tolerance = share;
        self
    }

    /// Starts from `model` instead of [`Dvhmm::untrained`], and keeps its topology and objective. The
    /// result is fitted to the new corpus alone.
    pub fn start_from(self, model: &Dvhmm<S>) -> Self {
        Self { initial_model: Some(model.clone()), ..self }
    }

    /// Calls `callback` after each pass. If it returns [`ControlFlow::Break`], training stops and returns
    /// the model that it has reached.
    pub fn on_pass(mut self, callback: impl FnMut(&Pass) -> ControlFlow<()> + Send + 'a) -> Self {
        self.em.on_pass = Box::new(callback);
        self
    }

    /// Trains on `corpus`, in parallel. The result does not depend on the number of threads.
    ///
    /// # Errors
    ///
    /// - [`Error::InvalidOption`] if an option is out of range.
    /// - [`Error::EmptyCorpus`] if `corpus` has no pairs, and [`Error::NothingUsable`] if every pair has
    ///   weight 0 or is impossible under the model.
    /// - [`Error::TooManySymbols`] if there are more than [`MAX_SYMBOLS`](crate::MAX_SYMBOLS) symbols.
    /// - [`Error::UnitMismatch`] if the model given to [`start_from`](Self::start_from) splits text into
    ///   other units than `corpus` does.
    /// - [`Error::InvalidModel`] if a pass yields parameters that do not form a valid model.
    pub fn train(&mut self, corpus: &Corpus<S>) -> Result<(Dvhmm<S>, Report), Error> {
        // `train_by` borrows `self` mutably, so the E-step reads its options from a copy.
        let topology = self.topology.clone();
        let options = Trainer { em: Em::default(), topology, initial_model: None, ..*self };
        self.train_by(corpus.alphabet(), corpus.len(), |model| {
            options.expectation(model, corpus, 0, corpus.len())
        })
    }

    /// Runs the E-step on one `shard` of a corpus of `total_pairs` pairs. `first_pair` is the index in that
    /// corpus of the shard's first pair. Returns the counts of the training pairs and of the held-out pairs.
    ///
    /// # Errors
    ///
    /// Returns the errors of [`Dvhmm::expected_counts`].
    #[doc(hidden)]
    pub fn expectation(
        &self,
        model: &Dvhmm<S>,
        shard: &Corpus<S>,
        first_pair: usize,
        total_pairs: usize,
    ) -> Result<Expectation<[Counts<S>; 2]>, Error> {
        let total_pairs = total_pairs as f64;
        // Without smoothing, a held-out pair with any unseen emission would be impossible.
        let holds_out = self.smoothing > 0.0 && self.held_out * total_pairs >= MIN_HELD_OUT_PAIRS;
        let fraction = if holds_out { self.held_out } else { 0.0 };
        let is_held_out = |index: usize| {
            let position_in_blocks = ((first_pair + index) * HELD_OUT_BLOCKS) as f64 / total_pairs;
            position_in_blocks.fract() >= 1.0 - fraction
        };
        let min_posterior = if self.exact || self.smoothing == 0.0 { 0.0 } else { MIN_POSTERIOR };
        let pruning = Pruning { banded: !self.exact, min_posterior };
        let SplitCounts { parts, held_out_log_likelihood, skipped } =
            model.split_counts(shard, pruning, &is_held_out)?;
        let log_likelihood = parts[0].log_likelihood();
        let held_out = holds_out.then_some(held_out_log_likelihood);
        Ok(Expectation { counts: parts, log_likelihood, held_out, skipped }.from_pair(first_pair))
    }

    /// Trains as [`train`](Self::train) does, but calls `e_step` to count the corpus, which therefore need
    /// not be in memory. The corpus has `total_pairs` pairs over `alphabet`.
    ///
    /// # Errors
    ///
    /// Returns the errors of [`train`](Self::train) and of `e_step`.
    #[doc(hidden)]
    pub fn train_by(
        &mut self,
        alphabet: &Alphabet<S>,
        total_pairs: usize,
        e_step: impl Fn(&Dvhmm<S>) -> Result<Expectation<[Counts<S>; 2]>, Error>,
    ) -> Result<(Dvhmm<S>, Report), Error> {
        let smoothing = self.smoothing;
        check_amount("smoothing", smoothing)?;
        if !(0.0..=0.5).contains(&self.held_out) {
            return Err(invalid_option("held_out", self.held_out, "from 0 to 0.5"));
        }
        let m_step = |model: &Dvhmm<S>, [mut counts, held_out]: [Counts<S>; 2], is_last: bool| {
            if is_last || counts.weight() == 0.0 {
                counts.add(&held_out)?;
            }
            model.reestimated(&counts, smoothing)
        };
        let initial_model = match &self.initial_model {
            Some(model) => model.clone(),
            None => Dvhmm::untrained(&self.topology, self.objective, alphabet)?,
        };
        self.em.run(initial_model, total_pairs, e_step, m_step)
    }
}

impl<S: Text + ?Sized> fmt::Debug for Trainer<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Trainer")
            .field("topology", &self.topology)
            .field("objective", &self.objective)
            .field("smoothing", &self.smoothing)
            .finish_non_exhaustive()
    }
}
