//! Chooses the fixed-point scale in which [`super::difference_lanes`] stores a table's gains as bytes.
//!
//! The gain of aligning `a` with `b` is `delete(a) + insert(b) - substitute(a, b)`, so no gain exceeds
//! the highest deletion cost plus the highest insertion cost.

use crate::engine::{Costs, fast_min};

/// A cost can be represented exactly only if it is a whole multiple of 1 / `DENOMINATOR` and is below
/// [`EXACT_COST_LIMIT`]. Sums of such costs have no rounding error in `f64`.
const DENOMINATOR: f64 = 256.0;
const EXACT_COST_LIMIT: f64 = 65536.0;

/// The greatest value of [`Quantization::gap_cap`]. Sums of capped costs cannot overflow.
const MAX_GAP_CAP: f64 = 1e100;

/// The mapping from a table's gains to bytes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Quantization {
    /// The gain that a byte of 1 represents.
    pub step: f64,
    /// Insertion and deletion costs are clamped to this, so that a forbidden one has a finite gain.
    /// Lowering a cost keeps the result a lower bound.
    pub gap_cap: f64,
    /// True if every positive gain is a whole number of steps, at most 255, and no cost is clamped.
    pub is_exact: bool,
}

impl Quantization {
    /// Takes the greatest common divisor of the costs as the step if that is exact, and otherwise
    /// spreads the gains over the range of a byte.
    pub fn new(costs: &Costs) -> Self {
        let gap_costs = || costs.insert.iter().chain(&costs.delete).copied();
        let finite_costs =
            gap_costs().chain(costs.substitution_costs()).filter(|cost| cost.is_finite());
        let gap_cap = fast_min(finite_costs.fold(0.0, f64::max), MAX_GAP_CAP);
        let capped_max =
            |costs: &[f64]| fast_min(costs.iter().copied().fold(0.0, f64::max), gap_cap);
        let max_gain = capped_max(&costs.insert) + capped_max(&costs.delete);

        // A substitution that costs `max_gain` or more gains nothing, so it need not be representable.
        let gainful = costs.substitution_costs().filter(|&cost| cost < max_gain);
        let common_divisor = gap_costs().chain(gainful).try_fold(0, |divisor, cost| {
            let numerator = cost * DENOMINATOR;
            (cost < EXACT_COST_LIMIT && numerator.fract() == 0.0)
                .then(|| gcd(divisor, numerator as u32))
        });
        match common_divisor.map(|divisor| f64::from(divisor.max(1)) / DENOMINATOR) {
            Some(step) if max_gain <= 255.0 * step => Self { step, gap_cap, is_exact: true },
            // Dividing by 254 leaves room to round a gain up.
            _ => Self { step: (max_gain / 254.0).max(f64::MIN_POSITIVE), gap_cap, is_exact: false },
        }
    }
}

fn gcd(a: u32, b: u32) -> u32 {
    if b == 0 { a } else { gcd(b, a % b) }
}
