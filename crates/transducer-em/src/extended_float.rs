//! Non-negative floating-point numbers with an extended exponent range.
//!
//! **Method.** An `f64` is paired with an integer exponent in base `2^512`. This is several times
//! faster than adding probabilities in log space. It gives each cell of a forward table its own
//! scale. The usual scaling of whole rows is not enough, because after a long gap the dominant path
//! runs through cells that are tiny compared with the others in their row.
//!
//! **Complexity.** Every operation takes constant time.
//!
//! **Invariant.** A nonzero significand lies in `2^-256..2^256`, so the product of two is a normal
//! `f64`. Rescaling multiplies by a power of two, which loses no precision.

use std::f64::consts::LN_2;
use std::ops::{Add, Mul};

/// Returns `2^exponent`. The exponent must be that of a normal `f64`, from -1022 to 1023.
pub(crate) const fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((1023 + exponent) as u64) << 52)
}

const BASE_BITS: i64 = 512;
const BASE: f64 = power_of_two(BASE_BITS);
const INVERSE_BASE: f64 = power_of_two(-BASE_BITS);
const MAX_SIGNIFICAND: f64 = power_of_two(BASE_BITS / 2);
const MIN_SIGNIFICAND: f64 = power_of_two(-BASE_BITS / 2);

/// The non-negative number `significand * BASE^exponent`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ExtendedFloat {
    significand: f64,
    exponent: i64,
}

impl ExtendedFloat {
    /// Zero has a lower exponent than any other number, so that addition needs no special case.
    pub const ZERO: Self = Self { significand: 0.0, exponent: i64::MIN / 4 };
    pub const ONE: Self = Self { significand: 1.0, exponent: 0 };

    #[inline]
    pub fn new(value: f64) -> Self {
        Self::normalized(value, 0)
    }

    #[inline]
    fn normalized(significand: f64, exponent: i64) -> Self {
        if (MIN_SIGNIFICAND..MAX_SIGNIFICAND).contains(&significand) {
            Self { significand, exponent }
        } else {
            Self::rescale(significand, exponent)
        }
    }

    fn rescale(significand: f64, exponent: i64) -> Self {
        match significand {
            0.0 => Self::ZERO,
            ..MIN_SIGNIFICAND => Self::normalized(significand * BASE, exponent - 1),
            _ => Self::normalized(significand * INVERSE_BASE, exponent + 1),
        }
    }

    pub fn is_zero(self) -> bool {
        self.significand == 0.0
    }

    pub fn ln(self) -> f64 {
        self.significand.ln() + self.exponent as f64 * (BASE_BITS as f64 * LN_2)
    }

    /// Returns `1 / self`. The number must not be zero.
    pub fn recip(self) -> Self {
        Self::normalized(self.significand.recip(), -self.exponent)
    }

    /// Converts a number below `2^256` to `f64`. Numbers below `2^-768` become 0.
    #[inline]
    pub fn to_f64(self) -> f64 {
        match self.exponent {
            0 => self.significand,
            -1 => self.significand * INVERSE_BASE,
            _ => 0.0,
        }
    }
}

impl Mul for ExtendedFloat {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        Self::normalized(self.significand * other.significand, self.exponent + other.exponent)
    }
}

impl Add for ExtendedFloat {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        match self.exponent - other.exponent {
            0 => Self::normalized(self.significand + other.significand, self.exponent),
            1 => {
                Self::normalized(self.significand + other.significand * INVERSE_BASE, self.exponent)
            }
            -1 => Self::normalized(
                self.significand * INVERSE_BASE + other.significand,
                other.exponent,
            ),
            // The smaller term is at most `2^-512` of the larger, so it cannot affect the sum.
            2.. => self,
            _ => other,
        }
    }
}
