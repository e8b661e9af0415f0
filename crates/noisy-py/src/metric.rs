//! Distances, alignments and distance matrices.

use std::sync::Arc;

use edit_core::Script;
use edit_core::engine::parallel;
use noisy_kit::{AnyMetric, EditConstraints, MetricOptions, NamedMetric, UNITS, similarity_of};
use numpy::{Element, PyArray1};
use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;

use crate::convert::{OffsetConverter, optional_choice, parse_optional};
use crate::diagnostics::to_exception;
use crate::model::Model;
use crate::worker;

/// A pair of texts that are both shorter than this is scored on the calling thread, with the GIL
/// held, which avoids the cost of passing it to a worker.
pub const SHORT_TEXT_BYTES: usize = 200;

/// The number of dynamic-programming cells between two checks for cancellation, for unit costs.
const UNIT_COST_CELLS_PER_BATCH: f64 = 1e10;

/// The number of cells between two checks for all other metrics, whose kernels are slower.
const WEIGHTED_CELLS_PER_BATCH: f64 = 3e7;

/// An edit as `(kind, cost, truth start, truth end, observed start, observed end)`, with Python
/// string indices.
type EditTuple = (String, f64, usize, usize, usize, usize);

fn edit_tuples(script: &Script, truth: &str, observed: &str) -> Vec<EditTuple> {
    let mut truth_offsets = OffsetConverter::new(truth);
    let mut observed_offsets = OffsetConverter::new(observed);
    let to_tuple = |edit: &edit_core::Edit| {
        (
            format!("{:?}", edit.kind).to_lowercase(),
            edit.cost,
            truth_offsets.char_index(edit.truth.start),
            truth_offsets.char_index(edit.truth.end),
            observed_offsets.char_index(edit.observed.start),
            observed_offsets.char_index(edit.observed.end),
        )
    };
    script.edits().iter().map(to_tuple).collect()
}

/// The inputs of a distance matrix.
struct MatrixJob {
    metric: Arc<AnyMetric>,
    truths: Vec<String>,
    observed: Vec<String>,
    max_cost: f64,
    threads: Option<usize>,
}

impl MatrixJob {
    /// Returns the number of observed texts to score between two checks for cancellation.
    fn batch_size(&self) -> usize {
        let options = self.metric.options();
        let has_unit_costs = options.model.is_none()
            && options.costs.is_none()
            && !options.is_constrained()
            && !options.normalized;
        let cells_per_batch =
            if has_unit_costs { UNIT_COST_CELLS_PER_BATCH } else { WEIGHTED_CELLS_PER_BATCH };
        let total_length =
            |texts: &[String]| texts.iter().map(|text| text.len() as f64 + 1.0).sum::<f64>();
        let cells_per_text = total_length(&self.truths) * total_length(&self.observed)
            / self.observed.len().max(1) as f64;
        ((cells_per_batch / cells_per_text) as usize)
            .clamp(rayon::current_num_threads(), self.observed.len().max(1024))
    }

    /// Computes the matrix as a flat NumPy array, whose elements `convert` makes from the costs.
    fn run<'py, T: Element + Clone + Default + Send + 'static>(
        self,
        py: Python<'py>,
        convert: impl Fn(f64) -> T + Send + Sync + 'static,
    ) -> PyResult<Bound<'py, PyAny>> {
        // A failed allocation would abort the interpreter, so a fallible one is tried first.
        Vec::<T>::new()
            .try_reserve_exact(self.truths.len().saturating_mul(self.observed.len()))
            .map_err(|_| PyMemoryError::new_err("the matrix does not fit in memory"))?;
        let cells = worker::run(py, self.threads, move |cancellation| {
            let dictionary = self.metric.dictionary(&self.truths, None).map_err(to_exception)?;
            let batch_size = self.batch_size();
            let mut cells = Vec::new();
            for (number, batch) in self.observed.chunks(batch_size).enumerate() {
                cancellation.check()?;
                let mut rows = dictionary
                    .matrix(batch, self.max_cost, &convert)
                    .map_err(|error| to_exception(error.offset_index(number * batch_size)))?;
                if cells.is_empty() { cells = rows } else { cells.append(&mut rows) }
            }
            Ok(cells)
        })?;
        Ok(PyArray1::from_vec(py, cells).into_any())
    }
}

/// A metric of any kind: unit-cost, weighted, constrained or learned.
#[pyclass(frozen)]
pub struct Metric(pub Arc<AnyMetric>);

impl Metric {
    /// Calls `work` on a pair: directly if the texts are short, and otherwise on a worker thread.
    fn run_on_pair<T: Send + 'static>(
        &self,
        py: Python,
        truth: String,
        observed: String,
        work: impl FnOnce(&AnyMetric, &str, &str) -> noisy_kit::Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let metric = self.0.clone();
        let is_short = truth.len().max(observed.len()) < SHORT_TEXT_BYTES;
        let work = move || work(&metric, &truth, &observed).map_err(to_exception);
        if is_short { work() } else { worker::run(py, Some(1), |_| work()) }
    }
}

#[pymethods]
impl Metric {
    #[new]
    #[pyo3(signature = (
        *, metric, costs, model, unit, insertions, deletions, substitutions, transpositions, transposition_cost,
        transposition_weight, closed, normalized, similarity, ignore_case
    ))]
    #[expect(clippy::too_many_arguments)]
    fn new(
        metric: Option<&str>,
        costs: Option<Vec<(String, String, f64)>>,
        model: Option<&Model>,
        unit: Option<&str>,
        insertions: Option<&str>,
        deletions: Option<&str>,
        substitutions: Option<&str>,
        transpositions: Option<&str>,
        transposition_cost: Option<f64>,
        transposition_weight: Option<f64>,
        closed: bool,
        normalized: bool,
        similarity: bool,
        ignore_case: bool,
    ) -> PyResult<Self> {
        let constraints = EditConstraints {
            insertions: parse_optional(insertions)?,
            deletions: parse_optional(deletions)?,
            substitutions: parse_optional(substitutions)?,
            transpositions: parse_optional(transpositions)?,
            transposition_cost,
            transposition_weight,
        };
        let options = MetricOptions {
            metric: optional_choice("metric", metric, &NamedMetric::ALL)?,
            costs,
            model: model.map(|model| model.0.clone()),
            unit: optional_choice("unit", unit, &UNITS)?,
            constraints,
            closed,
            normalized,
            similarity,
            ignore_case,
        };
        Ok(Self(options.build().map_err(to_exception)?.into()))
    }

    #[getter]
    fn counts_edits(&self) -> bool {
        self.0.options().counts_edits()
    }

    fn distance(
        &self,
        py: Python,
        truth: String,
        observed: String,
        max_cost: f64,
    ) -> PyResult<Option<f64>> {
        self.run_on_pair(py, truth, observed, move |metric, truth, observed| {
            metric.distance(truth, observed, max_cost)
        })
    }

    fn align(
        &self,
        py: Python,
        truth: String,
        observed: String,
    ) -> PyResult<Option<Vec<EditTuple>>> {
        self.run_on_pair(py, truth, observed, |metric, truth, observed| {
            Ok(metric.align(truth, observed)?.map(|script| edit_tuples(&script, truth, observed)))
        })
    }

    /// Returns the cost of each truth and the observed text of the same index, or infinity if it has none.
    fn pairwise<'py>(
        &self,
        py: Python<'py>,
        truths: Vec<String>,
        observed: Vec<String>,
        max_cost: f64,
        threads: Option<usize>,
    ) -> PyResult<Bound<'py, PyArray1<f64>>> {
        let metric = self.0.clone();
        let costs = worker::run(py, threads, move |cancellation| {
            let cost = |index: usize| {
                cancellation.check()?;
                let in_list = |error: noisy_kit::Error| error.in_list("pair", index);
                let cost = metric.distance(&truths[index], &observed[index], max_cost);
                Ok(cost.map_err(in_list).map_err(to_exception)?.unwrap_or(f64::INFINITY))
            };
            parallel::map(truths.len().min(observed.len()), cost)
                .into_iter()
                .collect::<PyResult<_>>()
        })?;
        Ok(PyArray1::from_vec(py, costs))
    }

    /// Returns the cost of every pair as a flat array, in row-major order with one row for each
    /// observed text. Integer types saturate at their maximum. A metric that was asked for similarities gives
    /// those, with 0 past the cutoff.
    fn matrix<'py>(
        &self,
        py: Python<'py>,
        truths: Vec<String>,
        observed: Vec<String>,
        max_cost: f64,
        dtype: &str,
        threads: Option<usize>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let job = MatrixJob { metric: self.0.clone(), truths, observed, max_cost, threads };
        let gives_similarity = self.0.options().similarity;
        match dtype {
            "float32" if gives_similarity => job.run(py, |cost| similarity_of(cost) as f32),
            _ if gives_similarity => job.run(py, similarity_of),
            "uint8" => job.run(py, |cost| cost.min(255.0) as u8),
            "int32" => job.run(py, |cost| cost as i32),
            "float32" => job.run(py, |cost| cost as f32),
            _ => job.run(py, |cost| cost),
        }
    }
}
