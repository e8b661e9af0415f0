//! The common form to which every scoring is converted: a finite-state model with additive costs.

use std::sync::Arc;

use dvhmm::engine::PathWeights;
use edit_core::Symbol;
use edit_core::engine::Costs;

use crate::error::Error;

/// A pair HMM with costs in place of probabilities.
///
/// Each state emits a fixed number of truth symbols, which come from the word, and a fixed number of
/// observed symbols, which come from the text. The cost of a path is the sum of its transition and
/// emission costs, added from left to right. An impossible transition or emission costs infinity.
pub(crate) trait CostModel: Send + Sync {
    /// Returns the numbers of truth and observed symbols that each state emits.
    fn emission_lengths(&self) -> &[(usize, usize)];

    /// Returns the cost of a transition. The index after the last state means the start state when it
    /// is `from`, and the end state when it is `to`.
    fn transition(&self, from: usize, to: usize) -> f64;

    /// Returns the cost for `state` to emit `truth` together with `observed`.
    fn emission(&self, state: usize, truth: &[Symbol], observed: &[Symbol]) -> f64;

    /// Returns a lower bound on the cost for `state` to emit `truth` together with any observed symbols
    /// other than `truth` itself. It is exact for a state that emits no observed symbols.
    fn min_error_cost(&self, state: usize, truth: &[Symbol]) -> f64;
}

impl CostModel for PathWeights {
    fn emission_lengths(&self) -> &[(usize, usize)] {
        &self.shapes
    }

    fn transition(&self, from: usize, to: usize) -> f64 {
        -PathWeights::transition(self, from, to).ln()
    }

    fn emission(&self, state: usize, truth: &[Symbol], observed: &[Symbol]) -> f64 {
        -self.weight(state, truth, observed).ln()
    }

    fn min_error_cost(&self, state: usize, truth: &[Symbol]) -> f64 {
        -self.likeliest_error(state, truth).ln()
    }
}

/// A cost table as a [`CostModel`]. It has one state for each pair of lengths that the table's edits
/// have, and all transitions are free.
pub(crate) struct TableModel {
    costs: Arc<Costs>,
    emission_lengths: Vec<(usize, usize)>,
    /// The cost of transposing two adjacent symbols, which the state with lengths (2, 2) emits.
    transposition: f64,
}

impl TableModel {
    /// Fails if the table has full Damerau transpositions, which have no fixed length.
    pub fn new(costs: Arc<Costs>) -> Result<Self, Error> {
        let transposition = costs.adjacent_swap().ok_or(Error::Unsupported(
            "with full Damerau transpositions: allow only adjacent transpositions (OSA)",
        ))?;
        let mut emission_lengths: Vec<_> =
            costs.shapes().chain(transposition.is_finite().then_some((2, 2))).collect();
        emission_lengths.sort_unstable();
        emission_lengths.dedup();
        Ok(Self { costs, emission_lengths, transposition })
    }
}

impl CostModel for TableModel {
    fn emission_lengths(&self) -> &[(usize, usize)] {
        &self.emission_lengths
    }

    fn transition(&self, _: usize, _: usize) -> f64 {
        0.0
    }

    fn emission(&self, _: usize, truth: &[Symbol], observed: &[Symbol]) -> f64 {
        let listed = self.costs.edit(truth, observed).unwrap_or(f64::INFINITY);
        match (truth, observed) {
            ([a, b], [c, d]) if (a, b) == (d, c) && a != b => listed.min(self.transposition),
            _ => listed,
        }
    }

    fn min_error_cost(&self, state: usize, truth: &[Symbol]) -> f64 {
        let lengths = self.emission_lengths[state];
        let listed = self.costs.cheapest_error(truth, lengths.1);
        if lengths == (2, 2) { listed.min(self.transposition) } else { listed }
    }
}
