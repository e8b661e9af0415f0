//! The functions `distance` and `similarity`, which handle their commonest calls without the Python wrapper.

use noisy_kit::{Cutoff, NamedMetric};
use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyInt, PyString};

use crate::metric::SHORT_TEXT_BYTES;

/// Returns `value` if it is a short string, and not of a subclass.
#[inline]
fn short_text<'a>(value: &'a Bound<PyAny>) -> Option<&'a str> {
    value.cast_exact::<PyString>().ok()?.to_str().ok().filter(|text| text.len() < SHORT_TEXT_BYTES)
}

/// Returns the metric and the cutoff, or `None` if either is not valid.
#[inline]
fn parse_options(
    metric: Option<&Bound<PyAny>>,
    cutoff: Option<&Bound<PyAny>>,
) -> Option<(NamedMetric, Option<f64>)> {
    let metric = match metric {
        Some(name) => {
            let name = short_text(name)?;
            NamedMetric::ALL.iter().find(|(known, _)| *known == name)?.1
        }
        None => NamedMetric::default(),
    };
    let cutoff = match cutoff {
        // Reading an integer as a float would create a float object.
        Some(cutoff) if cutoff.is_exact_instance_of::<PyInt>() => {
            Some(cutoff.extract::<u32>().ok()?.into())
        }
        Some(cutoff) => Some(cutoff.extract().ok().filter(|&cutoff| cutoff >= 0.0)?),
        None => None,
    };
    Some((metric, cutoff))
}

#[inline]
fn fast_distance<'py>(
    py: Python<'py>,
    texts: [&str; 2],
    metric: NamedMetric,
    max_cost: Option<f64>,
) -> Option<Bound<'py, PyAny>> {
    let cost = metric.distance(texts[0], texts[1], false, max_cost.unwrap_or(f64::INFINITY));
    match metric.classic() {
        Some(_) => cost.map(|edits| edits as u32).into_pyobject(py).ok(),
        None => cost.into_pyobject(py).ok(),
    }
}

#[inline]
fn fast_similarity<'py>(
    py: Python<'py>,
    texts: [&str; 2],
    metric: NamedMetric,
    least: Option<f64>,
) -> Option<Bound<'py, PyAny>> {
    if least.is_some_and(|least| least > 1.0) {
        return None;
    }
    let cutoff = Cutoff { min_similarity: least, ..Cutoff::default() };
    let cost = metric.distance(texts[0], texts[1], true, cutoff.highest_cost());
    cutoff.similarity_within(cost).into_pyobject(py).ok()
}

/// Defines a function that tries `$fast`, and otherwise calls its namesake in `_scoring.py`.
///
/// Every key of `Scoring` is a parameter, because Python builds a dictionary for each call of a function that has
/// `**options`, and that takes longer than the distance does.
macro_rules! pair_function {
    ($(#[$doc:meta])* $name:ident, $cutoff:ident, $fast:ident) => {
        pair_function!(
            $(#[$doc])* $name, $cutoff, $fast;
            costs, model, closed, normalized, ignore_case, processor, unit, insertions, deletions, substitutions,
            transpositions, transposition_cost, transposition_weight
        );
    };
    ($(#[$doc:meta])* $name:ident, $cutoff:ident, $fast:ident; $($other:ident),*) => {
        $(#[$doc])*
        #[pyfunction]
        #[pyo3(signature = (truth, observed, *, $cutoff = None, metric = None, $($other = None),*))]
        #[expect(clippy::too_many_arguments)]
        pub fn $name<'py>(
            truth: &Bound<'py, PyAny>,
            observed: &Bound<'py, PyAny>,
            $cutoff: Option<&Bound<'py, PyAny>>,
            metric: Option<&Bound<'py, PyAny>>,
            $($other: Option<&Bound<'py, PyAny>>),*
        ) -> PyResult<Bound<'py, PyAny>> {
            let py = truth.py();
            if $($other.is_none())&&*
                && let Some(texts) = short_text(truth).zip(short_text(observed))
                && let Some((metric, cutoff)) = parse_options(metric, $cutoff)
                && let Some(result) = $fast(py, texts.into(), metric, cutoff)
            {
                return Ok(result);
            }
            let options = [(stringify!($cutoff), $cutoff), ("metric", metric), $((stringify!($other), $other)),*];
            let given = options.into_iter().filter(|(_, value)| value.is_some()).into_py_dict(py)?;
            py.import("noisy_text._scoring")?.call_method(stringify!($name), (truth, observed), Some(&given))
        }
    };
}

pair_function! {
    /// Return the cost of turning `truth` into `observed`.
    ///
    /// The result is None if that is impossible or costs more than `max_cost`, or if a text is missing. Each
    /// text is a string or a sequence of tokens. The default metric is Levenshtein distance; `Scoring` describes
    /// the keyword arguments that choose another.
    distance, max_cost, fast_distance
}

pair_function! {
    /// Return the similarity of two texts, from 0 to 1.
    ///
    /// The result is None if it is below `min_similarity`, or if a text is missing. That of an edit distance
    /// is 1 minus the distance divided by its greatest possible value. `Scoring` describes the other keyword
    /// arguments, of which costs, models and constraints have no similarity.
    similarity, min_similarity, fast_similarity
}
