//! The [`Kernel`] of the unit-cost distances, and the choice of SIMD kernel for their dictionaries.

use std::sync::Arc;

use fearless_simd::{Level, Simd, dispatch};

use super::bit_lanes::BitLanes;
use super::damerau_lanes::DamerauLanes;
use super::pair::max_edits;
use super::scaled_lanes::ScaledLanes;
use super::variant::Classic;
use crate::engine::{Index, Kernel, LaneIndex, LaneKernel, ROUNDING_MARGIN, Strings, simd};
use crate::partition::{EditBound, EditSet, PartitionIndex, Work};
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

    /// Builds the index that scores every entry in SIMD lanes.
    pub fn scan_index(&self, level: Level, entries: &Arc<Strings>) -> Box<dyn Index> {
        dispatch!(level, simd => match self.classic {
            Classic::Damerau => self.lane_index(simd, DamerauLanes::new(simd, entries), entries),
            classic => self.lane_index(simd, BitLanes::new(simd, classic, entries), entries),
        })
    }

    /// Builds an index on `lanes`, which count edits, and scales their results if this kernel does.
    fn lane_index(
        self,
        simd: impl Simd,
        lanes: impl LaneKernel + 'static,
        entries: &Arc<Strings>,
    ) -> Box<dyn Index> {
        match self.scaled {
            true => LaneIndex::boxed(
                ScaledLanes::new(simd, lanes, self.classic, entries),
                self,
                entries,
            ),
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
        Box::new(PartitionIndex::new(*self, simd::level(), entries, Self::scan_index))
    }
}

impl EditBound for ClassicKernel {
    fn edit_set(&self) -> EditSet {
        match self.classic {
            Classic::Indel | Classic::Lcs => EditSet::Indel,
            Classic::Levenshtein | Classic::Hamming => EditSet::Levenshtein,
            Classic::Osa => EditSet::Osa,
            Classic::Damerau => EditSet::Damerau,
        }
    }

    #[inline]
    fn max_edits(&self, max_cost: f64, n: usize, m: usize) -> usize {
        let distance = (max_cost * self.divisor(n, m) * (1.0 + ROUNDING_MARGIN)) as usize;
        match self.classic {
            Classic::Lcs => distance.saturating_mul(2).saturating_sub(n.abs_diff(m)),
            Classic::Hamming if n != m => 0,
            _ => distance,
        }
    }

    #[inline]
    fn cost_of_edits(&self, edits: usize, n: usize, m: usize) -> Option<f64> {
        let distance = match self.classic {
            Classic::Hamming => return None,
            Classic::Lcs => (edits + n.abs_diff(m)) / 2,
            _ => edits,
        };
        Some(distance as f64 / self.divisor(n, m))
    }

    #[inline]
    fn work(&self, n: usize, m: usize) -> Work {
        let in_lanes = match self.classic {
            Classic::Damerau => 0.1 * n as f64 * m as f64,
            _ => 0.2 * n.div_ceil(16) as f64 * m as f64,
        };
        Work { in_lanes: in_lanes + 0.5, as_pair: 60.0 + 3.0 * n.div_ceil(64) as f64 * m as f64 }
    }
}
