//! The cost of a generalized transposition, in which the truth's `ab` is observed as `cd`.
//!
//! The three enums describe the same cost at three stages, and differ in the arguments of a
//! user-supplied function: text for a metric, symbols and a position once a query is known, and two
//! positions once both texts are known. The kernels therefore need no type parameter for the text.

use std::sync::Arc;

use edit_core::Symbol;

/// A user-supplied cost, as a function of `[a, b]` and `[c, d]`.
pub(crate) type TranspositionFn<S> = dyn Fn([&S; 2], [&S; 2]) -> f64 + Send + Sync;

/// The transposition cost of a metric.
pub(crate) enum TranspositionCost<S: ?Sized> {
    /// Transpositions are not allowed.
    None,
    /// The paper's cost, `base + weight * (substitute(a, d) + substitute(b, c))`.
    Formula {
        base: f64,
        weight: f64,
    },
    Function(Arc<TranspositionFn<S>>),
}

/// The transposition cost for one query against any dictionary entry.
#[derive(Clone, Copy)]
pub(crate) enum QueryTransposition<'a> {
    None,
    Formula {
        base: f64,
        weight: f64,
    },
    /// A function of the entry's symbols `[a, b]` and the position of `c` in the query.
    Function(&'a dyn Fn([Symbol; 2], usize) -> f64),
}

/// The transposition cost for one pair of texts.
#[derive(Clone, Copy)]
pub(crate) enum PairTransposition<'a> {
    None,

    Formula {
        base: f64,
        weight: f64,
    },
    /// A function of the position of `a` in the truth and the position of `c` in the observed text.
    Function(&'a dyn Fn(usize, usize) -> f64),
}

/// Returns `weight * cost`. An infinite cost stays infinite even if the weight is 0.
#[inline(always)]
pub(crate) fn weighted_cost(weight: f64, cost: f64) -> f64 {
    if cost == f64::INFINITY { cost } else { weight * cost }
}
