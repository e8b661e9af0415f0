//! EM training, with the E-step exposed so that Python can distribute it over a cluster.

use std::cell::RefCell;
use std::ops::ControlFlow;
use std::sync::Arc;

use edit_core::{Alphabet, Unit};
use noisy_kit::{
    AnyModel, ExpectedCounts, MAX_SCORED_LENGTH, ModelKind, TrainingOptions, UNITS, check_length,
    parse_choice,
};
use pyo3::prelude::*;

use crate::convert::{from_json, to_json};
use crate::diagnostics::to_exception;
use crate::model::Model;
use crate::worker;

fn parse_unit(name: &str) -> PyResult<Unit> {
    parse_choice("unit", name, &UNITS).map_err(to_exception)
}

/// Training pairs whose texts have been split into symbols.
#[pyclass(frozen)]
pub struct Corpus(Arc<transducer_em::Corpus>);

#[pymethods]
impl Corpus {
    /// Creates a corpus from `(truth, observed, weight)` rows. Errors number them from `first_pair`.
    #[new]
    fn new(
        py: Python,
        pairs: Vec<(String, String, f64)>,
        unit: &str,
        first_pair: usize,
    ) -> PyResult<Self> {
        let mut corpus = transducer_em::Corpus::new(parse_unit(unit)?);
        for (index, (truth, observed, _)) in (first_pair..).zip(&pairs) {
            for text in [truth, observed] {
                check_length(text, MAX_SCORED_LENGTH)
                    .map_err(|error| to_exception(error.in_list("pair", index)))?;
            }
        }
        py.detach(|| pairs.iter().try_for_each(|pair| corpus.push(pair))).map_err(
            |mut error| {
                if let transducer_em::Error::InvalidWeight { index, .. } = &mut error {
                    *index += first_pair;
                }
                to_exception(error)
            },
        )?;
        Ok(Self(corpus.into()))
    }

    /// Returns the distinct symbols of the corpus.
    fn symbols(&self) -> Vec<&str> {
        self.0.alphabet().iter().collect()
    }
}

/// The expected counts from one E-step. They are pickled as JSON.
#[pyclass(frozen)]
pub struct Counts(ExpectedCounts);

#[pymethods]
impl Counts {
    /// Restores counts from the output of `to_json`.
    #[new]
    fn new(py: Python, json: &str) -> PyResult<Self> {
        py.detach(|| from_json(json).map(Self))
    }

    fn to_json(&self, py: Python) -> PyResult<String> {
        py.detach(|| to_json(&self.0))
    }

    fn plus(&self, py: Python, other: &Self) -> PyResult<Self> {
        let mut sum = self.0.clone();
        py.detach(|| sum.add(&other.0)).map_err(to_exception)?;
        Ok(Self(sum))
    }

    fn log_likelihood(&self) -> f64 {
        self.0.log_likelihood()
    }
}

/// The training options, with the E-step and the EM loop that use them.
#[pyclass(frozen)]
pub struct Trainer(TrainingOptions);

#[pymethods]
impl Trainer {
    #[new]
    #[pyo3(signature = (kind, *, smoothing = None, max_passes = None))]
    fn new(kind: &str, smoothing: Option<f64>, max_passes: Option<usize>) -> PyResult<Self> {
        let kind = parse_choice("kind", kind, &ModelKind::ALL).map_err(to_exception)?;
        Ok(Self(TrainingOptions { kind, smoothing, max_passes }))
    }

    /// Runs the E-step on a shard that starts at index `first_pair` of `total_pairs` pairs.
    fn expected_counts(
        &self,
        py: Python,
        model: &Model,
        shard: &Corpus,
        first_pair: usize,
        total_pairs: usize,
        threads: Option<usize>,
    ) -> PyResult<Counts> {
        let options = self.0;
        let model = model.0.clone();
        let shard = shard.0.clone();
        worker::run(py, threads, move |_| {
            let counts = options.expected_counts(&model, &shard, first_pair, total_pairs);
            counts.map(Counts).map_err(to_exception)
        })
    }

    /// Runs the EM loop. `e_step` is a Python function from a `Model` to the `Counts` of the whole
    /// corpus. Returns the trained model, and `(index, reason)` for each pair that was left out.
    fn train(
        &self,
        symbols: Vec<String>,
        unit: &str,
        total_pairs: usize,
        e_step: &Bound<PyAny>,
    ) -> PyResult<(Model, Vec<(usize, String)>)> {
        let mut alphabet = Alphabet::<str>::new(parse_unit(unit)?);
        for symbol in &symbols {
            alphabet.insert(symbol);
        }
        // The loop's error type cannot hold a Python exception. The exception is therefore stored
        // here, an arbitrary error ends the loop, and the exception is raised in its place.
        let exception = RefCell::new(None);
        let call_e_step = |model: AnyModel| {
            let counts = e_step
                .call1((Model(model.into()),))
                .and_then(|counts| Ok(counts.cast::<Counts>()?.get().0.clone()));
            counts.map_err(|error| {
                exception.replace(Some(error));
                transducer_em::Error::EmptyCorpus
            })
        };
        let (model, report) = self
            .0
            .train_with_e_step(&alphabet, total_pairs, &call_e_step, &mut |_| {
                ControlFlow::Continue(())
            })
            .map_err(|error| exception.take().unwrap_or_else(|| to_exception(error)))?;
        let skipped = report.skipped.iter().map(|pair| (pair.index, pair.reason.to_string()));
        Ok((Model(model.into()), skipped.collect()))
    }
}
