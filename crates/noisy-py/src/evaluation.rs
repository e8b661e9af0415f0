//! The evaluation of a set of pages.

use std::collections::HashMap;

use edit_core::engine::parallel;
use hier_align::Confusions;
use noisy_kit::{
    Detail, Grouping, PageEvaluation, PageKind, PageReport, PooledScores, RenderSections,
    totals_by_group,
};
use noisy_report::{EvaluationReport, aligned_lines, side_by_side_sections};
use pyo3::prelude::*;
use serde::{Deserialize, Serialize};

use crate::convert::{from_json, to_json};
use crate::diagnostics::{Note, messages, to_exception, to_notes};
use crate::evaluator::Evaluator;
use crate::text_pair::TextPair;
use crate::worker;

/// More utterances than this are shown by their word errors, and not side by side.
const MAX_SIDE_BY_SIDE_UTTERANCES: usize = 20;

/// The results for any number of pages. It is pickled as JSON.
#[pyclass(frozen)]
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Evaluation {
    /// Each page's scores, and the views of its text if that is kept.
    pub pages: Vec<PageReport>,
    confusions: Confusions,
    /// Warnings, such as about files that were skipped.
    notes: Vec<Note>,
}

impl Evaluation {
    fn append(&mut self, other: Self) {
        self.pages.extend(other.pages);
        self.confusions += other.confusions;
        self.notes.extend(other.notes);
    }

    fn labels(&self, grouping: Grouping) -> PyResult<Vec<String>> {
        Ok(grouping
            .labels(&self.pages)
            .map_err(to_exception)?
            .into_iter()
            .map(String::from)
            .collect())
    }

    /// Returns the kind of the pages, which are utterances only if they all are.
    pub fn kind(&self) -> PageKind {
        let are_utterances = self.pages.iter().all(|page| page.kind == PageKind::Utterances);
        if are_utterances { PageKind::Utterances } else { PageKind::Pages }
    }
}

#[pymethods]
impl Evaluation {
    /// Restores an evaluation from the output of `to_json`.
    #[new]
    fn new(json: &str) -> PyResult<Self> {
        from_json(json)
    }

    /// Evaluates pairs in parallel.
    #[staticmethod]
    #[pyo3(signature = (pairs, evaluator, *, keep_text, rates_only, threads))]
    fn run(
        py: Python,
        pairs: Vec<Py<TextPair>>,
        evaluator: Py<Evaluator>,
        keep_text: bool,
        rates_only: bool,
        threads: Option<usize>,
    ) -> PyResult<Self> {
        worker::run(py, threads, move |cancellation| {
            let evaluator = evaluator.get();
            let evaluate_page = |index: usize| -> PyResult<PageEvaluation> {
                cancellation.check()?;
                let pair = &pairs[index].get().0;
                let has_sections = keep_text
                    && (pair.kind == PageKind::Pages || pairs.len() <= MAX_SIDE_BY_SIDE_UTTERANCES);
                let sections = has_sections.then_some::<RenderSections>(side_by_side_sections);
                let detail =
                    Detail { alignment: !rates_only, confusions: true, sections, words: keep_text };
                Ok(PageEvaluation::new(pair, &evaluator.inner, detail))
            };
            let truths = pairs.iter().map(|pair| pair.get().0.truth.text());
            let mut total = Self::from_notes(evaluator.word_splitting_notes(truths));
            for page in parallel::map(pairs.len(), evaluate_page) {
                let PageEvaluation { report, confusions, warnings } = page?;
                total.append(Self { pages: vec![report], confusions, notes: to_notes(&warnings) });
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
    fn from_notes(notes: Vec<Note>) -> Self {
        Self { notes, ..Self::default() }
    }

    fn to_json(&self) -> PyResult<String> {
        to_json(self)
    }

    fn notes(&self) -> Vec<Note> {
        self.notes.clone()
    }

    /// Returns the scores of each page as a JSON array.
    fn pages_json(&self) -> PyResult<String> {
        to_json(&Vec::from_iter(self.pages.iter().map(|page| page.page.to_json())))
    }

    /// Returns the pooled scores as a JSON object. The intervals take much longer than the rest.
    fn pooled_json(this: Py<Self>, py: Python, with_intervals: bool) -> PyResult<String> {
        worker::run(py, None, move |_| {
            let pool =
                if with_intervals { PooledScores::new } else { PooledScores::without_intervals };
            to_json(
                &pool(this.get().pages.iter().map(|page| &page.page), this.get().kind()).to_json(),
            )
        })
    }

    fn names(&self) -> Vec<&str> {
        self.pages.iter().map(|page| &page.page.name[..]).collect()
    }

    /// Returns the speaker that the id of each page names.
    fn speakers(&self) -> PyResult<Vec<String>> {
        self.labels(Grouping::Speaker { after_last_colon: true })
    }

    /// Returns the group that `groups` gives for the name or the id of each page.
    fn look_up_groups(&self, groups: HashMap<String, String>) -> PyResult<Vec<String>> {
        self.labels(Grouping::Table { file: None, groups })
    }

    /// Returns the totals of each group as a JSON array, given the group of each page.
    fn groups_json(&self, labels: Vec<String>) -> PyResult<String> {
        let pages = labels.iter().zip(&self.pages).map(|(label, page)| (&label[..], &page.page));
        to_json(&totals_by_group(pages))
    }

    /// Returns the aligned words of each page that has a word error, or `None` if the text was not kept.
    fn aligned_lines(&self) -> Option<String> {
        let with_errors = self.pages.iter().filter(|page| page.page.scores.words.errors > 0);
        with_errors
            .map(|page| (!page.words.is_empty()).then(|| aligned_lines(page, false)))
            .collect()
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
        let kind = self.kind();
        let Self { mut pages, confusions, notes } = self.clone();
        let mut remaining = max_sections;
        for page in pages.iter_mut().filter(|page| !page.sections.is_empty()) {
            page.sections.truncate(remaining);
            page.words = Default::default();
            remaining -= page.sections.len();
        }
        worker::run(py, None, move |_| {
            let report = EvaluationReport {
                title: &title,
                pages: &pages,
                kind,
                confusions: &confusions,
                groups: &[],
                warnings: &messages(notes),
            };
            report.to_html().map_err(to_exception)
        })
    }
}
