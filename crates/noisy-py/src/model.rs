//! Trained models.

use std::path::PathBuf;
use std::sync::Arc;

use noisy_kit::{AnyModel, UNITS};
use pyo3::prelude::*;

use crate::errors::{to_exception, value_error};
use crate::worker;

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
            let mut sample = model.sampler(seed);
            let sample_one = |(index, truth): (usize, &String)| {
                cancellation.check()?;
                sample(truth)
                    .map_err(|error| value_error(format!("text {index} (from 0): {error}")))
            };
            truths.iter().enumerate().map(sample_one).collect()
        })
    }
}
