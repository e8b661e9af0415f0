//! Every scoring as states with costs: the one form that the search knows.

use std::sync::Arc;

use dvhmm::engine::PathWeights;
use edit_core::Symbol;
use edit_core::engine::Costs;

use crate::Error;

/// The cost of a path is the sum of its transitions and emissions, added from left to right.
pub(crate) trait Channel: Send + Sync {
    /// The truth and observed symbols that each state emits.
    fn shapes(&self) -> &[(usize, usize)];

    /// The number after the last state is the start as `from`, and the end as `to`.
    fn transition(&self, from: usize, to: usize) -> f64;

    fn emission(&self, state: usize, from: &[Symbol], to: &[Symbol]) -> f64;

    /// No emission of `from` is cheaper, unless it is of `from` itself.
    fn cheapest_error(&self, state: usize, from: &[Symbol]) -> f64;
}

impl Channel for PathWeights {
    fn shapes(&self) -> &[(usize, usize)] {
        &self.shapes
    }

    fn transition(&self, from: usize, to: usize) -> f64 {
        -PathWeights::transition(self, from, to).ln()
    }

    fn emission(&self, state: usize, from: &[Symbol], to: &[Symbol]) -> f64 {
        -self.weight(state, from, to).ln()
    }

    fn cheapest_error(&self, state: usize, from: &[Symbol]) -> f64 {
        -self.likeliest_error(state, from).ln()
    }
}

/// A cost table has a state for each shape of edit, and free transitions.
pub(crate) struct Table {
    costs: Arc<Costs>,
    shapes: Vec<(usize, usize)>,
    swap: f64,
}

impl Table {
    pub fn new(costs: Arc<Costs>) -> Result<Self, Error> {
        let refusal = "with full Damerau transpositions: swap only neighbours (OSA)";
        let swap = costs.adjacent_swap().ok_or(Error::Unsupported(refusal))?;
        let mut shapes: Vec<_> = costs.shapes().chain(swap.is_finite().then_some((2, 2))).collect();
        shapes.sort_unstable();
        shapes.dedup();
        Ok(Self { costs, shapes, swap })
    }
}

impl Channel for Table {
    fn shapes(&self) -> &[(usize, usize)] {
        &self.shapes
    }

    fn transition(&self, _: usize, _: usize) -> f64 {
        0.0
    }

    fn emission(&self, _: usize, from: &[Symbol], to: &[Symbol]) -> f64 {
        let listed = self.costs.edit(from, to).unwrap_or(f64::INFINITY);
        match (from, to) {
            ([a, b], [c, d]) if (a, b) == (d, c) && a != b => listed.min(self.swap),
            _ => listed,
        }
    }

    fn cheapest_error(&self, state: usize, from: &[Symbol]) -> f64 {
        let listed = self.costs.cheapest_error(from, self.shapes[state].1);
        if self.shapes[state] == (2, 2) { listed.min(self.swap) } else { listed }
    }
}
