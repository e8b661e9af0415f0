//! The workloads, a module for each suite.

mod digits;

use crate::Case;

/// Every workload.
pub fn cases() -> Vec<Case> {
    [digits::CASES].concat()
}

/// The cells of every truth's lattice against every observed text.
fn cells(truths: &[impl AsRef<str>], observed: &[impl AsRef<str>]) -> (u64, &'static str) {
    fn symbols(texts: &[impl AsRef<str>]) -> u64 {
        texts.iter().map(|text| text.as_ref().chars().count() as u64).sum()
    }
    (symbols(truths) * symbols(observed), "cells")
}
