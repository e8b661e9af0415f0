//! The expectation-maximisation (EM) loop, generic over the model and its expected counts.
//!
//! **Method.** EM (Dempster, Laird and Rubin, 1977), with optional early stopping on held-out
//! pairs. The caller supplies the expectation step (E-step) and the maximisation step (M-step).
//!
//! **Complexity.** Each pass runs one E-step and one M-step.
//!
//! **Invariant.** A pass is compared with an earlier one only if both skipped the same number of
//! pairs, because a skipped pair adds nothing to the log-likelihood. Every E-step is followed by an
//! M-step, so the returned model is one update ahead of the last reported likelihood.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use crate::error::{Error, check_amount, check_positive};
use crate::report::{Pass, Report, Skipped, Stop};

type Callback<'a> = Box<dyn FnMut(&Pass) -> ControlFlow<()> + Send + 'a>;

/// The stopping criteria and the progress callback of the EM loop.
pub struct Em<'a> {
    /// The maximum number of passes.
    pub max_passes: usize,
    /// Training has converged when the relative change in the log-likelihood is at most this.
    pub tolerance: f64,
    /// Called after each E-step. Returning `Break` ends training after that pass's M-step.
    pub on_pass: Callback<'a>,
}

/// The result of an E-step over a corpus, or over one shard of it.
#[derive(Clone)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Expectation<C> {
    /// The expected counts, from which the M-step estimates the next model.
    pub counts: C,
    /// The weighted sum of `ln p` over the training pairs that were counted.
    pub log_likelihood: f64,
    /// The weighted sum of `ln p` over the held-out pairs, if there are any.
    pub held_out: Option<f64>,
    /// The pairs that were skipped.
    pub skipped: Vec<Skipped>,
}

impl<C> Expectation<C> {
    /// Adds the result of a later shard of the corpus, using `add_counts` to sum the counts.
    ///
    /// # Errors
    ///
    /// Returns the error of `add_counts`, if it fails.
    pub fn add(
        &mut self,
        other: &Self,
        add_counts: impl Fn(&mut C, &C) -> Result<(), Error>,
    ) -> Result<(), Error> {
        add_counts(&mut self.counts, &other.counts)?;
        self.log_likelihood += other.log_likelihood;
        self.held_out = self.held_out.zip(other.held_out).map(|(a, b)| a + b);
        self.skipped.extend(&other.skipped);
        Ok(())
    }

    /// Converts the indices of the skipped pairs from positions in a shard to positions in the
    /// whole corpus. `first` is the corpus index of the shard's first pair.
    #[must_use]
    pub fn from_pair(mut self, first: usize) -> Self {
        for pair in &mut self.skipped {
            pair.index += first;
        }
        self
    }
}

impl Default for Em<'_> {
    fn default() -> Self {
        Self { max_passes: 100, tolerance: 1e-5, on_pass: Box::new(|_| ControlFlow::Continue(())) }
    }
}

impl Em<'_> {
    /// Runs EM from the initial `model` until a stopping criterion is met.
    ///
    /// `pairs` is the number of pairs in the corpus. `expect` is the E-step. `maximize` is the
    /// M-step: it receives the current model, the expected counts, and a flag that is true in the
    /// final pass.
    ///
    /// # Errors
    ///
    /// Returns [`Error::InvalidOption`] if `max_passes` is 0 or `tolerance` is not from 0 to 1e100,
    /// [`Error::EmptyCorpus`] if there are no pairs, and [`Error::NothingUsable`] if a pass skips
    /// every pair. Errors of `expect` and `maximize` are passed on.
    pub fn run<M, C>(
        &mut self,
        mut model: M,
        pairs: usize,
        expect: impl Fn(&M) -> Result<Expectation<C>, Error>,
        maximize: impl Fn(&M, C, bool) -> Result<M, Error>,
    ) -> Result<(M, Report), Error> {
        check_positive("max_passes", self.max_passes)?;
        check_amount("tolerance", self.tolerance)?;
        let mut passes: Vec<Pass> = Vec::new();
        let mut all_skipped = BTreeMap::new();
        loop {
            let Expectation { counts, log_likelihood, held_out, skipped } = expect(&model)?;
            if skipped.len() == pairs {
                return Err(nothing_usable(&skipped));
            }
            all_skipped.extend(skipped.iter().map(|pair| (pair.index, *pair)));
            let pass =
                Pass { number: passes.len() + 1, log_likelihood, held_out, skipped: skipped.len() };
            passes.push(pass);
            let stop = match (self.on_pass)(&pass) {
                ControlFlow::Break(()) => Some(Stop::Interrupted),
                ControlFlow::Continue(()) => self.reason_to_stop(&passes),
            };
            model = maximize(&model, counts, stop.is_some())?;
            if let Some(stop) = stop {
                return Ok((
                    model,
                    Report { passes, skipped: all_skipped.into_values().collect(), stop },
                ));
            }
        }
    }

    fn reason_to_stop(&self, passes: &[Pass]) -> Option<Stop> {
        let within_tolerance = |gain: f64, now: f64| gain <= self.tolerance * now.abs();
        let converged = |before: &Pass, last: &Pass| {
            within_tolerance(
                (last.log_likelihood - before.log_likelihood).abs(),
                last.log_likelihood,
            )
        };
        let stalled = |before: &Pass, last: &Pass| {
            before
                .held_out
                .zip(last.held_out)
                .is_some_and(|(then, now)| within_tolerance(now - then, now))
        };
        match passes {
            [.., a, b] if a.skipped == b.skipped && converged(a, b) => Some(Stop::Converged),
            // One pass without held-out improvement may be noise, so two in a row are required.
            [.., a, b, c] if a.skipped == c.skipped && stalled(a, b) && stalled(b, c) => {
                Some(Stop::HeldOut)
            }
            _ => (passes.len() == self.max_passes).then_some(Stop::MaxPasses),
        }
    }
}

/// Returns the error for an input in which every pair was skipped. `skipped` lists them all.
pub(crate) fn nothing_usable(skipped: &[Skipped]) -> Error {
    match skipped.first() {
        Some(first) => Error::NothingUsable { pairs: skipped.len(), reason: first.reason },
        None => Error::EmptyCorpus,
    }
}
