//! The comparison of several systems.

use std::collections::HashMap;

use noisy_kit::{System, SystemComparison};
use pyo3::prelude::*;

use crate::convert::to_json;
use crate::diagnostics::{Note, messages, to_exception, to_notes};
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

    /// Returns the fields of the command's JSON output.
    fn scores_json(&self) -> PyResult<String> {
        to_json(&self.0.to_json())
    }

    fn notes(&self) -> Vec<Note> {
        to_notes(&self.0.warnings)
    }

    fn html(&self, title: &str, notes: Vec<Note>) -> PyResult<String> {
        noisy_report::comparison_html(title, &self.0, &messages(notes)).map_err(to_exception)
    }
}
