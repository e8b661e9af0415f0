//! The workloads, a module for each suite.

mod classic;
mod digits;
mod long;
mod subsequences;
mod tables;
mod transducer;

use edit_core::Match;

use crate::Case;

/// Every workload.
pub fn cases() -> Vec<Case> {
    [
        classic::CASES,
        long::CASES,
        tables::CASES,
        transducer::CASES,
        digits::CASES,
        subsequences::CASES,
    ]
    .concat()
}

/// The cells of every truth's lattice against every observed text.
fn cells(truths: &[impl AsRef<str>], observed: &[impl AsRef<str>]) -> (u64, &'static str) {
    fn symbols(texts: &[impl AsRef<str>]) -> u64 {
        texts.iter().map(|text| text.as_ref().chars().count() as u64).sum()
    }
    (symbols(truths) * symbols(observed), "cells")
}

fn numbers<'a, T: Copy + Into<f64> + 'a>(values: impl IntoIterator<Item = &'a T>) -> Vec<f64> {
    values.into_iter().map(|&value| value.into()).collect()
}

/// The index and the cost of each match.
fn winners(found: Vec<Vec<Match>>) -> Vec<f64> {
    found.iter().flatten().flat_map(|hit| [hit.index as f64, hit.cost]).collect()
}
