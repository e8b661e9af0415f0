//! The ways to turn a model into a distance.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use edit_core::engine::{Index, Kernel, Strings, Traceback, within};
use edit_core::{Alphabet, AsText, Dictionary, EditKind, Metric, Script, Symbol, Text};
use transducer_em::engine::{check_frequencies, invalid_option};

use crate::emissions::Observed;
use crate::machine::{Machine, by_width};
use crate::{Error, lattice, marginal, reference, search};

/// A score on interned symbols. Cloning it is cheap.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Score {
    pub machine: Arc<Machine>,
    /// Whether a weight is divided by that of its truth.
    pub given_truth: bool,
    /// Whether only the best path counts.
    pub best: bool,
}

impl Score {
    /// What is added to `-ln` of a pair's weight. Infinite for a truth that the model cannot emit.
    pub fn offset(&self, truth: &[Symbol]) -> f64 {
        if self.given_truth { offset_of(marginal::ln_weight(&self.machine, truth)) } else { 0.0 }
    }

    pub fn cost(&self, truth: &[Symbol], observed: &Observed, offset: f64) -> f64 {
        (offset - lattice::ln_weight(&self.machine, truth, observed, self.best)).max(0.0)
    }

    /// For each state of `path`, and then for the end, `ln` of what it is divided by. These add up
    /// to `ln W(x)`, and make each step's cost that of its probability, given the whole truth.
    fn divisors<const N: usize>(&self, truth: &[Symbol], path: &[usize]) -> Vec<f64> {
        let mut rests = Vec::new();
        let (mut at, mut before) = (0, marginal::rests::<N>(&self.machine, truth, &mut rests));
        let mut divisors = Vec::with_capacity(path.len() + 1);
        for &state in path {
            at += self.machine.states[state].state.truth;
            let after = rests[at].ln_left(state);
            divisors.push(std::mem::replace(&mut before, after) - after);
        }
        divisors.push(before);
        divisors
    }
}

pub(crate) fn offset_of(ln_weight: f64) -> f64 {
    if ln_weight == f64::NEG_INFINITY { f64::INFINITY } else { ln_weight }
}

impl Kernel for Score {
    fn distance(&self, truth: &[Symbol], observed: &[Symbol], max_cost: f64) -> Option<f64> {
        within(self.cost(truth, &Observed::new(observed), self.offset(truth)), max_cost)
    }

    fn align(&self, truth: &[Symbol], observed: &[Symbol]) -> Option<Script> {
        fn divisors<const N: usize>(score: &Score, truth: &[Symbol], path: &[usize]) -> Vec<f64> {
            score.divisors::<N>(truth, path)
        }
        let (machine, edge) = (&*self.machine, self.machine.edge());
        let path = lattice::best_path(machine, truth, &Observed::new(observed))?;
        let divisors = match self.given_truth {
            true => by_width!(machine, divisors(self, truth, &path)),
            false => vec![0.0; path.len() + 1],
        };
        let cost = |step: usize, emission: f64| {
            let [from, to] =
                [step.wrapping_sub(1), step].map(|at| path.get(at).copied().unwrap_or(edge));
            (divisors[step] - (machine.transitions[[from, to]] * emission).ln()).max(0.0)
        };
        let mut script = Traceback::new(truth.len(), observed.len());
        for (step, emissions) in path.iter().map(|&state| &machine.states[state]).enumerate().rev()
        {
            let (up, left) = emissions.state.lengths();
            let (from, to) =
                (&truth[script.i - up..script.i], &observed[script.j - left..script.j]);
            let kind = match (from, to) {
                ([], [_]) => EditKind::Insert,
                ([_], []) => EditKind::Delete,
                ([a], [b]) if a == b => EditKind::Match,
                ([_], [_]) => EditKind::Substitute,
                ([a, b], [c, d]) if (a, b) == (d, c) && a != b => EditKind::Transpose,
                _ => EditKind::Replace,
            };
            script.step(kind, up, left, cost(step, emissions.weight(from, to)));
        }
        Some(script.finish(cost(path.len(), 1.0)))
    }

    fn index(&self, entries: &Arc<Strings>) -> Box<dyn Index> {
        search::index(self, entries, &[])
    }
}

/// A [`Dvhmm`](crate::Dvhmm) as a [`Metric`], under one of its scores. Made by
/// [`channel`](crate::Dvhmm::channel), [`joint`](crate::Dvhmm::joint) and
/// [`takasu`](crate::Dvhmm::takasu).
///
/// A distance is `-ln` of the score. It holds at any length without underflow, and takes time in
/// proportion to the product of the two lengths. [`Metric::align`] always gives the best path, with
/// one edit for each state.
pub struct Scorer<S: Text + ?Sized = str> {
    pub(crate) alphabet: Alphabet<S>,
    pub(crate) score: Score,
}

impl<S: Text + ?Sized> Scorer<S> {
    /// Scores the single best path (Viterbi).
    #[must_use]
    pub fn best_path(mut self) -> Self {
        self.score.best = true;
        self
    }

    /// Scores the sum over all paths.
    #[must_use]
    pub fn all_paths(mut self) -> Self {
        self.score.best = false;
        self
    }

    /// Scores a pair as a piece of running text, with a symbol read correctly on each side of it.
    ///
    /// A model learns how its pairs begin and end, and those cut from pages often lose their edges.
    /// That says nothing of a word in the middle of a line. The state that stands for the text around
    /// is the one of lengths `(1, 1)` that is likeliest to follow itself; with none, nothing changes.
    #[must_use]
    pub fn in_text(mut self) -> Self {
        self.score.machine = Arc::new(self.score.machine.in_text());
        self
    }

    /// A dictionary of `(entry, frequency)` in which common entries are favoured. Each cost has
    /// `-ln` of the entry's share of all the frequencies added to it, so one of frequency 0 is never
    /// found. A negative, infinite or NaN frequency is an error.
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
        let priors: Vec<f64> =
            frequencies.iter().map(|frequency| (total / frequency).ln()).collect();
        let index = |entries: &Arc<Strings>| search::index(&self.score, entries, &priors);
        Ok(Dictionary::new(self.alphabet.clone(), index, entries))
    }

    /// [`Metric::distance`] by the paper's recurrence, in logarithms and with a full table: slow,
    /// and plain enough to check the fast paths against. The two differ by rounding.
    #[doc(hidden)]
    pub fn reference_distance(
        &self,
        truth: impl AsText<Text = S>,
        observed: impl AsText<Text = S>,
    ) -> Option<f64> {
        let [x, y] = self.alphabet.encode([truth.as_text(), observed.as_text()]);
        let ln_weight = reference::ln_weight(&self.score.machine, &x, &y, self.score.best);
        within((self.score.offset(&x) - ln_weight).max(0.0), f64::INFINITY)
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
        f.debug_struct("Scorer").field("best_path", &self.score.best).finish_non_exhaustive()
    }
}
