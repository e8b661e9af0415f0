//! The choice between costs and similarities, and the cutoff of either.

use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;

use crate::diagnostics::value_error;

#[pyclass(frozen)]
pub struct Cutoff(pub noisy_kit::Cutoff);

#[pymethods]
impl Cutoff {
    #[new]
    #[pyo3(signature = (*, max_cost = None, similarity = false, min_similarity = None))]
    fn new(max_cost: Option<f64>, similarity: bool, min_similarity: Option<f64>) -> PyResult<Self> {
        let cutoff = noisy_kit::Cutoff { max_cost, similarity, min_similarity };
        let problem = match (max_cost, min_similarity) {
            (Some(_), _) if cutoff.gives_similarity() => {
                "the cutoff of a similarity is min_similarity: leave out max_cost".into()
            }
            (Some(cost), _) if !(0.0..).contains(&cost) => {
                format!("max_cost is {cost}, but must be 0 or more")
            }
            (_, Some(least)) if !(0.0..=1.0).contains(&least) => {
                format!("min_similarity is {least}, but must be from 0 to 1")
            }
            _ => return Ok(Self(cutoff)),
        };
        Err(value_error(problem))
    }

    #[getter]
    fn gives_similarity(&self) -> bool {
        self.0.gives_similarity()
    }

    #[getter]
    fn highest_cost(&self) -> f64 {
        self.0.highest_cost()
    }

    /// Returns the similarity of a pair whose `cost` was computed with this cutoff, or `None` if it is past that.
    fn similarity_within(&self, cost: Option<f64>) -> Option<f64> {
        self.0.similarity_within(cost)
    }
}

/// Returns the similarity that each of `costs` stands for.
#[pyfunction]
pub fn similarities<'py>(
    py: Python<'py>,
    costs: PyReadonlyArray1<f64>,
) -> Bound<'py, PyArray1<f64>> {
    PyArray1::from_owned_array(py, costs.as_array().mapv(noisy_kit::similarity_of))
}
