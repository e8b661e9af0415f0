//! Trained models.

use std::path::PathBuf;
use std::sync::Arc;

use noisy_kit::{AnyModel, UNITS};
use pyo3::prelude::*;

use crate::diagnostics::to_exception;
use crate::worker::{self, CancellationToken};

/// Collects noisy copies until one fails or the call is cancelled. An error calls its text a `noun`.
fn collect_copies<T: FromIterator<String>>(
    copies: impl Iterator<Item = noisy_kit::Result<String>>,
    noun: &'static str,
    cancellation: &CancellationToken,
) -> PyResult<T> {
    let check = |(index, copy): (usize, noisy_kit::Result<String>)| {
        cancellation.check()?;
        copy.map_err(|error| to_exception(error.in_list(noun, index)))
    };
    copies.enumerate().map(check).collect()
}

/// A trained model of any kind.
#[pyclass(frozen, eq)]
#[derive(PartialEq)]
pub struct Model(pub Arc<AnyModel>);

#[pymethods]
impl Model {
    /// Parses the contents of a model file, or a model's JSON export.
    #[new]
    fn new(py: Python, bytes: &[u8]) -> PyResult<Self> {
        Ok(Self(py.detach(|| AnyModel::from_bytes(bytes)).map_err(to_exception)?.into()))
    }

    #[staticmethod]
    fn load(py: Python, path: PathBuf) -> PyResult<Self> {
        Ok(Self(py.detach(|| AnyModel::load(&path)).map_err(to_exception)?.into()))
    }

    fn save(&self, py: Python, path: PathBuf) -> PyResult<()> {
        py.detach(|| self.0.save(&path)).map_err(to_exception)
    }

    fn to_bytes(&self) -> PyResult<Vec<u8>> {
        self.0.to_bytes().map_err(to_exception)
    }

    fn to_json(&self) -> PyResult<String> {
        self.0.to_json().map_err(to_exception)
    }

    /// Returns the model's kind, its unit and the size of its alphabet.
    fn summary(&self) -> (&str, &str, usize) {
        let unit = UNITS.iter().find(|(_, unit)| *unit == self.0.unit());
        (self.0.kind(), unit.map_or("", |(name, _)| name), self.0.alphabet_size())
    }

    /// Returns `(truth, observed, probability, count)` for the `top` errors, or for all of them.
    fn errors(&self, top: Option<usize>) -> Vec<(String, String, f64, Option<f64>)> {
        self.0
            .errors(top.unwrap_or(usize::MAX))
            .into_iter()
            .map(|error| (error.from, error.to, error.probability, error.count))
            .collect()
    }

    /// Returns a noisy copy of each of `truths`.
    fn sample(&self, py: Python, truths: Vec<String>, seed: u64) -> PyResult<Vec<String>> {
        let model = self.0.clone();
        worker::run(py, Some(1), move |cancellation| {
            let mut sampler = model.sampler(seed);
            collect_copies(truths.iter().map(|truth| sampler.sample(truth)), "text", cancellation)
        })
    }

    /// Returns a noisy copy of `text`, which is sampled line by line and keeps its line ends.
    fn sample_lines(&self, py: Python, text: String, seed: u64) -> PyResult<String> {
        let model = self.0.clone();
        worker::run(py, Some(1), move |cancellation| {
            collect_copies(model.sampler(seed).sample_lines(&text), "line", cancellation)
        })
    }
}
