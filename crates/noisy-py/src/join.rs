//! The similarity join of a dictionary with a list of texts.

use noisy_kit::{Error, JoinedPair};
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;

use crate::dictionary::Dictionary;
use crate::errors::to_exception;
use crate::metric::Metric;
use crate::worker;

/// The left indices, the right indices and the costs of some pairs.
type Columns<'py> =
    (Bound<'py, PyArray1<usize>>, Bound<'py, PyArray1<usize>>, Bound<'py, PyArray1<f64>>);

fn to_columns<'py>(py: Python<'py>, pairs: &[JoinedPair]) -> Columns<'py> {
    (
        PyArray1::from_iter(py, pairs.iter().map(|pair| pair.left)),
        PyArray1::from_iter(py, pairs.iter().map(|pair| pair.right)),
        PyArray1::from_iter(py, pairs.iter().map(|pair| pair.cost)),
    )
}

#[pyclass(frozen)]
pub struct Join(noisy_kit::Join);

#[pymethods]
impl Join {
    #[new]
    fn new(metric: &Metric, max_cost: Option<f64>, top: Option<usize>, is_self_join: bool) -> Self {
        Self(noisy_kit::Join::new(metric.0.options(), max_cost, top, is_self_join))
    }

    /// Searches `left` with the texts `right`, which start at index `first` of their list.
    fn search<'py>(
        &self,
        py: Python<'py>,
        left: &Dictionary,
        right: Vec<PyBackedStr>,
        first: usize,
        threads: Option<usize>,
    ) -> PyResult<Columns<'py>> {
        let (join, left) = (self.0.clone(), left.index.clone());
        let pairs = worker::run(py, threads, move |cancellation| {
            // Nobody waits for the result of a cancelled call, so the error is never seen.
            let check = |_| cancellation.check().map_err(|_| Error::Options("cancelled".into()));
            join.search(&left, &right, first, check).map_err(to_exception)
        })?;
        Ok(to_columns(py, &pairs))
    }

    #[staticmethod]
    fn check_size(pairs: usize) -> PyResult<()> {
        noisy_kit::Join::check_size(pairs).map_err(to_exception)
    }

    /// Puts the joined results of `search` in their final order.
    fn sort<'py>(
        &self,
        py: Python<'py>,
        left: PyReadonlyArray1<usize>,
        right: PyReadonlyArray1<usize>,
        costs: PyReadonlyArray1<f64>,
    ) -> Columns<'py> {
        let rows = left.as_array().into_iter().zip(right.as_array()).zip(costs.as_array());
        let mut pairs =
            Vec::from_iter(rows.map(|((&left, &right), &cost)| JoinedPair { left, right, cost }));
        py.detach(|| self.0.sort(&mut pairs));
        to_columns(py, &pairs)
    }
}
