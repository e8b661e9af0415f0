//! The expectation step over a corpus.

use std::ops::Range;

use edit_core::engine::parallel;
use edit_core::{Symbol, Text};
use transducer_em::engine::{Pairs, check_unit, too_many_symbols};

use super::counts::Tally;
use super::exposure;
use super::flow::{Flow, Shortcuts};
use crate::machine::{Machine, by_width};
use crate::{Corpus, Counts, Dvhmm, Error, MAX_SYMBOLS, Objective, SkipReason, Skipped, marginal};

/// A task takes at least this many lattice cells, and so many tasks are under way at once.
const TASK_CELLS: usize = 1 << 19;
const WAVE: usize = 16;

/// With smoothing, an emission that is less likely than this at its place is not counted. That keeps
/// the tables sparse, and such counts would be discounted to nothing anyway.
pub(super) const LEAST_COUNT: f64 = 1e-3;

/// The counts of a corpus, apart from those of its held-out pairs.
pub(super) struct Split<T> {
    pub parts: [T; 2],
    /// `ln p(observed | truth)` of the held-out pairs.
    pub held_out: f64,
    pub skipped: Vec<Skipped>,
}

struct Job<'a> {
    machine: &'a Machine,
    objective: Objective,
    pairs: &'a Pairs,
    /// The model's number for each symbol of the corpus.
    numbers: Vec<Symbol>,
    shortcuts: Shortcuts,
    held_out: &'a (dyn Fn(usize) -> bool + Sync),
}

fn count<const N: usize>(job: &Job, task: Range<usize>) -> Split<Tally> {
    let (machine, conditional) = (job.machine, job.objective == Objective::Conditional);
    let parts = [(); 2].map(|()| Tally::new(machine.edge()));
    let mut split = Split { parts, held_out: 0.0, skipped: Vec::new() };
    let (mut flow, mut rests, mut texts) =
        (Flow::<N>::default(), Vec::new(), [Vec::new(), Vec::new()]);
    for index in task {
        let ((truth, observed, weight), held_out) = (job.pairs.get(index), (job.held_out)(index));
        for (text, symbols) in texts.iter_mut().zip([truth, observed]) {
            text.clear();
            text.extend(symbols.iter().map(|&symbol| job.numbers[symbol as usize]));
        }
        let ([truth, observed], tally) = (&texts, &mut split.parts[usize::from(held_out)]);
        if weight == 0.0 {
            split.skipped.push(Skipped::new(index, SkipReason::ZeroWeight));
            continue;
        }
        let Some(of_pair) = flow.count(machine, (truth, observed, weight), job.shortcuts, tally)
        else {
            split.skipped.push(Skipped::new(index, SkipReason::Impossible));
            continue;
        };
        let of_truth = if conditional || held_out {
            marginal::rests::<N>(machine, truth, &mut rests)
        } else {
            0.0
        };
        if conditional {
            exposure::count(machine, truth, weight, &rests, tally);
        }
        tally.weight += weight;
        tally.log_likelihood += weight * if conditional { of_pair - of_truth } else { of_pair };
        split.held_out += if held_out { weight * (of_pair - of_truth) } else { 0.0 };
    }
    split
}

impl<S: Text + ?Sized> Dvhmm<S> {
    /// The expectation step: the counts of `corpus` under this model, and the pairs left out.
    ///
    /// It runs in parallel. Its working memory grows with the number of distinct emissions, not of
    /// pairs. It takes the shortcuts that [`Trainer::exact`](crate::Trainer::exact) describes.
    pub fn expected_counts(&self, corpus: &Corpus<S>) -> Result<(Counts<S>, Vec<Skipped>), Error> {
        let shortcuts = Shortcuts { corridor: true, least: LEAST_COUNT };
        let Split { parts: [counts, _], skipped, .. } =
            self.split_counts(corpus, shortcuts, &|_| false)?;
        Ok((counts, skipped))
    }

    pub(super) fn split_counts(
        &self,
        corpus: &Corpus<S>,
        shortcuts: Shortcuts,
        held_out: &(dyn Fn(usize) -> bool + Sync),
    ) -> Result<Split<Counts<S>>, Error> {
        check_unit(self.alphabet().unit(), corpus.alphabet().unit())?;
        let mut alphabet = self.alphabet().clone();
        let numbers = corpus.alphabet().iter().map(|symbol| alphabet.insert(symbol)).collect();
        too_many_symbols(alphabet.len(), MAX_SYMBOLS)?;
        let (machine, objective, states) = (self.machine(), self.objective, &self.topology.states);
        let job = Job { machine, objective, pairs: &corpus.pairs, numbers, shortcuts, held_out };

        let mut tasks = corpus.pairs.tasks(TASK_CELLS).peekable();
        let parts =
            [alphabet.clone(), alphabet].map(|alphabet| Counts::new(alphabet, states, objective));
        let mut total = Split { parts, held_out: 0.0, skipped: Vec::new() };
        while tasks.peek().is_some() {
            let wave: Vec<_> = tasks.by_ref().take(WAVE.max(parallel::threads())).collect();
            for done in parallel::map(wave.len(), |task| {
                by_width!(machine, count(&job, wave[task].clone()))
            }) {
                for (total, part) in total.parts.iter_mut().zip(done.parts) {
                    match total.tally.weight {
                        0.0 => total.tally = part,
                        _ => total.tally.add(&part, states, |gram, _| gram),
                    }
                }
                total.held_out += done.held_out;
                total.skipped.extend(done.skipped);
            }
        }
        Ok(total)
    }
}
