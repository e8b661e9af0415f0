//! The settings of a constrained distance that do not depend on the type of text.

use std::sync::Arc;

use edit_core::engine::Costs;

use crate::constraints::{Constraints, Infeasible};
use crate::error::Error;
use crate::layout::Layout;

/// The costs, constraints and options that the kernels need.
#[derive(Clone, Debug)]
pub(crate) struct Settings {
    pub costs: Arc<Costs>,
    pub constraints: Constraints,
    /// True if the metric has a transposition cost.
    pub has_transpositions: bool,
    pub nearest_feasible: bool,
    pub memory_limit: usize,
}

impl Settings {
    /// Returns the constraints restricted to a truth of `n` and an observed text of `m` symbols.
    pub fn restrict_to_lengths(&self, n: usize, m: usize) -> Result<Constraints, Infeasible> {
        self.constraints.restrict_to_lengths(n, m, self.has_transpositions, self.nearest_feasible)
    }

    /// Returns the lattice layout for those lengths, or `None` if they make the constraints
    /// infeasible.
    pub fn layout(&self, n: usize, m: usize) -> Option<Layout> {
        Some(Layout::new(self.restrict_to_lengths(n, m).ok()?, n, m, false))
    }

    /// Checks that `needed` bytes are within the memory limit. The two lengths are for the message.
    pub fn check_memory(&self, truth: usize, observed: usize, needed: usize) -> Result<(), Error> {
        let limit = self.memory_limit;
        if needed <= limit {
            Ok(())
        } else {
            Err(Error::TooLarge { truth, observed, needed, limit })
        }
    }
}
