//! The [`Kernel`] of the unit-cost distances, and the choice of SIMD kernel for their dictionaries.

use std::sync::Arc;

use fearless_simd::dispatch;

use super::bit_lanes::BitLanes;
use super::damerau_lanes::DamerauLanes;
use super::pair::max_edits;
use super::scaled_lanes::ScaledLanes;
use super::variant::Classic;
use crate::engine::{Index, Kernel, LaneIndex, LaneKernel, Strings, simd};
use crate::{Script, Symbol};

/// The kernel of a [`Classic`] distance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ClassicKernel {
    pub classic: Classic,
    /// If true, the number of edits is divided by the greatest distance for the pair's lengths.
    pub scaled: bool,
}

impl ClassicKernel {
    /// The distance on which the token ratios are built.
    pub const SCALED_INDEL: Self = Self { classic: Classic::Indel, scaled: true };

    /// Returns the number that the edit count is divided by, for texts of `n` and `m` symbols.
    #[inline]
    pub fn divisor(&self, n: usize, m: usize) -> f64 {
        if self.scaled { self.classic.max_distance(n, m) as f64 } else { 1.0 }
    }

    /// Returns the cost of a pair of `n` and `m` symbols if it is at most `max_cost`.
    /// `count_edits(limit)` must return the pair's number of edits if that is at most `limit`.
    #[inline]
    pub fn cost(
        &self,
        n: usize,
        m: usize,
        max_cost: f64,
        count_edits: impl FnOnce(usize) -> Option<usize>,
    ) -> Option<f64> {
        let divisor = self.divisor(n, m);
        // Rounding can leave the product just below a whole number, so the limit is half an edit
        // higher, and the quotient is compared again.
        let edits = count_edits(max_edits(max_cost * divisor + 0.5)?)?;
        Some(edits as f64 / divisor).filter(|&cost| cost <= max_cost)
    }

    /// Builds an index on `lanes`, which count edits, and scales their results if this kernel does.
    fn lane_index(
        self,
        lanes: impl LaneKernel + 'static,
        entries: &Arc<Strings>,
    ) -> Box<dyn Index> {
        match self.scaled {
            true => LaneIndex::boxed(ScaledLanes::new(lanes, self.classic, entries), self, entries),
            false => LaneIndex::boxed(lanes, self, entries),
        }
    }
}

impl Kernel for ClassicKernel {
    fn distance(&self, truth: &[Symbol], observed: &[Symbol], max_cost: f64) -> Option<f64> {
        self.cost(truth.len(), observed.len(), max_cost, |limit| {
            self.classic.count_edits(truth, observed, limit)
        })
    }

    fn align(&self, truth: &[Symbol], observed: &[Symbol]) -> Option<Script> {
        let script = self.classic.script(truth, observed)?;
        Some(script.divided_by(self.divisor(truth.len(), observed.len())))
    }

    fn index(&self, entries: &Arc<Strings>) -> Box<dyn Index> {
        dispatch!(simd::level(), simd => match self.classic {
            Classic::Damerau => self.lane_index(DamerauLanes::new(simd, entries), entries),
            classic => self.lane_index(BitLanes::new(simd, classic, entries), entries),
        })
    }
}
