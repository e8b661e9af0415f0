//! The transition and emission weights of a score, for `tree-match`, which runs its own dynamic program
//! over them. This module is not part of the stable interface.

use std::sync::Arc;

use edit_core::Symbol;

use crate::gram;
use crate::hmm::Hmm;
use crate::mixture::UNIGRAM;
use crate::scorer::Scorer;

/// The factors of a path's weight, which is the product of its transitions and emissions.
///
/// States are numbered from 0. The symbols are those of the scorer's alphabet.
#[derive(Debug)]
pub struct PathWeights {
    hmm: Arc<Hmm>,
    /// For each state, the number of truth symbols and of observed symbols that it emits.
    pub shapes: Vec<(usize, usize)>,
    /// For each state, the largest probability in its unigram distribution of observed symbols.
    max_unigram: Vec<f64>,
}

impl PathWeights {
    /// Returns the unnormalised weights of `scorer`. A conditional score also divides each path's weight
    /// by the total weight of the truth, and that division is not included.
    pub fn new(scorer: &Scorer) -> Self {
        let hmm = scorer.score.hmm.clone();
        let shapes = hmm.states.iter().map(|emissions| emissions.state.lengths()).collect();
        let max_unigram = (hmm.states.iter())
            .map(|emissions| emissions.observed_unigram.iter().copied().fold(0.0, f64::max))
            .collect();
        Self { hmm, shapes, max_unigram }
    }

    /// Returns the weight of a transition. The index `shapes.len()` stands for the start state as `from`,
    /// and for the final state as `to`.
    ///
    /// # Panics
    ///
    /// Panics if `from` or `to` is greater than `shapes.len()`.
    pub fn transition(&self, from: usize, to: usize) -> f64 {
        self.hmm.transitions[[from, to]]
    }

    /// Returns the weight with which `state` emits the truth symbols `from` together with the observed
    /// symbols `to`. Their lengths must be `shapes[state]`.
    ///
    /// # Panics
    ///
    /// Panics if there is no such state, or if `to` is longer than [`MAX_LENGTH`](crate::MAX_LENGTH).
    pub fn weight(&self, state: usize, from: &[Symbol], to: &[Symbol]) -> f64 {
        self.hmm.states[state].weight(from, to)
    }

    /// Returns an upper bound on [`weight(state, from, to)`](Self::weight) over every `to` that differs
    /// from `from`.
    ///
    /// # Panics
    ///
    /// Panics if there is no such state.
    pub fn likeliest_error(&self, state: usize, from: &[Symbol]) -> f64 {
        let emissions = &self.hmm.states[state];
        let (truth_len, observed_len) = self.shapes[state];
        let (backoff, row) = emissions.lookup(from);
        // Bounds the base probability of any one symbol at an observed position. In a `(1, 1)` state a
        // copy of the truth symbol is not an error, so it is left out.
        let max_symbol_probability = |position: usize| {
            let max_drawn = emissions.mixtures[position][UNIGRAM] * self.max_unigram[state];
            from.iter()
                .filter(|_| (truth_len, observed_len) != (1, 1))
                .map(|&copied| emissions.mixture_terms(from, position, copied).iter().sum())
                .fold(max_drawn, f64::max)
        };
        let max_unlisted = backoff * (0..observed_len).map(max_symbol_probability).product::<f64>();
        row.iter()
            .flat_map(|row| &row.listed)
            .filter(|listed| truth_len != observed_len || listed.to != gram::pack(from))
            .map(|listed| {
                let to = gram::unpack(listed.to, observed_len);
                listed.weight + backoff * emissions.base_probability(from, to)
            })
            .fold(max_unlisted, f64::max)
    }
}
