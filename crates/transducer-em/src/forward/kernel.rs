//! The adapter through which edit-core's `Metric` scores, aligns and searches with a transducer.

use std::sync::Arc;

use edit_core::engine::{Index, Kernel, LaneIndex, Strings, simd, within};
use edit_core::{Script, Symbol};
use fearless_simd::dispatch;

use super::lanes::ForwardLanes;
use super::scaled::PreparedTable;

/// A [`Kernel`] that scores by the forward algorithm and aligns by the Viterbi algorithm.
#[derive(Clone, Debug)]
pub(crate) struct ForwardKernel(pub Arc<PreparedTable>);

impl Kernel for ForwardKernel {
    fn distance(&self, truth: &[Symbol], observed: &[Symbol], max_cost: f64) -> Option<f64> {
        within(self.0.cost(truth, observed, max_cost), max_cost)
    }

    fn align(&self, truth: &[Symbol], observed: &[Symbol]) -> Option<Script> {
        self.0.viterbi().align(truth, observed)
    }

    fn index(&self, entries: &Arc<Strings>) -> Box<dyn Index> {
        dispatch!(simd::level(), simd => {
            LaneIndex::boxed(ForwardLanes::new(simd, &self.0, entries), self.clone(), entries)
        })
    }
}
