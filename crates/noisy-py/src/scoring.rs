//! Distances, alignments and dictionaries.

use std::sync::Arc;

use edit_core::{Keep, Script};
use noisy_kit::{Limits, Scorer, UNITS};
use numpy::{Element, PyArray1};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString};

use crate::model::Model;
use crate::support::{Indices, choice, parsed, raised};
use crate::work::{self, Wanted};

/// A pair with fewer bytes a side is done at once, with the GIL held.
const SHORT: usize = 200;

/// The cost of turning `truth` into `observed`, or None if it is infeasible or past `max_cost`.
///
/// Each is a string or a sequence of tokens. The default is the Levenshtein distance; `Scoring` lists
/// the keyword arguments.
#[pyfunction]
#[pyo3(signature = (truth, observed, **options))]
pub fn distance<'py>(
    truth: &Bound<'py, PyAny>,
    observed: &Bound<'py, PyAny>,
    options: Option<&Bound<'py, PyDict>>,
) -> PyResult<Bound<'py, PyAny>> {
    if let (Ok(x), Ok(y), None) =
        (truth.cast_exact::<PyString>(), observed.cast_exact::<PyString>(), options)
    {
        let (x, y) = (x.to_str()?, y.to_str()?);
        if x.len().max(y.len()) < SHORT {
            return Ok(edit_core::levenshtein(x, y).into_pyobject(truth.py())?.into_any());
        }
    }
    truth.py().import("noisy_text._scoring")?.call_method("distance", (truth, observed), options)
}

#[pyclass(frozen)]
#[derive(Clone)]
pub struct Scoring(pub Arc<Scorer>);

/// Its kind, its cost, and its start and end on each side.
type Edit = (String, f64, usize, usize, usize, usize);

fn edits(script: &Script, truth: &str, observed: &str) -> Vec<Edit> {
    let (mut x, mut y) = (Indices::new(truth), Indices::new(observed));
    let edit = |edit: &edit_core::Edit| {
        let kind = format!("{:?}", edit.kind).to_lowercase();
        (
            kind,
            edit.cost,
            x.of(edit.truth.start),
            x.of(edit.truth.end),
            y.of(edit.observed.start),
            y.of(edit.observed.end),
        )
    };
    script.edits().iter().map(edit).collect()
}

impl Scoring {
    fn pair<T: Send + 'static>(
        &self,
        py: Python,
        [x, y]: [String; 2],
        work: impl FnOnce(&Scorer, &str, &str) -> noisy_kit::Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let (scorer, short) = (self.0.clone(), x.len().max(y.len()) < SHORT);
        let work = move || work(&scorer, &x, &y).map_err(raised);
        if short { work() } else { work::run(py, Some(1), |_| work()) }
    }

    /// So many queries are a moment's work.
    fn batch(&self, entries: &[String], queries: &[String]) -> usize {
        let noisy_kit::Scoring { model, costs, limits, .. } = &self.0.options;
        let counts = model.is_none() && costs.is_none() && *limits == Limits::default();
        let bytes =
            |texts: &[String]| texts.iter().map(|text| text.len() as f64 + 1.0).sum::<f64>();
        let cells = bytes(entries) * bytes(queries) / queries.len().max(1) as f64;
        (((if counts { 1e10 } else { 3e7 }) / cells) as usize)
            .clamp(rayon::current_num_threads(), queries.len().max(1024))
    }

    fn cells<T: Clone + Default + Send>(
        &self,
        sides: &[Vec<String>; 2],
        wanted: &Wanted,
        convert: impl Fn(f64) -> T + Send + Sync,
    ) -> PyResult<Vec<T>> {
        let (dictionary, batch) =
            (self.0.dictionary(&sides[0], None).map_err(raised)?, self.batch(&sides[0], &sides[1]));
        let mut cells = Vec::new();
        for (number, queries) in sides[1].chunks(batch).enumerate() {
            wanted.check()?;
            let more = dictionary.matrix(queries, &convert);
            let mut more = more.map_err(|error| raised(error.after(number * batch)))?;
            if cells.is_empty() { cells = more } else { cells.append(&mut more) }
        }
        Ok(cells)
    }
}

fn array<'py, T: Element + Clone + Default + Send + 'static>(
    scoring: &Bound<'py, Scoring>,
    sides: [Vec<String>; 2],
    threads: Option<usize>,
    convert: impl Fn(f64) -> T + Send + Sync + 'static,
) -> PyResult<Bound<'py, PyAny>> {
    // Running out of memory would end the interpreter.
    Vec::<T>::new().try_reserve_exact(sides[0].len().saturating_mul(sides[1].len())).map_err(
        |_| pyo3::exceptions::PyMemoryError::new_err("the matrix does not fit in memory"),
    )?;
    let own = scoring.get().clone();
    Ok(PyArray1::from_vec(
        scoring.py(),
        work::run(scoring.py(), threads, move |wanted| own.cells(&sides, wanted, convert))?,
    )
    .into_any())
}

#[pymethods]
impl Scoring {
    #[new]
    fn new(
        metric: Option<&str>,
        costs: Option<Vec<(String, String, f64)>>,
        model: Option<&Model>,
        unit: Option<&str>,
        counts: [Option<String>; 4],
        transposition: [Option<f64>; 2],
    ) -> PyResult<Self> {
        let [insertions, deletions, substitutions, transpositions] =
            counts.map(|counts| parsed(counts.as_deref()));
        let limits = Limits {
            insertions: insertions?,
            deletions: deletions?,
            substitutions: substitutions?,
            transpositions: transpositions?,
            transposition_cost: transposition[0],
            transposition_weight: transposition[1],
        };
        let (metric, unit) = (
            choice("metric", metric, &noisy_kit::Scoring::METRICS)?,
            choice("unit", unit, &UNITS)?,
        );
        let options = noisy_kit::Scoring {
            metric,
            costs,
            model: model.map(|model| model.0.clone()),
            unit,
            limits,
        };
        Ok(Self(options.scorer().map_err(raised)?.into()))
    }

    fn distance(
        &self,
        py: Python,
        truth: String,
        observed: String,
        max_cost: f64,
    ) -> PyResult<Option<f64>> {
        self.pair(py, [truth, observed], move |scorer, x, y| scorer.distance(x, y, max_cost))
    }

    fn align(&self, py: Python, truth: String, observed: String) -> PyResult<Option<Vec<Edit>>> {
        self.pair(py, [truth, observed], |scorer, x, y| {
            Ok(scorer.align(x, y)?.map(|script| edits(&script, x, y)))
        })
    }

    /// Flat, with each observed text's costs together. Whole numbers saturate.
    fn matrix<'py>(
        own: &Bound<'py, Self>,
        sides: [Vec<String>; 2],
        max_cost: f64,
        dtype: &str,
        threads: Option<usize>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let bound = edit_core::engine::widen_cutoff(max_cost);
        let cut = move |cost: f64| if cost <= bound { cost } else { f64::INFINITY };
        match dtype {
            "uint8" => array(own, sides, threads, move |cost| cut(cost).min(255.0) as u8),
            "int32" => array(own, sides, threads, move |cost| cut(cost) as i32),
            "float32" => array(own, sides, threads, move |cost| cut(cost) as f32),
            _ => array(own, sides, threads, cut),
        }
    }

    fn dictionary(
        &self,
        py: Python,
        entries: Vec<String>,
        frequencies: Option<Vec<f64>>,
    ) -> PyResult<Dictionary> {
        let scorer = self.0.clone();
        work::run(py, None, move |_| {
            Ok(Dictionary(
                scorer.dictionary(&entries, frequencies.as_deref()).map_err(raised)?.into(),
            ))
        })
    }
}

#[pyclass(frozen)]
pub struct Dictionary(Arc<noisy_kit::Dictionary>);

#[pymethods]
impl Dictionary {
    /// For each query, its entries' indices and costs.
    fn search(
        &self,
        py: Python,
        queries: Vec<String>,
        top: usize,
        max_cost: f64,
        threads: Option<usize>,
    ) -> PyResult<Vec<Vec<(usize, f64)>>> {
        let (dictionary, keep) = (self.0.clone(), Keep::all().best(top).within(max_cost));
        work::run(py, threads, move |wanted| {
            let mut all = Vec::new();
            for queries in queries.chunks(64 * rayon::current_num_threads()) {
                wanted.check()?;
                let found = dictionary
                    .search(queries, keep)
                    .map_err(|error| raised(error.after(all.len())))?;
                all.extend(
                    found.iter().map(|best| best.iter().map(|hit| (hit.index, hit.cost)).collect()),
                );
            }
            Ok(all)
        })
    }
}
