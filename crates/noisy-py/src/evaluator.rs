//! The options that decide what counts as an error, and the error rates alone.

use hier_align::Evaluator as Inner;
use noisy_kit::{EvaluatorOptions, UNITS};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;

use crate::convert::optional_choice;
use crate::diagnostics::{Note, to_notes};
use crate::worker;

/// One pair of fewer bytes is scored on the calling thread, because waking another takes longer.
const MAX_INLINE_LEN: usize = 10_000;

#[pyclass(frozen)]
pub struct Evaluator {
    options: EvaluatorOptions,
    pub inner: Inner,
}

impl Evaluator {
    /// Returns a warning if the words of `truths` are not split as their script needs.
    pub fn word_splitting_notes<'a>(&self, truths: impl Iterator<Item = &'a str>) -> Vec<Note> {
        to_notes(&self.options.word_splitting_warning(truths))
    }
}

#[pymethods]
impl Evaluator {
    #[new]
    #[pyo3(signature = (
        *, like, unit, form, white_space, split_words, ignore_case, ignore_punctuation, equivalences, word_equivalences
    ))]
    #[expect(clippy::too_many_arguments)]
    fn new(
        like: Option<&str>,
        unit: Option<&str>,
        form: Option<&str>,
        white_space: Option<&str>,
        split_words: Option<&str>,
        ignore_case: bool,
        ignore_punctuation: bool,
        equivalences: Vec<(String, String)>,
        word_equivalences: Vec<(String, String)>,
    ) -> PyResult<Self> {
        let options = EvaluatorOptions {
            preset: optional_choice("tool", like, &EvaluatorOptions::PRESETS)?,
            unit: optional_choice("unit", unit, &UNITS[..2])?,
            form: optional_choice("form", form, &EvaluatorOptions::FORMS)?,
            white_space: optional_choice(
                "white-space rule",
                white_space,
                &EvaluatorOptions::WHITE_SPACE,
            )?,
            split_words: optional_choice(
                "rule for words",
                split_words,
                &EvaluatorOptions::SPLIT_WORDS,
            )?,
            ignore_case,
            ignore_punctuation,
            equivalences,
            word_equivalences,
        };
        Ok(Self { inner: options.build(), options })
    }

    /// Returns the word or character error rate of two lists of the same length, and any warnings.
    fn error_rate(
        this: Py<Self>,
        py: Python,
        truths: Vec<PyBackedStr>,
        observed: Vec<PyBackedStr>,
        by_words: bool,
        threads: Option<usize>,
    ) -> PyResult<(Option<f64>, Vec<Note>)> {
        let texts = truths.iter().map(|truth| &**truth);
        let notes = if by_words { this.get().word_splitting_notes(texts) } else { Vec::new() };
        let pairs = Vec::from_iter(truths.into_iter().zip(observed));
        let is_small = matches!(&pairs[..], [(truth, observed)] if truth.len() + observed.len() < MAX_INLINE_LEN);
        let rate = move || {
            let evaluator = &this.get().inner;
            // The strings are returned, so that they are released while the interpreter is attached.
            (if by_words { evaluator.wer(&pairs) } else { evaluator.cer(&pairs) }, pairs)
        };
        let (rate, _) =
            if is_small { rate() } else { worker::run(py, threads, move |_| Ok(rate()))? };
        Ok((rate, notes))
    }
}
