//! The workloads, a module for each suite.

mod classic;
mod command;
mod correct;
mod digits;
mod dvhmm;
mod evaluation;
mod find;
mod long;
mod lookup;
mod noisy_command;
mod python;
mod similarity;
mod speech;
mod subsequences;
mod tables;
mod transducer;

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use edit_core::Match;

use crate::Case;

static DATA: OnceLock<PathBuf> = OnceLock::new();

/// Lists the workloads. If `data` names the folder of the external data sets, the workloads that read
/// them are included. The folder of the first such call is used for the whole process.
pub fn cases(data: Option<&Path>) -> Vec<Case> {
    let data = data.map(|folder| DATA.get_or_init(|| folder.into()));
    let external = |cases: &'static [Case]| if data.is_some() { cases } else { &[] };
    [
        classic::CASES,
        similarity::CASES,
        lookup::CASES,
        external(lookup::EXTERNAL),
        long::CASES,
        tables::CASES,
        transducer::CASES,
        digits::CASES,
        subsequences::CASES,
        dvhmm::CASES,
        external(dvhmm::EXTERNAL),
        find::CASES,
        external(find::EXTERNAL),
        evaluation::CASES,
        external(evaluation::EXTERNAL),
        command::CASES,
        external(command::EXTERNAL),
        correct::CASES,
        external(correct::EXTERNAL),
    ]
    .concat()
}

/// Lists the workloads that time our Python package. Call [`cases`] first if there are external data sets.
pub fn python_cases() -> Vec<Case> {
    [python::CASES, if DATA.get().is_some() { speech::EXTERNAL } else { &[] }].concat()
}

/// The path of a file in the external data sets.
fn external(file: &str) -> PathBuf {
    DATA.get().expect("such a workload is listed only with its folder").join(file)
}

/// The total number of dynamic-programming cells for every truth against every observed text.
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
fn best_matches(found: Vec<Vec<Match>>) -> Vec<f64> {
    found.iter().flatten().flat_map(|hit| [hit.index as f64, hit.cost]).collect()
}
