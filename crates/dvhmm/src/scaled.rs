//! Vectors of weights with a shared extra exponent, so that the weights of long paths do not underflow.
//!
//! The textbook remedy is one scaling factor for each row of the lattice. That is not enough here:
//! after a long gap, the best path runs through cells that are far smaller than the largest of their
//! row. So each cell has its own exponent. All factors are powers of two, which add no rounding error.

/// The factor that one unit of [`Scaled::scale`] stands for: `2^256`.
const RADIX: f64 = f64::from_bits((1023 + 256) << 52);

/// The sum of a non-zero vector is kept between the reciprocal of this and this: `2^128`.
const MAX_SUM: f64 = f64::from_bits((1023 + 128) << 52);

/// The vector `values × RADIX^scale`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scaled<const N: usize> {
    pub values: [f64; N],
    pub scale: i32,
}

impl<const N: usize> Scaled<N> {
    /// Converts the numbers `values[k] × RADIX^scales[k]` to a common scale. A number whose scale is more
    /// than 3 below the largest becomes 0.
    ///
    /// `scales` may be shorter than `values`. The remaining values are not converted.
    #[inline(always)]
    pub fn with_common_scale(mut values: [f64; N], scales: &[i32]) -> Self {
        let mut scale = scales[0];
        if scales.iter().any(|&other| other != scale) {
            let non_zero = values.iter().zip(scales).filter(|(value, _)| **value > 0.0);
            scale = non_zero.map(|(_, &scale)| scale).max().unwrap_or(scale);
            for (value, own) in values.iter_mut().zip(scales) {
                *value *= RADIX.powi((own - scale).clamp(-3, 0)) * f64::from(own - scale >= -3);
            }
        }
        let mut sum: f64 = values.iter().sum();
        while !(MAX_SUM.recip()..MAX_SUM).contains(&sum) && sum > 0.0 && sum < f64::INFINITY {
            let (factor, scale_change) = if sum < 1.0 { (RADIX, -1) } else { (RADIX.recip(), 1) };
            for value in &mut values {
                *value *= factor;
            }
            sum *= factor;
            scale += scale_change;
        }
        Self { values, scale }
    }
}

/// Returns `ln(value × RADIX^scale)`.
#[inline]
pub(crate) fn ln(value: f64, scale: i32) -> f64 {
    value.ln() + f64::from(scale) * RADIX.ln()
}
