//! One pair, with the cost of each edit by its place.

use std::cell::Cell;

use edit_core::Symbol;
use edit_core::engine::Costs;

use crate::Error;
use crate::error::check;

/// What a transposition of the truth's `ab` to the observed `cd` costs.
#[derive(Clone, Copy)]
pub(crate) enum Swap<'a> {
    None,
    /// `base + weight (substitute(a, d) + substitute(b, c))`.
    Formula {
        base: f64,
        weight: f64,
    },
    /// By the places of `a` and `c`.
    Function(&'a dyn Fn(usize, usize) -> f64),
}

/// `weight * cost`, where a forbidden edit stays so at the weight 0.
#[inline(always)]
pub(crate) fn weighed(weight: f64, cost: f64) -> f64 {
    if cost == f64::INFINITY { cost } else { weight * cost }
}

pub(crate) struct Pair<'a> {
    pub costs: &'a Costs,
    pub truth: &'a [Symbol],
    pub observed: &'a [Symbol],
    pub swap: Swap<'a>,
    /// The first result of the caller's function that is no cost.
    invalid: Cell<Option<(usize, usize, f64)>>,
}

impl<'a> Pair<'a> {
    pub fn new(
        costs: &'a Costs,
        truth: &'a [Symbol],
        observed: &'a [Symbol],
        swap: Swap<'a>,
    ) -> Self {
        Self { costs, truth, observed, swap, invalid: Cell::new(None) }
    }

    #[inline(always)]
    pub fn substitute(&self, i: usize, j: usize) -> f64 {
        self.costs.substitute(self.truth[i], self.observed[j])
    }

    /// The transposition that begins at `truth[i]` and `observed[j]`.
    #[inline(always)]
    pub fn transpose(&self, i: usize, j: usize) -> f64 {
        match self.swap {
            Swap::None => f64::INFINITY,
            Swap::Formula { base, weight } => {
                base + weighed(weight, self.substitute(i, j + 1) + self.substitute(i + 1, j))
            }
            Swap::Function(function) => match function(i, j) {
                cost if cost >= 0.0 => cost.abs(),
                cost => {
                    self.invalid.set(self.invalid.get().or(Some((i, j, cost))));
                    f64::INFINITY
                }
            },
        }
    }

    /// `result`, unless the caller's function has given something that is no cost.
    pub fn checked<T>(&self, result: T) -> Result<T, Error> {
        if let Some((i, j, cost)) = self.invalid.get() {
            let name = || {
                format!(
                    "the cost of transposing truth symbol {i} and observed symbol {j} (from 0) with the next"
                )
            };
            check(cost, false, name, "a number from 0 up")?;
        }
        Ok(result)
    }
}
