//! The builder of a constrained distance.

use std::fmt;
use std::sync::Arc;

use edit_core::{CostTable, Text};

use crate::constraints::Constraints;
use crate::error::{Error, check_non_negative};
use crate::metric::Constrained;
use crate::settings::Settings;
use crate::transposition::TranspositionCost;

/// The default of [`ConstrainedBuilder::memory_limit`], in bytes.
pub const DEFAULT_MEMORY_LIMIT: usize = 1 << 30;

/// Collects the options of a [`Constrained`] distance. Nothing is checked until
/// [`build`](Self::build).
#[must_use]
pub struct ConstrainedBuilder<S: Text + ?Sized = str>(Constrained<S>);

impl<S: Text + ?Sized> Constrained<S> {
    /// Returns a builder for a metric with the insertion, deletion and substitution `costs`.
    pub fn builder(costs: &CostTable<S>) -> ConstrainedBuilder<S> {
        let settings = Settings {
            costs: Arc::clone(costs.costs()),
            constraints: Constraints::new(),
            has_transpositions: false,
            nearest_feasible: false,
            memory_limit: DEFAULT_MEMORY_LIMIT,
        };
        let alphabet = costs.alphabet().clone();
        ConstrainedBuilder(Self { alphabet, settings, transposition: TranspositionCost::None })
    }
}

impl<S: Text + ?Sized> ConstrainedBuilder<S> {
    /// Sets the constraints on the edit counts of a script. By default there are none.
    pub fn constraints(mut self, constraints: Constraints) -> Self {
        self.0.settings.constraints = constraints;
        self
    }

    /// Allows generalized transpositions: the truth's `ab` may be observed as any `cd`, at the cost
    /// `base + weight * (substitute(a, d) + substitute(b, c))`. The paper uses a base of 1, and
    /// calls the weight `Kt`. By default there are no transpositions.
    pub fn transposition_cost(mut self, base: f64, weight: f64) -> Self {
        self.0.transposition = TranspositionCost::Formula { base, weight };
        self.0.settings.has_transpositions = true;
        self
    }

    /// Allows the truth's `[a, b]` to be observed as `[c, d]` at `cost([a, b], [c, d])`. An
    /// infinite cost forbids that transposition. If `cost` returns a negative number or NaN, the
    /// distance or search that called it returns an error.
    ///
    /// An arbitrary function has no known lower bound, so a dictionary must score every entry. That
    /// is many times slower than with [`transposition_cost`](Self::transposition_cost).
    pub fn transposition_fn(
        mut self,
        cost: impl Fn([&S; 2], [&S; 2]) -> f64 + Send + Sync + 'static,
    ) -> Self {
        self.0.transposition = TranspositionCost::Function(Arc::new(cost));
        self.0.settings.has_transpositions = true;
        self
    }

    /// Chooses what happens if the lengths of a pair make a constraint impossible to meet. With
    /// `false`, the default, the pair has no distance. With `true`, the constraint is relaxed to
    /// the nearest feasible counts, as in the paper's recogniser.
    ///
    /// Constraints are relaxed one at a time, in the order of [`Counted`](crate::Counted).
    pub fn nearest_feasible(mut self, nearest: bool) -> Self {
        self.0.settings.nearest_feasible = nearest;
        self
    }

    /// Sets the maximum size in bytes of the table for one pair, on each thread. A request that
    /// needs more fails before any work is done. The default is [`DEFAULT_MEMORY_LIMIT`].
    pub fn memory_limit(mut self, bytes: usize) -> Self {
        self.0.settings.memory_limit = bytes;
        self
    }

    /// Validates the options and returns the metric.
    ///
    /// # Errors
    ///
    /// Returns [`Error::UnsupportedTable`] if the cost table has its own transpositions or edits of
    /// several symbols. Returns [`Error::InvalidOption`] if the base or the weight of the
    /// transposition cost is negative or not finite.
    pub fn build(&self) -> Result<Constrained<S>, Error> {
        if !self.0.settings.costs.is_plain() {
            return Err(Error::UnsupportedTable);
        }
        if let TranspositionCost::Formula { base, weight } = self.0.transposition {
            check_non_negative(base, "the base cost of a transposition")?;
            check_non_negative(weight, "the weight of a transposition's substitutions")?;
        }
        Ok(self.0.clone())
    }
}

impl<S: Text + ?Sized> Clone for ConstrainedBuilder<S> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<S: Text + ?Sized> fmt::Debug for ConstrainedBuilder<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("ConstrainedBuilder").field(&self.0).finish()
    }
}
