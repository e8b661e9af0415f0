//! The similarity join: its keys, its search, and the names of its columns.

use noisy_kit::{ColumnName, Error, JoinOptions, JoinedPair, NameClash, Trimming, join_key};
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use pyo3::types::{PyList, PyString};

use crate::cutoff::Cutoff;
use crate::diagnostics::to_exception;
use crate::dictionary::Dictionary;
use crate::metric::Metric;
use crate::worker;

const TRIMMING: Trimming = Trimming::WhiteSpaceAndSeparators;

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
    #[pyo3(signature = (metric, *, cutoff, top, is_self_join))]
    fn new(metric: &Metric, cutoff: &Cutoff, top: Option<usize>, is_self_join: bool) -> Self {
        let options = JoinOptions { max_cost: cutoff.0.as_cost(), top, is_self_join };
        Self(noisy_kit::Join::new(metric.0.options(), options))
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
            let check = |_| cancellation.check().map_err(|_| Error::Cancelled);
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
        py.detach(|| self.0.finish(&mut pairs));
        to_columns(py, &pairs)
    }
}

/// Returns the key of a row that has one key cell. Anything but a valid string, such as a missing value or a list
/// of tokens, is its own key.
fn key_of_cell(cell: Bound<'_, PyAny>) -> Bound<'_, PyAny> {
    let Some(text) = cell.cast::<PyString>().ok().and_then(|text| text.to_str().ok()) else {
        return cell;
    };
    let key = join_key([text], TRIMMING);
    if key == text && cell.is_exact_instance_of::<PyString>() {
        cell
    } else {
        PyString::new(cell.py(), &key).into_any()
    }
}

/// Returns the key of each row, given the key columns. Those must have only strings if there are several.
#[pyfunction]
pub fn join_keys<'py>(
    py: Python<'py>,
    columns: Vec<Bound<'py, PyList>>,
) -> PyResult<Bound<'py, PyList>> {
    if let [column] = &columns[..] {
        return PyList::new(py, column.iter().map(key_of_cell));
    }
    let columns: Vec<Vec<PyBackedStr>> =
        columns.iter().map(|column| column.extract()).collect::<PyResult<_>>()?;
    let rows = columns.iter().map(Vec::len).min().unwrap_or(0);
    PyList::new(
        py,
        (0..rows).map(|row| join_key(columns.iter().map(|cells| &*cells[row]), TRIMMING)),
    )
}

/// Returns the positions of the blank strings among `keys`. It raises `TypeError` if a key is not a string.
#[pyfunction]
pub fn blank_keys(keys: &Bound<PyList>) -> PyResult<Vec<usize>> {
    let mut positions = Vec::new();
    for (position, key) in keys.iter().enumerate() {
        if TRIMMING.is_blank(key.cast::<PyString>()?.to_str()?) {
            positions.push(position);
        }
    }
    Ok(positions)
}

fn column_names(labels: &[Bound<PyAny>]) -> PyResult<Vec<ColumnName>> {
    let name = |label: &Bound<PyAny>| {
        Ok(ColumnName {
            text: label.str()?.to_string(),
            is_string: label.is_instance_of::<PyString>(),
        })
    };
    labels.iter().map(name).collect()
}

/// Returns the new name of each column of the two tables, or `None` for one that keeps its label.
#[pyfunction]
#[pyo3(signature = (left, right, *, added))]
pub fn rename_columns(
    left: Vec<Bound<PyAny>>,
    right: Vec<Bound<PyAny>>,
    added: Vec<Bound<PyAny>>,
) -> PyResult<[Vec<Option<String>>; 2]> {
    let old = [column_names(&left)?, column_names(&right)?];
    let new = noisy_kit::rename_columns(
        [&old[0], &old[1]],
        &column_names(&added)?,
        NameClash::RepeatSuffix,
    );
    Ok([0, 1].map(|side| {
        let names = old[side].iter().zip(&new[side]);
        names.map(|(old, new)| (old != new).then(|| new.text.clone())).collect()
    }))
}
