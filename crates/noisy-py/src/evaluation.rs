//! The evaluation of a set of pages.

use edit_core::engine::parallel;
use hier_align::Confusions;
use noisy_kit::report::{self, Section};
use noisy_kit::{EvaluatorOptions, PageEvaluation, PageScores, PooledScores, UNITS};
use pyo3::prelude::*;
use serde::{Deserialize, Serialize};

use crate::convert::{from_json, optional_choice, to_json};
use crate::document::Document;
use crate::errors::to_exception;
use crate::worker;

/// The results for any number of pages. It is pickled as JSON.
#[pyclass(frozen)]
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Evaluation {
    /// Each page's scores, and its side-by-side view if the text is kept.
    pages: Vec<(PageScores, Vec<Section>)>,
    confusions: Confusions,
    /// Warnings, such as about files that were skipped.
    notes: Vec<String>,
}

impl Evaluation {
    fn append(&mut self, other: Self) {
        self.pages.extend(other.pages);
        self.confusions += other.confusions;
        self.notes.extend(other.notes);
    }

    fn from_page(PageEvaluation { page, details }: PageEvaluation, keep_text: bool) -> Self {
        match details {
            Ok(details) => {
                let sections =
                    if keep_text { report::side_by_side_sections(&details) } else { Vec::new() };
                let confusions = details.confusions();
                Self { pages: vec![(page, sections)], confusions, notes: Vec::new() }
            }
            Err(error) => Self {
                notes: vec![page.alignment_warning(&error)],
                pages: vec![(page, Vec::new())],
                ..Self::default()
            },
        }
    }
}

#[pymethods]
impl Evaluation {
    /// Restores an evaluation from the output of `to_json`.
    #[new]
    fn new(json: &str) -> PyResult<Self> {
        from_json(json)
    }

    /// Evaluates `(name, truth, observed)` pages in parallel.
    #[staticmethod]
    fn run(
        py: Python,
        pages: Vec<(String, PyRef<Document>, PyRef<Document>)>,
        choices: [Option<String>; 4],
        flags: [bool; 3],
        equivalences: Vec<(String, String)>,
        threads: Option<usize>,
    ) -> PyResult<Self> {
        let [like, unit, form, white_space] = choices.each_ref().map(Option::as_deref);
        let [ignore_case, ignore_punctuation, keep_text] = flags;
        let options = EvaluatorOptions {
            preset: optional_choice("tool", like, &EvaluatorOptions::PRESETS)?,
            unit: optional_choice("unit", unit, &UNITS[..2])?,
            form: optional_choice("form", form, &EvaluatorOptions::FORMS)?,
            white_space: optional_choice(
                "white-space rule",
                white_space,
                &EvaluatorOptions::WHITE_SPACE,
            )?,
            ignore_case,
            ignore_punctuation,
            equivalences,
        };
        let evaluator = options.build();
        let pages: Vec<_> = pages
            .into_iter()
            .map(|(name, truth, observed)| (name, truth.0.clone(), observed.0.clone()))
            .collect();
        worker::run(py, threads, move |cancellation| {
            let evaluate_page = |index: usize| -> PyResult<Self> {
                cancellation.check()?;
                let (name, truth, observed) = &pages[index];
                let page = PageEvaluation::new(
                    name.clone(),
                    &evaluator,
                    truth.to_document(),
                    observed.to_document(),
                );
                Ok(Self::from_page(page, keep_text))
            };
            let mut total = Self::default();
            for page in parallel::map(pages.len(), evaluate_page) {
                total.append(page?);
            }
            Ok(total)
        })
    }

    /// Combines evaluations, keeping their pages in order.
    #[staticmethod]
    fn concatenate(parts: Vec<PyRef<Self>>) -> Self {
        let mut total = Self::default();
        for part in &parts {
            total.append(Self::clone(part));
        }
        total
    }

    /// Creates an evaluation that has these warnings and no pages.
    #[staticmethod]
    fn from_notes(notes: Vec<String>) -> Self {
        Self { notes, ..Self::default() }
    }

    fn to_json(&self) -> PyResult<String> {
        to_json(self)
    }

    fn notes(&self) -> Vec<String> {
        self.notes.clone()
    }

    /// Returns the scores of each page as a JSON array.
    fn pages_json(&self) -> PyResult<String> {
        to_json(&Vec::from_iter(self.pages.iter().map(|(page, _)| page)))
    }

    /// Returns the pooled scores as a JSON object.
    fn pooled_json(&self, py: Python) -> PyResult<String> {
        let pages = Vec::from_iter(self.pages.iter().map(|(page, _)| page.clone()));
        worker::run(py, None, move |_| to_json(&PooledScores::new(pages.iter())))
    }

    /// Returns the `(truth, observed, count)` errors of one level, most frequent first.
    fn confusions(&self, level: &str) -> PyResult<Vec<(&str, &str, usize)>> {
        let Confusions { characters, tokens, tags, .. } = &self.confusions;
        let levels = [("characters", characters), ("tokens", tokens), ("tags", tags)];
        let tally = noisy_kit::parse_choice("level", level, &levels).map_err(to_exception)?;
        Ok(tally.commonest().iter().map(|error| (error.from, error.to, error.count)).collect())
    }

    /// Renders the report, with only the first `max_sections` sections of side-by-side text.
    fn html(&self, py: Python, title: String, max_sections: usize) -> PyResult<String> {
        let Self { mut pages, confusions, notes } = self.clone();
        let mut remaining = max_sections;
        for (_, sections) in &mut pages {
            sections.truncate(remaining);
            remaining -= sections.len();
        }
        worker::run(py, None, move |_| {
            report::evaluation_html(&title, &pages, &confusions, &notes).map_err(to_exception)
        })
    }
}
