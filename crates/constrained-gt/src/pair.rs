//! A pair of interned texts, with the cost of each edit looked up by position.

use std::cell::Cell;

use edit_core::Symbol;
use edit_core::engine::Costs;

use crate::error::{Error, check};
use crate::transposition::{PairTransposition, weighted_cost};

/// A truth and an observed text, with the costs of editing one into the other.
pub(crate) struct Pair<'a> {
    pub costs: &'a Costs,
    pub truth: &'a [Symbol],
    pub observed: &'a [Symbol],
    pub transposition: PairTransposition<'a>,
    /// The first negative or NaN result of a user-supplied transposition function, as
    /// `(truth position, observed position, result)`. The kernels treat it as infinite and carry
    /// on.
    first_invalid_cost: Cell<Option<(usize, usize, f64)>>,
}

impl<'a> Pair<'a> {
    pub fn new(
        costs: &'a Costs,
        truth: &'a [Symbol],
        observed: &'a [Symbol],
        transposition: PairTransposition<'a>,
    ) -> Self {
        Self { costs, truth, observed, transposition, first_invalid_cost: Cell::new(None) }
    }

    /// Returns the cost of aligning `truth[i]` with `observed[j]`.
    #[inline(always)]
    pub fn substitute(&self, i: usize, j: usize) -> f64 {
        self.costs.substitute(self.truth[i], self.observed[j])
    }

    /// Returns the cost of transposing `truth[i..i + 2]` into `observed[j..j + 2]`.
    #[inline(always)]
    pub fn transpose(&self, i: usize, j: usize) -> f64 {
        match self.transposition {
            PairTransposition::None => f64::INFINITY,
            PairTransposition::Formula { base, weight } => {
                base + weighted_cost(weight, self.substitute(i, j + 1) + self.substitute(i + 1, j))
            }
            PairTransposition::Function(function) => match function(i, j) {
                cost if cost >= 0.0 => cost.abs(),
                cost => {
                    self.first_invalid_cost
                        .set(self.first_invalid_cost.get().or(Some((i, j, cost))));
                    f64::INFINITY
                }
            },
        }
    }

    /// Returns `result`, or an error if the transposition function has returned an invalid cost.
    pub fn checked<T>(&self, result: T) -> Result<T, Error> {
        if let Some((i, j, cost)) = self.first_invalid_cost.get() {
            let name = || {
                format!(
                    "the cost of transposing truth symbol {i} and observed symbol {j} (from 0) with the next"
                )
            };
            check(cost, false, name, "at least 0")?;
        }
        Ok(result)
    }
}
