//! Floats with an exponent that does not run out.

use std::f64::consts::LN_2;
use std::ops::{Add, Mul};

/// `2^exponent`, for the exponents of normal floats.
pub(crate) const fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((1023 + exponent) as u64) << 52)
}

const STEP: i64 = 512;
const UP: f64 = power_of_two(STEP);
const DOWN: f64 = power_of_two(-STEP);
const HIGH: f64 = power_of_two(STEP / 2);
const LOW: f64 = power_of_two(-STEP / 2);

/// The non-negative number `value * 2^(512 * scale)`, with `value` in `LOW..HIGH` unless it is 0.
///
/// Every cell of a lattice has its own scale. One scale for a whole row is not enough: after a
/// long gap, the path that matters runs through cells that are tiny beside the rest of their row.
/// This is as precise as `f64`, and several times quicker than logarithms.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wide {
    value: f64,
    scale: i64,
}

impl Wide {
    /// Its scale is below all others, so that addition needs no special case.
    pub const ZERO: Self = Self { value: 0.0, scale: i64::MIN / 4 };
    pub const ONE: Self = Self { value: 1.0, scale: 0 };

    #[inline]
    pub fn new(value: f64) -> Self {
        Self::normal(value, 0)
    }

    #[inline]
    fn normal(value: f64, scale: i64) -> Self {
        if (LOW..HIGH).contains(&value) {
            Self { value, scale }
        } else {
            Self::rescale(value, scale)
        }
    }

    fn rescale(value: f64, scale: i64) -> Self {
        match value {
            0.0 => Self::ZERO,
            ..LOW => Self::normal(value * UP, scale - 1),
            _ => Self::normal(value * DOWN, scale + 1),
        }
    }

    pub fn is_zero(self) -> bool {
        self.value == 0.0
    }

    pub fn ln(self) -> f64 {
        self.value.ln() + self.scale as f64 * (STEP as f64 * LN_2)
    }

    /// `1 / self`, which must not be zero.
    pub fn recip(self) -> Self {
        Self::normal(self.value.recip(), -self.scale)
    }

    /// The nearest `f64` to a number below `HIGH`. Anything under 2^-768 becomes 0.
    #[inline]
    pub fn narrow(self) -> f64 {
        match self.scale {
            0 => self.value,
            -1 => self.value * DOWN,
            _ => 0.0,
        }
    }
}

impl Mul for Wide {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        Self::normal(self.value * other.value, self.scale + other.scale)
    }
}

impl Add for Wide {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        match self.scale - other.scale {
            0 => Self::normal(self.value + other.value, self.scale),
            1 => Self::normal(self.value + other.value * DOWN, self.scale),
            -1 => Self::normal(self.value * DOWN + other.value, other.scale),
            2.. => self,
            _ => other,
        }
    }
}
