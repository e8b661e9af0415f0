//! Search for the closest entries of a word list.

use std::sync::Arc;

use edit_core::{Keep, Match};
use noisy_kit::{AnyDictionary, RunningTextDetector, similarity_of};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;

use crate::diagnostics::{Keywords, to_exception};
use crate::metric::Metric;
use crate::worker;

/// The number of queries that each thread searches for between two checks for cancellation.
const QUERIES_PER_THREAD: usize = 64;

/// The index of an entry, its cost, and its similarity if the metric was asked for those.
type MatchRow = (usize, f64, Option<f64>);

/// A word list that is indexed for search.
#[pyclass(frozen)]
pub struct Dictionary {
    pub index: Arc<AnyDictionary>,
    gives_similarity: bool,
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
            Ok(Self {
                index: index.into(),
                gives_similarity: metric.options().similarity,
                running_text: RunningTextDetector::new(&entries),
            })
        })
    }

    /// Returns, for each query, its best `top` entries.
    ///
    /// If the queries look like running text, `on_running_text` is called with a warning before the
    /// search starts.
    #[pyo3(signature = (queries, *, top, max_cost, threads, on_running_text))]
    fn search(
        &self,
        py: Python,
        queries: Vec<String>,
        top: usize,
        max_cost: f64,
        threads: Option<usize>,
        on_running_text: Option<&Bound<PyAny>>,
    ) -> PyResult<Vec<Vec<MatchRow>>> {
        let mut running_text = self.running_text;
        if let Some(callback) = on_running_text
            && let Some(warning) = running_text.observe(&queries)
        {
            let warning = warning
                .remedy("pass one word per query")
                .remedy("use noisy_text.Finder to search running text and Corrector to correct it");
            callback.call1((warning.to_text(&Keywords::Standard),))?;
        }
        let (index, gives_similarity) = (self.index.clone(), self.gives_similarity);
        let keep = Keep::all().best(top).within(max_cost);
        worker::run(py, threads, move |cancellation| {
            let row = |found: &Match| {
                (found.index, found.cost, gives_similarity.then(|| similarity_of(found.cost)))
            };
            let mut results = Vec::new();
            for batch in queries.chunks(QUERIES_PER_THREAD * rayon::current_num_threads()) {
                cancellation.check()?;
                let batch_results = index
                    .search(batch, keep)
                    .map_err(|error| to_exception(error.offset_index(results.len())))?;
                for matches in batch_results {
                    results.push(matches.iter().map(row).collect());
                }
            }
            Ok(results)
        })
    }
}
