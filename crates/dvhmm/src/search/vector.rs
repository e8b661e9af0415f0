//! SIMD vectors that hold eight consecutive columns of a row. Column `j` belongs to the first `j`
//! symbols of the query.

use fearless_simd::f64x8;
use fearless_simd::prelude::*;

/// The number of columns in a vector.
pub(super) const LANES: usize = 8;

/// A vector in memory, aligned to a cache line.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub(super) struct Vector(pub [f64; LANES]);

impl Vector {
    /// 1 in the first lane, and 0 in the others.
    pub const FIRST_LANE: Self = Self([1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0]);

    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> f64x8<S> {
        f64x8::load_array_ref(simd, &self.0)
    }
}

/// Shifts `current` by `columns` towards the end of the query, and fills the vacated lanes from the
/// end of `previous`. No state emits more than four observed symbols, so `columns` is at most 4.
#[inline(always)]
pub(super) fn shift<S: Simd>(previous: f64x8<S>, current: f64x8<S>, columns: usize) -> f64x8<S> {
    const { assert!(crate::limits::MAX_LENGTH == 4) };
    match columns {
        0 => current,
        1 => previous.slide::<7>(current),
        2 => previous.slide::<6>(current),
        3 => previous.slide::<5>(current),
        _ => previous.slide::<4>(current),
    }
}

/// Adds the paths of weight `a * b` to `total`: by addition, or with `VITERBI` by taking the maximum.
///
/// The maximum ignores a NaN, which arises only where a cell has overflowed and its factor is 0.
#[inline(always)]
pub(super) fn accumulate<S: Simd, const VITERBI: bool>(
    total: f64x8<S>,
    a: f64x8<S>,
    b: f64x8<S>,
) -> f64x8<S> {
    if VITERBI { (a * b).max_precise(total) } else { a.mul_add(b, total) }
}

/// Multiplies two weights, and rounds an underflow up, so that only an impossible path has weight 0.
pub(super) fn mul_no_underflow(a: f64, b: f64) -> f64 {
    if a > 0.0 && b > 0.0 { (a * b).max(f64::MIN_POSITIVE) } else { 0.0 }
}
