//! A memoryless approximation of a model, for listing its errors and exporting a cost table.
//!
//! **Method.** Each state's emissions are weighted by the state's probability in the stationary distribution
//! of the transitions, which is found by power iteration. An edit's probability is its share of all the
//! ways to emit its truth side. This is an approximation, and ignores which state came before.
//!
//! **Complexity.** `O(Q²)` for each of a fixed number of iterations, then `O(Q)` look-ups for each edit, for
//! `Q` states.

use std::borrow::Borrow;
use std::collections::BTreeMap;

use edit_core::{CostTable, Symbol, Text};

use crate::gram;
use crate::hmm::Hmm;
use crate::model::Dvhmm;

/// The largest alphabet for which an exported table lists the substitution of every symbol by every other.
const MAX_DENSE_ALPHABET: usize = 300;

/// The number of power iterations for the stationary distribution.
const POWER_ITERATIONS: usize = 1000;

/// An error that a model has learned.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Confusion<T = String> {
    /// The truth side, which is empty for an insertion.
    pub from: T,
    /// The observed side, which is empty for a deletion.
    pub to: T,
    /// The approximate probability that `from` is observed as `to`. For an insertion, the approximate
    /// probability that it occurs at a given position.
    pub probability: f64,
    /// The expected number of occurrences in the training pairs, or 0 for a model that was not trained.
    pub count: f64,
}

/// The truth side and the observed side of an edit.
type Sides = (Vec<Symbol>, Vec<Symbol>);

/// A model whose transitions are replaced by their stationary distribution.
struct Memoryless<'a> {
    hmm: &'a Hmm,
    /// The stationary probability of each state, when the final state leads back to the start.
    stationary: Vec<f64>,
}

impl<'a> Memoryless<'a> {
    fn new(hmm: &'a Hmm) -> Self {
        let boundary = hmm.start_or_final_state();
        let mut distribution: Vec<f64> =
            (0..=boundary).map(|state| f64::from(state == boundary)).collect();
        for _ in 0..POWER_ITERATIONS {
            let inflow = |to: usize| -> f64 {
                (0..=boundary).map(|from| distribution[from] * hmm.transitions[[from, to]]).sum()
            };
            // This is the lazy chain, which stays in place half of the time. It has the same stationary
            // distribution, and converges even if the transitions are periodic.
            distribution = (0..=boundary).map(|to| (distribution[to] + inflow(to)) / 2.0).collect();
        }
        Self { hmm, stationary: distribution }
    }

    /// Returns the total weight of emitting `from` as the truth side of one state, with any observed side.
    fn truth_side_weight(&self, from: &[Symbol]) -> f64 {
        (self.hmm.states.iter().zip(&self.stationary))
            .filter(|(emissions, _)| emissions.state.truth == from.len())
            .map(|(emissions, probability)| probability * emissions.total_weight(from))
            .sum()
    }

    /// Returns the approximate probability that `from` is observed as `to`.
    fn probability(&self, from: &[Symbol], to: &[Symbol]) -> f64 {
        let weight: f64 = (self.hmm.states.iter().zip(&self.stationary))
            .filter(|(emissions, _)| emissions.state.lengths() == (from.len(), to.len()))
            .map(|(emissions, probability)| probability * emissions.weight(from, to))
            .sum();
        // A truth side of several symbols can be emitted by one state, or one symbol at a time.
        let by_one_state = if from.len() > 1 { self.truth_side_weight(from) } else { 0.0 };
        let by_symbols: f64 =
            from.iter().map(|&symbol| self.truth_side_weight(&[symbol])).product();
        if weight > 0.0 { (weight / (by_one_state + by_symbols)).min(1.0) } else { 0.0 }
    }

    /// Returns each edit that some state lists, with its training count summed over the states.
    fn listed_counts(&self) -> BTreeMap<Sides, f64> {
        let mut counts = BTreeMap::new();
        for emissions in &self.hmm.states {
            let (truth_len, observed_len) = emissions.state.lengths();
            for (&from, row) in &emissions.rows {
                for listed in &row.listed {
                    let from = gram::unpack(from, truth_len).collect();
                    let to = gram::unpack(listed.to, observed_len).collect();
                    *counts.entry((from, to)).or_default() += listed.count;
                }
            }
        }
        counts
    }
}

/// Inspecting what a model has learned.
impl<S: Text + ?Sized> Dvhmm<S> {
    fn decode(&self, symbols: &[Symbol]) -> S::Owned {
        self.alphabet().decode(symbols).expect("a model's symbols are in its alphabet")
    }

    /// Returns the errors that have a weight of their own in the model, most frequent first. Errors that
    /// are possible only through smoothing are not included.
    pub fn errors(&self) -> Vec<Confusion<S::Owned>> {
        let memoryless = Memoryless::new(self.hmm());
        let mut errors: Vec<_> = (memoryless.listed_counts().into_iter())
            .filter(|((from, to), _)| from != to)
            .map(|((from, to), count)| Confusion {
                probability: memoryless.probability(&from, &to),
                from: self.decode(&from),
                to: self.decode(&to),
                count,
            })
            .collect();
        errors.sort_by(|a, b| {
            b.count.total_cmp(&a.count).then(b.probability.total_cmp(&a.probability))
        });
        errors
    }

    /// Exports the model as a cost table for edit-core, in which each edit costs `-ln` of its probability.
    ///
    /// This is an approximation. A table has no states, so it cannot express that errors come in bursts.
    /// Its only edits of several symbols are transpositions and those that have a weight of their own in
    /// the model.
    #[expect(clippy::missing_panics_doc, reason = "`-ln` of a probability is always a valid cost")]
    pub fn cost_table(&self) -> CostTable<S> {
        let memoryless = Memoryless::new(self.hmm());
        let cost = |from: &[Symbol], to: &[Symbol]| -memoryless.probability(from, to).ln();
        let symbol_count = self.alphabet().len() as Symbol;
        let dense = self.alphabet().len() <= MAX_DENSE_ALPHABET;
        let mut edits = memoryless.listed_counts();
        for a in 0..symbol_count {
            let targets = if dense { 0..symbol_count } else { a..a + 1 };
            let substitutions = targets.map(|b| (vec![a], vec![b]));
            let deletion_and_insertion = [(vec![a], vec![]), (vec![], vec![a])];
            edits.extend(substitutions.chain(deletion_and_insertion).map(|sides| (sides, 0.0)));
        }
        let costs: Vec<_> = edits
            .keys()
            .map(|(from, to)| (self.decode(from), self.decode(to), cost(from, to)))
            .collect();
        // The table's default costs are the costs for two symbols outside the alphabet.
        let (a, b) = (symbol_count, symbol_count + 1);
        CostTable::builder()
            .unit(self.alphabet().unit())
            .costs(costs.iter().map(|(from, to, cost)| {
                (Borrow::<S>::borrow(from), Borrow::<S>::borrow(to), *cost)
            }))
            .insertion(cost(&[], &[a]))
            .deletion(cost(&[a], &[]))
            .substitution(cost(&[a], &[b]))
            .osa_transposition(cost(&[a, b], &[b, a]))
            .build()
            .expect("probabilities are between 0 and 1")
    }
}
