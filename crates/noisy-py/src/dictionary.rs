//! Search for the closest entries of a word list.

use std::sync::Arc;

use edit_core::Keep;
use noisy_kit::{AnyDictionary, RunningTextDetector};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;

use crate::errors::to_exception;
use crate::metric::Metric;
use crate::worker;

/// The number of queries that each thread searches for between two checks for cancellation.
const QUERIES_PER_THREAD: usize = 64;

/// A word list that is indexed for search.
#[pyclass(frozen)]
pub struct Dictionary {
    pub index: Arc<AnyDictionary>,
    /// A detector that has seen no queries. Each call judges its own queries with a copy.
    running_text: RunningTextDetector,
}

#[pymethods]
impl Dictionary {
    #[new]
    fn new(
        py: Python,
        metric: &Metric,
        entries: Vec<PyBackedStr>,
        frequencies: Option<Vec<f64>>,
    ) -> PyResult<Self> {
        let metric = metric.0.clone();
        worker::run(py, None, move |_| {
            let index =
                metric.dictionary(&entries, frequencies.as_deref()).map_err(to_exception)?;
            Ok(Self { index: index.into(), running_text: RunningTextDetector::new(&entries) })
        })
    }

    /// Returns, for each query, `(entry index, cost)` for its best `top` entries.
    ///
    /// If the queries look like running text, `on_running_text` is called with a warning before the
    /// search starts.
    fn search(
        &self,
        py: Python,
        queries: Vec<String>,
        top: usize,
        max_cost: f64,
        threads: Option<usize>,
        on_running_text: Option<&Bound<PyAny>>,
    ) -> PyResult<Vec<Vec<(usize, f64)>>> {
        let mut running_text = self.running_text;
        if let Some(callback) = on_running_text
            && let Some(warning) = running_text.observe(&queries)
        {
            callback.call1((warning,))?;
        }
        let index = self.index.clone();
        let keep = Keep::all().best(top).within(max_cost);
        worker::run(py, threads, move |cancellation| {
            let mut results = Vec::new();
            for batch in queries.chunks(QUERIES_PER_THREAD * rayon::current_num_threads()) {
                cancellation.check()?;
                let batch_results = index
                    .search(batch, keep)
                    .map_err(|error| to_exception(error.offset_index(results.len())))?;
                for matches in batch_results {
                    results.push(matches.iter().map(|found| (found.index, found.cost)).collect());
                }
            }
            Ok(results)
        })
    }
}
