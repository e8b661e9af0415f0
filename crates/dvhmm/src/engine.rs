//! A score taken apart, for the crates of this workspace. This is not part of the stable interface.

use std::sync::Arc;

use edit_core::Symbol;

use crate::emissions::RANDOM;
use crate::machine::Machine;
use crate::{Scorer, gram};

/// The weights that a path multiplies.
#[derive(Debug)]
pub struct PathWeights {
    machine: Arc<Machine>,
    /// The lengths of each state.
    pub shapes: Vec<(usize, usize)>,
    /// For each state, the chance of its likeliest random symbol.
    commonest: Vec<f64>,
}

impl PathWeights {
    /// Those of `scorer`, before any division by the weight of the truth.
    pub fn new(scorer: &Scorer) -> Self {
        let machine = scorer.score.machine.clone();
        let states = || machine.states.iter();
        let shapes = states().map(|emissions| emissions.state.lengths()).collect();
        let commonest = states().map(|s| s.random.iter().copied().fold(0.0, f64::max)).collect();
        Self { machine, shapes, commonest }
    }

    /// Laid out as [`Dvhmm::transitions`](crate::Dvhmm::transitions).
    pub fn transition(&self, from: usize, to: usize) -> f64 {
        self.machine.transitions[[from, to]]
    }

    /// The weight of one emission.
    pub fn weight(&self, state: usize, from: &[Symbol], to: &[Symbol]) -> f64 {
        self.machine.states[state].weight(from, to)
    }

    /// At least the weight of each emission of `from` as something else.
    pub fn likeliest_error(&self, state: usize, from: &[Symbol]) -> f64 {
        let (emissions, (i, j)) = (&self.machine.states[state], self.shapes[state]);
        let (backoff, row) = emissions.row(from);
        let best_at = |place: usize| {
            let copies = from.iter().filter(|_| (i, j) != (1, 1));
            let copies =
                copies.map(|&symbol| emissions.by_source(from, place, symbol).iter().sum());
            copies.fold(emissions.sources[place][RANDOM] * self.commonest[state], f64::max)
        };
        let listed =
            row.iter().flat_map(|row| &row.listed).filter(|l| i != j || l.to != gram::pack(from));
        let weights =
            listed.map(|l| l.weight + backoff * emissions.base(from, gram::unpack(l.to, j)));
        weights.fold(backoff * (0..j).map(best_at).product::<f64>(), f64::max)
    }
}
