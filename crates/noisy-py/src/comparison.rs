//! The comparison of several systems.

use std::collections::HashMap;

use noisy_kit::{System, SystemComparison, report};
use pyo3::prelude::*;

use crate::convert::to_json;
use crate::errors::{flags_to_keywords, to_exception};
use crate::evaluation::Evaluation;
use crate::worker;

#[pyclass(frozen)]
pub struct Comparison(SystemComparison);

#[pymethods]
impl Comparison {
    /// Compares each pair of the `(name, evaluation)` systems.
    #[new]
    fn new(
        py: Python,
        systems: Vec<(String, PyRef<Evaluation>)>,
        group_of: Option<HashMap<String, String>>,
        threads: Option<usize>,
    ) -> PyResult<Self> {
        let kind = systems.first().map(|(_, evaluation)| evaluation.kind()).unwrap_or_default();
        let system = |(name, evaluation): (String, PyRef<Evaluation>)| System {
            name,
            pages: evaluation.pages.clone(),
        };
        let systems = systems.into_iter().map(system).collect();
        worker::run(py, threads, move |_| {
            SystemComparison::new(systems, kind, group_of.as_ref()).map(Self).map_err(to_exception)
        })
    }

    /// Returns the fields of `noisy compare --json`.
    fn scores_json(&self) -> PyResult<String> {
        to_json(&self.0.to_json())
    }

    fn notes(&self) -> Vec<String> {
        self.0.notes.iter().map(|note| flags_to_keywords(note)).collect()
    }

    fn html(&self, title: &str, warnings: Vec<String>) -> PyResult<String> {
        report::comparison_html(title, &self.0, &warnings).map_err(to_exception)
    }
}
