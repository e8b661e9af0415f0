//! The inputs of a corrector, and its training.

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard};

use noisy_io::{Encoding, Input};
use noisy_kit::{Buffering, CorrectorInputs, NoisyInput, corrector_warnings};
use pyo3::prelude::*;

use crate::convert::{parse_optional, to_json};
use crate::diagnostics::{Keywords, Note, to_exception, to_notes, value_error};
use crate::model::Model;
use crate::worker;

const KEYWORDS: Keywords = Keywords::TrainingText;

fn open(path: PathBuf, encoding: Option<Encoding>) -> noisy_kit::Result<Input> {
    Ok(Input::open(path)?.encoding(encoding.unwrap_or_default()))
}

/// A seeded sample of noisy text.
#[pyclass]
pub struct NoisySample(NoisyInput);

#[pymethods]
impl NoisySample {
    #[new]
    fn new(seed: u64) -> Self {
        Self(NoisyInput::new(seed))
    }

    fn add_text(&mut self, text: &str) {
        self.0.add_text(text);
    }

    /// Adds the text of a file, and returns the warnings. With `skip_bad_files`, an error becomes one of those.
    #[pyo3(signature = (path, *, encoding, skip_bad_files))]
    fn add_file(
        &mut self,
        py: Python,
        path: PathBuf,
        encoding: Option<&str>,
        skip_bad_files: bool,
    ) -> PyResult<Vec<Note>> {
        let encoding = parse_optional(encoding)?;
        match py.detach(|| self.0.add_file(open(path, encoding)?, Buffering::Whole)) {
            Ok(warnings) => Ok(KEYWORDS.notes(&warnings)),
            Err(error) if skip_bad_files => Ok(KEYWORDS.notes([&error.diagnostic()])),
            Err(error) => Err(KEYWORDS.exception(error)),
        }
    }

    /// Returns the sampled passages, and the number of characters that they were drawn from.
    fn to_part(&self) -> (Vec<&str>, usize) {
        self.0.to_part()
    }

    /// Adds what `to_part` gave for the next part of the collection.
    fn add_part(&mut self, passages: Vec<String>, characters: usize) {
        self.0.add_part(&passages, characters);
    }
}

/// Collects the inputs of a corrector, and then trains it.
#[pyclass(frozen)]
pub struct CorrectorTrainer(Mutex<CorrectorInputs>);

impl CorrectorTrainer {
    fn inputs(&self) -> PyResult<MutexGuard<'_, CorrectorInputs>> {
        self.0.lock().map_err(value_error)
    }
}

#[pymethods]
impl CorrectorTrainer {
    #[new]
    fn new() -> Self {
        Self(Mutex::default())
    }

    fn add_text(&self, text: &str) -> PyResult<()> {
        self.inputs()?.add_text(text);
        Ok(())
    }

    /// Adds the clean text of a file, and returns the warnings.
    #[pyo3(signature = (path, *, encoding))]
    fn add_file(&self, py: Python, path: PathBuf, encoding: Option<&str>) -> PyResult<Vec<Note>> {
        let input = open(path, parse_optional(encoding)?).map_err(to_exception)?;
        py.detach(|| match self.inputs()?.add_file(input, Buffering::Whole) {
            Ok(warnings) => Ok(KEYWORDS.notes(&warnings)),
            Err(error) => Err(KEYWORDS.exception(error)),
        })
    }

    #[pyo3(signature = (*, has_pairs))]
    fn check_clean_text(&self, has_pairs: bool) -> PyResult<()> {
        self.inputs()?.check_clean_text(has_pairs).map_err(to_exception)
    }

    fn add_words(&self, words: Vec<String>) -> PyResult<()> {
        self.inputs()?.add_words(&words).map_err(to_exception)
    }

    fn set_noisy(&self, sample: &NoisySample) -> PyResult<()> {
        self.inputs()?.set_noisy(sample.0.clone());
        Ok(())
    }

    /// Uses up the inputs, and returns the model, its report as JSON, and the warnings.
    fn train(
        &self,
        py: Python,
        pairs: Vec<(String, String, f64)>,
        threads: Option<usize>,
    ) -> PyResult<(Model, String, Vec<Note>)> {
        let inputs = std::mem::take(&mut *self.inputs()?);
        worker::run(py, threads, move |cancellation| {
            let on_progress = |_| match cancellation.check() {
                Ok(()) => ControlFlow::Continue(()),
                Err(_) => ControlFlow::Break(()),
            };
            let (model, report) = inputs.train(&pairs, on_progress).map_err(to_exception)?;
            let warnings = corrector_warnings(&report, |index| format!("pair {index} (from 0)"));
            Ok((Model(model.into()), to_json(&report)?, to_notes(&warnings)))
        })
    }
}
