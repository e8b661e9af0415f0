//! The functions `distance` and `similarity`, which handle their commonest calls without the Python wrapper.

use edit_core::Scaled;
use noisy_kit::NamedMetric;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString};

use crate::metric::SHORT_TEXT_BYTES;

/// Returns `value` if it is a short string, and not of a subclass.
#[inline]
fn short_text<'a>(value: &'a Bound<PyAny>) -> Option<&'a str> {
    value.cast_exact::<PyString>().ok()?.to_str().ok().filter(|text| text.len() < SHORT_TEXT_BYTES)
}

/// Returns the metric and the cutoff, if `options` has valid values for those and nothing else. The keyword
/// of the cutoff is `cutoff_name`.
#[inline]
fn simple_options(
    options: Option<&Bound<PyDict>>,
    cutoff_name: &str,
) -> Option<(NamedMetric, Option<f64>)> {
    let mut metric = NamedMetric::default();
    let mut cutoff = None;
    for (name, value) in options.into_iter().flatten() {
        match short_text(&name)? {
            "metric" => {
                let name = short_text(&value)?;
                metric = NamedMetric::ALL.iter().find(|(known, _)| *known == name)?.1;
            }
            name if name == cutoff_name => {
                cutoff = Some(value.extract().ok().filter(|&cutoff| cutoff >= 0.0)?)
            }
            _ => return None,
        }
    }
    Some((metric, cutoff))
}

/// Return the cost of turning `truth` into `observed`.
///
/// The result is None if that is impossible or costs more than `max_cost`, or if a text is missing. Each
/// text is a string or a sequence of tokens. The default metric is Levenshtein distance; `Scoring` lists the
/// keyword arguments that choose another.
#[pyfunction]
#[pyo3(signature = (truth, observed, **options))]
pub fn distance<'py>(
    truth: &Bound<'py, PyAny>,
    observed: &Bound<'py, PyAny>,
    options: Option<&Bound<'py, PyDict>>,
) -> PyResult<Bound<'py, PyAny>> {
    let py = truth.py();
    if let Some((truth, observed)) = short_text(truth).zip(short_text(observed))
        && let Some((metric, max_cost)) = simple_options(options, "max_cost")
    {
        let cost = metric.distance(truth, observed, false, max_cost.unwrap_or(f64::INFINITY));
        return Ok(match metric.classic() {
            Some(_) => cost.map(|edits| edits as u32).into_pyobject(py)?,
            None => cost.into_pyobject(py)?,
        });
    }
    py.import("noisy_text._scoring")?.call_method("distance", (truth, observed), options)
}

/// Return the similarity of two texts, from 0 to 1.
///
/// The result is None if it is below `min_similarity`, or if a text is missing. That of an edit distance
/// is 1 minus the distance divided by its greatest possible value. `Scoring` lists the other keyword
/// arguments, of which costs, models and constraints have no similarity.
#[pyfunction]
#[pyo3(signature = (truth, observed, **options))]
pub fn similarity<'py>(
    truth: &Bound<'py, PyAny>,
    observed: &Bound<'py, PyAny>,
    options: Option<&Bound<'py, PyDict>>,
) -> PyResult<Bound<'py, PyAny>> {
    let py = truth.py();
    if let Some((truth, observed)) = short_text(truth).zip(short_text(observed))
        && let Some((metric, least)) = simple_options(options, "min_similarity")
        && least.is_none_or(|least| least <= 1.0)
    {
        let max_cost = least.map_or(f64::INFINITY, Scaled::cutoff);
        let cost = metric.distance(truth, observed, true, max_cost);
        return Ok(noisy_kit::similarity_of(cost, max_cost).into_pyobject(py)?);
    }
    py.import("noisy_text._scoring")?.call_method("similarity", (truth, observed), options)
}
