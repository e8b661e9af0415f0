//! A model with its memory taken out: one probability for each edit, whatever came before it.

use std::borrow::Borrow;
use std::collections::BTreeMap;

use edit_core::{CostTable, Symbol, Text};

use crate::machine::Machine;
use crate::{Dvhmm, gram};

/// Up to this many symbols, an exported table lists every substitution.
const MOST_SQUARED: usize = 300;

/// An error that a model has learned.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Confusion<T = String> {
    /// The truth, which is empty for an insertion.
    pub from: T,
    /// How it is observed.
    pub to: T,
    /// About how often `from` is observed so. For an insertion, how often it happens at one place.
    pub probability: f64,
    /// How often it is expected to have happened in training, or 0 for a model made by hand.
    pub count: f64,
}

type Sides = (Vec<Symbol>, Vec<Symbol>);

struct Memoryless<'a> {
    machine: &'a Machine,
    /// How much of a long walk each state takes.
    shares: Vec<f64>,
}

impl<'a> Memoryless<'a> {
    fn new(machine: &'a Machine) -> Self {
        let edge = machine.edge();
        // The end leads to the start again. Staying put half of the time evens out any cycle.
        let step = |shares: Vec<f64>, _| {
            let entered = |to: usize| {
                (0..=edge).map(|from| shares[from] * machine.transitions[[from, to]]).sum::<f64>()
            };
            (0..=edge).map(|to| (shares[to] + entered(to)) / 2.0).collect()
        };
        let start = (0..=edge).map(|state| f64::from(state == edge)).collect();
        Self { machine, shares: (0..1000).fold(start, step) }
    }

    /// The weight of reading `symbol` in any way that starts and ends with it. If no state can, its
    /// longer edits are all that it has.
    fn per_symbol(&self, symbol: Symbol) -> f64 {
        let single =
            self.machine.states.iter().zip(&self.shares).filter(|(s, _)| s.state.truth == 1);
        single.map(|(state, share)| share * state.mass(&[symbol])).sum()
    }

    fn probability(&self, from: &[Symbol], to: &[Symbol]) -> f64 {
        let states = || self.machine.states.iter().zip(&self.shares);
        let fitting = states().filter(|(s, _)| s.state.lengths() == (from.len(), to.len()));
        let weight: f64 = fitting.map(|(state, share)| share * state.weight(from, to)).sum();
        let whole = states().filter(|(s, _)| s.state.truth == from.len() && from.len() > 1);
        let whole: f64 = whole.map(|(state, share)| share * state.mass(from)).sum();
        let all = whole + from.iter().map(|&symbol| self.per_symbol(symbol)).product::<f64>();
        if weight > 0.0 { (weight / all).min(1.0) } else { 0.0 }
    }

    /// The count of each edit that some state lists.
    fn listed(&self) -> BTreeMap<Sides, f64> {
        let mut counts = BTreeMap::new();
        for state in &self.machine.states {
            let (i, j) = state.state.lengths();
            for (&from, row) in &state.rows {
                for listed in &row.listed {
                    let sides =
                        (gram::unpack(from, i).collect(), gram::unpack(listed.to, j).collect());
                    *counts.entry(sides).or_default() += listed.count;
                }
            }
        }
        counts
    }
}

impl<S: Text + ?Sized> Dvhmm<S> {
    fn text(&self, symbols: &[Symbol]) -> S::Owned {
        self.alphabet().decode(symbols).expect("a model's symbols are in its alphabet")
    }

    /// The errors that the model lists, commonest first.
    pub fn errors(&self) -> Vec<Confusion<S::Owned>> {
        let edits = Memoryless::new(self.machine());
        let confusion = |((from, to), count): (Sides, f64)| Confusion {
            probability: edits.probability(&from, &to),
            from: self.text(&from),
            to: self.text(&to),
            count,
        };
        let mut errors: Vec<_> = edits
            .listed()
            .into_iter()
            .filter(|((from, to), _)| from != to)
            .map(confusion)
            .collect();
        errors.sort_by(|a, b| {
            b.count.total_cmp(&a.count).then(b.probability.total_cmp(&a.probability))
        });
        errors
    }

    /// The model as a table for edit-core, with each edit at `-ln` of its probability.
    ///
    /// This is an approximation. A table has no memory, so it forgets that errors come in bursts.
    /// Of the longer edits it has those that the model lists, and swaps.
    pub fn cost_table(&self) -> CostTable<S> {
        let (edits, known) = (Memoryless::new(self.machine()), self.alphabet().len() as Symbol);
        let cost = |from: &[Symbol], to: &[Symbol]| -edits.probability(from, to).ln();
        let mut listed = edits.listed();
        for a in 0..known {
            let others = if known as usize <= MOST_SQUARED { 0..known } else { a..a + 1 };
            let singles =
                others.map(|b| (vec![a], vec![b])).chain([(vec![a], vec![]), (vec![], vec![a])]);
            listed.extend(singles.map(|sides| (sides, 0.0)));
        }
        let costs =
            listed.keys().map(|(from, to)| (self.text(from), self.text(to), cost(from, to)));
        let costs: Vec<_> = costs.collect();
        let (a, b) = (known, known + 1);
        let builder = CostTable::builder().unit(self.alphabet().unit());
        builder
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
