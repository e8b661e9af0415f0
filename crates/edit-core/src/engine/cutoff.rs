//! The comparison of costs with cutoffs and bounds under floating-point rounding.

/// The relative amount by which a cost may exceed a caller's cutoff and still count as equal to it.
///
/// Three edits of 0.1 add up to 0.30000000000000004, and a cutoff of 0.3 must keep them. The tolerance
/// covers the rounding error of a sum of a million terms.
pub const CUTOFF_TOLERANCE: f64 = 1e-10;

/// The relative safety margin for a bound that is summed in a different order from the cost that it
/// bounds. It covers the rounding error of a sum of several million terms.
pub const ROUNDING_MARGIN: f64 = 1e-9;

/// Turns a caller's cutoff into the bound that kernels compare with, by adding [`CUTOFF_TOLERANCE`].
///
/// Every public call that takes a cutoff applies this exactly once. Kernels then compare exactly, so
/// that the running bound of a top-k search never treats two different costs as tied. Negative and NaN
/// cutoffs stay negative and NaN.
#[inline]
pub fn widen_cutoff(max_cost: f64) -> f64 {
    max_cost * (1.0 + CUTOFF_TOLERANCE)
}

/// Returns `cost` if it is finite and at most `bound`.
#[inline]
pub fn within(cost: f64, bound: f64) -> Option<f64> {
    (cost <= bound && cost < f64::INFINITY).then_some(cost)
}
