//! The expectation step (E-step): the statistics of a whole corpus, summed in parallel.
//!
//! The corpus is split into tasks by its size alone, and their sums are added in the order of the corpus.
//! Rounding therefore does not depend on the number of threads.

use std::ops::Range;

use edit_core::engine::parallel;
use edit_core::{Symbol, Text};
use transducer_em::engine::{Pairs, check_unit, too_many_symbols};
use transducer_em::{Corpus, Error, SkipReason, Skipped};

use super::counts::Counts;
use super::denominators::add_denominators;
use super::forward_backward::{ForwardBackward, Pruning};
use super::statistics::Statistics;
use crate::hmm::{Hmm, dispatch_width};
use crate::limits::MAX_SYMBOLS;
use crate::marginal;
use crate::model::Dvhmm;
use crate::objective::Objective;

/// The number of lattice cells at which a parallel task is full.
const CELLS_PER_TASK: usize = 1 << 19;

/// The number of tasks whose results are held in memory at once, unless there are more threads than this.
const TASKS_PER_BATCH: usize = 16;

/// The default of [`Pruning::min_posterior`]. It keeps the count tables sparse, and smoothing would
/// discount such small counts to zero anyway.
pub(super) const MIN_POSTERIOR: f64 = 1e-3;

/// The result of an E-step, with the training pairs and the held-out pairs summed separately.
pub(super) struct SplitCounts<T> {
    /// The sums over the training pairs, and then over the held-out pairs.
    pub parts: [T; 2],
    /// The weighted sum of `ln p(observed | truth)` over the held-out pairs, under either objective.
    pub held_out_log_likelihood: f64,
    pub skipped: Vec<Skipped>,
}

impl<T> SplitCounts<T> {
    fn new(parts: [T; 2]) -> Self {
        Self { parts, held_out_log_likelihood: 0.0, skipped: Vec::new() }
    }
}

/// The inputs that all tasks of one E-step share.
struct EStep<'a> {
    hmm: &'a Hmm,
    objective: Objective,
    pairs: &'a Pairs,
    /// Maps each symbol of the corpus's alphabet to the same symbol in the model's.
    model_symbols: Vec<Symbol>,
    pruning: Pruning,
    /// Tells from a pair's index if the pair is held out.
    is_held_out: &'a (dyn Fn(usize) -> bool + Sync),
}

/// Sums the statistics of the pairs whose indices are in `task`.
fn run_task<const N: usize>(step: &EStep, task: Range<usize>) -> SplitCounts<Statistics> {
    let hmm = step.hmm;
    let conditional = step.objective == Objective::Conditional;
    let mut sums = SplitCounts::new([(); 2].map(|()| Statistics::new(hmm.states.len())));
    let mut forward_backward = ForwardBackward::<N>::default();
    let mut truth_backward = Vec::new();
    let mut texts = [Vec::new(), Vec::new()];
    for index in task {
        let (truth, observed, weight) = step.pairs.get(index);
        if weight == 0.0 {
            sums.skipped.push(Skipped::new(index, SkipReason::ZeroWeight));
            continue;
        }
        for (text, symbols) in texts.iter_mut().zip([truth, observed]) {
            text.clear();
            text.extend(symbols.iter().map(|&symbol| step.model_symbols[symbol as usize]));
        }
        let [truth, observed] = &texts;
        let held_out = (step.is_held_out)(index);
        let statistics = &mut sums.parts[usize::from(held_out)];
        let Some(ln_pair_weight) =
            forward_backward.add_counts(hmm, (truth, observed, weight), step.pruning, statistics)
        else {
            sums.skipped.push(Skipped::new(index, SkipReason::Impossible));
            continue;
        };
        let ln_truth_weight = if conditional || held_out {
            marginal::backward_pass::<N>(hmm, truth, &mut truth_backward)
        } else {
            0.0
        };
        if conditional {
            add_denominators(hmm, truth, weight, &truth_backward, statistics);
        }
        let ln_conditional = ln_pair_weight - ln_truth_weight;
        statistics.weight += weight;
        statistics.log_likelihood +=
            weight * if conditional { ln_conditional } else { ln_pair_weight };
        if held_out {
            sums.held_out_log_likelihood += weight * ln_conditional;
        }
    }
    sums
}

/// The expectation step.
impl<S: Text + ?Sized> Dvhmm<S> {
    /// Returns the expected counts of `corpus` under this model, and the pairs that were skipped.
    ///
    /// It runs in parallel. Its working memory grows with the number of distinct emissions, not with the
    /// number of pairs. It makes the two approximations that [`Trainer::exact`](crate::Trainer::exact)
    /// describes.
    ///
    /// # Errors
    ///
    /// - [`Error::UnitMismatch`] if the corpus and the model split text into different units.
    /// - [`Error::TooManySymbols`] if together they have more than [`MAX_SYMBOLS`] symbols.
    pub fn expected_counts(&self, corpus: &Corpus<S>) -> Result<(Counts<S>, Vec<Skipped>), Error> {
        let pruning = Pruning { banded: true, min_posterior: MIN_POSTERIOR };
        let SplitCounts { parts: [counts, _], skipped, .. } =
            self.split_counts(corpus, pruning, &|_| false)?;
        Ok((counts, skipped))
    }

    /// Runs the E-step, and sums separately the pairs whose index satisfies `is_held_out`.
    pub(super) fn split_counts(
        &self,
        corpus: &Corpus<S>,
        pruning: Pruning,
        is_held_out: &(dyn Fn(usize) -> bool + Sync),
    ) -> Result<SplitCounts<Counts<S>>, Error> {
        check_unit(self.alphabet().unit(), corpus.alphabet().unit())?;
        let mut alphabet = self.alphabet().clone();
        let model_symbols =
            corpus.alphabet().iter().map(|symbol| alphabet.insert(symbol)).collect();
        too_many_symbols(alphabet.len(), MAX_SYMBOLS)?;
        let hmm = self.hmm();
        let objective = self.objective;
        let states = &self.topology.states;
        let pairs = &corpus.pairs;
        let step = EStep { hmm, objective, pairs, model_symbols, pruning, is_held_out };

        let mut total = SplitCounts::new(
            [alphabet.clone(), alphabet].map(|alphabet| Counts::new(alphabet, states, objective)),
        );
        let mut tasks = pairs.tasks(CELLS_PER_TASK).peekable();
        while tasks.peek().is_some() {
            let batch_size = TASKS_PER_BATCH.max(parallel::threads());
            let batch: Vec<_> = tasks.by_ref().take(batch_size).collect();
            let run = |task: usize| dispatch_width!(hmm, run_task(&step, batch[task].clone()));
            for sums in parallel::map(batch.len(), run) {
                for (counts, statistics) in total.parts.iter_mut().zip(sums.parts) {
                    if counts.weight() == 0.0 {
                        counts.statistics = statistics;
                    } else {
                        counts.statistics.add(&statistics, states, |gram, _| gram);
                    }
                }
                total.held_out_log_likelihood += sums.held_out_log_likelihood;
                total.skipped.extend(sums.skipped);
            }
        }
        Ok(total)
    }
}
