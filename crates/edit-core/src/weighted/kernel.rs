//! The [`Kernel`] of a cost table, and the choice of SIMD kernel for its dictionaries.

use std::sync::{Arc, LazyLock};

use fearless_simd::{Level, dispatch};

use super::difference_lanes::DifferenceLanes;
use super::float_lanes::FloatLanes;
use super::pair::WeightedKernel;
use super::rule_lanes::RuleLanes;
use crate::engine::{
    FilteredIndex, Hits, Index, Kernel, LaneIndex, ROUNDING_MARGIN, Shard, Strings, Transpositions,
    simd,
};
use crate::partition::{EditBound, EditSet, PartitionIndex, Work};
use crate::{Script, Symbol};

impl Kernel for WeightedKernel {
    fn distance(&self, truth: &[Symbol], observed: &[Symbol], max_cost: f64) -> Option<f64> {
        Some(self.distance_and_band(truth, observed, max_cost)?.0)
    }

    fn align(&self, truth: &[Symbol], observed: &[Symbol]) -> Option<Script> {
        let (_, band) = self.distance_and_band(truth, observed, f64::INFINITY)?;
        Some(self.align_in_band(truth, observed, band))
    }

    fn index(&self, entries: &Arc<Strings>) -> Box<dyn Index> {
        match self.least_edit_cost > 0.0 {
            true => Box::new(PartitionIndex::new(
                self.clone(),
                simd::level(),
                entries,
                Self::scan_index,
            )),
            false => self.scan_index(simd::level(), entries),
        }
    }
}

impl EditBound for WeightedKernel {
    fn edit_set(&self) -> EditSet {
        match self.costs.transpositions {
            Transpositions::None => EditSet::Levenshtein,
            Transpositions::Adjacent(_) => EditSet::Osa,
            Transpositions::Damerau(_) => EditSet::Damerau,
        }
    }

    fn max_edits(&self, max_cost: f64, _: usize, _: usize) -> usize {
        // The cast turns a negative quotient into 0. It does the same to NaN, which arises only if every
        // edit is forbidden.
        ((max_cost * (1.0 + ROUNDING_MARGIN) - self.costs.end) / self.least_edit_cost) as usize
    }

    fn work(&self, n: usize, m: usize) -> Work {
        let cells = n as f64 * m as f64;
        let (in_lanes, as_pair) = if self.costs.is_plain() { (0.03, 2.0) } else { (0.5, 6.0) };
        Work { in_lanes: 1.0 + in_lanes * cells, as_pair: 150.0 + as_pair * cells }
    }
}

impl WeightedKernel {
    /// Builds the index that scores every entry, in SIMD lanes where the table allows.
    pub fn scan_index(&self, level: Level, entries: &Arc<Strings>) -> Box<dyn Index> {
        if let Transpositions::Damerau(_) = self.costs.transpositions {
            let (filter, ratio) = self.without_damerau();
            return Box::new(FilteredIndex {
                pair_kernel: self.clone(),
                entries: Arc::clone(entries),
                filter: filter.scan_index(level, entries),
                lower_bound: move |cost, _, _| ratio.lower_bound(cost),
            });
        }
        if !self.costs.is_plain() {
            return dispatch!(level, simd => {
                LaneIndex::boxed(RuleLanes::new(simd, self, entries), self.clone(), entries)
            });
        }
        if self.quantization.is_exact {
            return byte_index(level, self.clone(), entries);
        }
        let lazy = |build: fn(Level, Self, &Arc<Strings>) -> Box<dyn Index>| {
            let kernel = self.clone();
            let entries = Arc::clone(entries);
            LazyIndex::new(Box::new(move || build(level, kernel, &entries)))
        };
        Box::new(MixedPrecisionIndex { bytes: lazy(byte_index), floats: lazy(float_index) })
    }
}

fn byte_index(level: Level, kernel: WeightedKernel, entries: &Arc<Strings>) -> Box<dyn Index> {
    dispatch!(level, simd => {
        LaneIndex::boxed(DifferenceLanes::new(simd, &kernel, entries), kernel, entries)
    })
}

fn float_index(level: Level, kernel: WeightedKernel, entries: &Arc<Strings>) -> Box<dyn Index> {
    dispatch!(level, simd => {
        LaneIndex::boxed(FloatLanes::new(simd, &kernel, entries), kernel, entries)
    })
}

/// An index that is built when it is first used.
type LazyIndex = LazyLock<Box<dyn Index>, Box<dyn FnOnce() -> Box<dyn Index> + Send>>;

/// The index of a single-symbol table whose costs bytes cannot represent exactly.
///
/// A search filters the entries with lower bounds from byte lanes, and scores the few that remain one
/// pair at a time. A matrix needs every exact cost, so it uses `f64` lanes.
struct MixedPrecisionIndex {
    bytes: LazyIndex,
    floats: LazyIndex,
}

impl Index for MixedPrecisionIndex {
    fn search(&self, query: &[Symbol], shard: Shard, hits: &mut Hits) {
        self.bytes.search(query, shard, hits);
    }

    fn costs(&self, query: &[Symbol], costs: &mut [f64]) {
        self.floats.costs(query, costs);
    }
}
