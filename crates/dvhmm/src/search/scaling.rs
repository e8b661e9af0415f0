//! Scaling of the forward weights by column, which keeps a long query from underflowing.
//!
//! This is the usual scaling of the forward algorithm, with the factors fixed in advance so that all
//! nodes share them. The factors are powers of two, so scaling adds no rounding error.

use super::vector::mul_no_underflow;

/// In column `j`, backward weights are stored divided by `2^exponents[j]`, and forward weights
/// multiplied by `2^(exponents[j] - exponents[0])`.
pub(super) struct Scaling {
    pub exponents: Vec<i64>,
}

/// `2^exponent`. Beyond the range of `f64` it is rounded up, which keeps an upper bound valid.
pub(super) fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((exponent + 1023).clamp(1, 2047) as u64) << 52)
}

impl Scaling {
    /// The natural logarithm of the factor of the last column, where an entry's weight is read.
    pub fn ln_final_factor(&self) -> f64 {
        let exponent = self.exponents[self.exponents.len() - 1] - self.exponents[0];
        exponent as f64 * std::f64::consts::LN_2
    }

    /// What the backward weights of the last column were divided by. A product of scaled forward and
    /// backward weights, times this, is in the forward scale of the last column.
    #[inline(always)]
    pub fn final_backward_scale(&self) -> f64 {
        power_of_two(self.exponents[self.exponents.len() - 1])
    }

    /// Scales `weights[j]`, the weight of an emission of `len` observed symbols that ends in column
    /// `j`, so that it carries a cell from the scale of column `j - len` to that of column `j`.
    pub fn apply(&self, weights: &mut [f64], len: usize) {
        for (weight, span) in weights.iter_mut().skip(len).zip(self.exponents.windows(len + 1)) {
            *weight = mul_no_underflow(*weight, power_of_two(span[len] - span[0]));
        }
    }
}
