//! The workloads, a module for each suite.

mod classic;
mod command;
mod digits;
mod dvhmm;
mod evaluation;
mod find;
mod long;
mod python;
mod subsequences;
mod tables;
mod transducer;

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use edit_core::Match;

use crate::Case;

static DATA: OnceLock<PathBuf> = OnceLock::new();

/// Every workload, with those on the outside data sets if the folder of these is given. Only the
/// first folder that is ever given counts.
pub fn cases(data: Option<&Path>) -> Vec<Case> {
    let data = data.map(|folder| DATA.get_or_init(|| folder.into()));
    let outside = |cases: &'static [Case]| if data.is_some() { cases } else { &[] };
    [
        classic::CASES,
        long::CASES,
        tables::CASES,
        transducer::CASES,
        digits::CASES,
        subsequences::CASES,
        dvhmm::CASES,
        outside(dvhmm::OUTSIDE),
        find::CASES,
        outside(find::OUTSIDE),
        evaluation::CASES,
        outside(evaluation::OUTSIDE),
        command::CASES,
        outside(command::OUTSIDE),
    ]
    .concat()
}

/// The workloads in which our side needs Python too.
pub const PYTHON_CASES: &[Case] = python::CASES;

/// A file of the outside data sets.
fn outside(file: &str) -> PathBuf {
    DATA.get().expect("such a workload is listed only with its folder").join(file)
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
