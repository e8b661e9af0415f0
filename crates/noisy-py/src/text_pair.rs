//! The pairs of texts that are evaluated: pages, utterances or lines.

use noisy_kit::{Contents, PageKind, Pairing, PairingOptions};
use pyo3::prelude::*;

use crate::diagnostics::{Note, to_exception, to_notes};
use crate::document::{Document, Origin};

#[pyclass(frozen)]
pub struct TextPair(pub noisy_kit::TextPair);

#[pymethods]
impl TextPair {
    /// Pairs two strings. They are an utterance if the truth is one line.
    #[new]
    fn new(name: String, truth: String, observed: String) -> Self {
        let kind =
            if truth.trim_end().contains('\n') { PageKind::Pages } else { PageKind::Utterances };
        Self(noisy_kit::TextPair { kind, ..noisy_kit::TextPair::utterance(name, truth, observed) })
    }

    /// Pairs the contents of two documents, and returns the pairs and any warnings.
    #[staticmethod]
    #[pyo3(signature = (name, truth, observed, *, lines, like_jiwer, in_folders))]
    fn from_documents(
        name: String,
        truth: &Document,
        observed: &Document,
        lines: bool,
        like_jiwer: bool,
        in_folders: bool,
    ) -> PyResult<(Vec<Self>, Vec<Note>)> {
        let (Origin::File(truth), Origin::File(observed)) = (&truth.0, &observed.0) else {
            let pair = noisy_kit::TextPair::new(name, truth.contents(), observed.contents());
            return Ok((vec![Self(pair)], Vec::new()));
        };

        let options = PairingOptions { lines, like_jiwer, in_folders };
        let pairing = Pairing::new(&name, [truth.clone(), observed.clone()], options)
            .map_err(to_exception)?;
        let notes = to_notes(&pairing.warnings);
        Ok((pairing.pairs.into_iter().map(Self).collect(), notes))
    }

    /// Returns the `(truth, observed)` texts that are aligned separately.
    fn parts(&self) -> Vec<(&str, &str)> {
        self.0.parts()
    }

    /// Returns this pair with other texts in place of its `parts`.
    fn with_parts(&self, parts: Vec<(String, String)>) -> Self {
        let noisy_kit::TextPair { name, id, kind, by_line, .. } = &self.0;
        let join = |parts: Vec<String>| {
            let lines =
                parts.into_iter().map(|part| if *by_line { part.replace('\n', " ") } else { part });
            Contents::Text(Vec::from_iter(lines).join("\n"))
        };
        let (truths, observed) = parts.into_iter().unzip();
        let pair = noisy_kit::TextPair::new(name.clone(), join(truths), join(observed));
        Self(noisy_kit::TextPair { id: id.clone(), kind: *kind, by_line: *by_line, ..pair })
    }
}

/// Returns `true` if each of `lines` has an utterance id and then words.
#[pyfunction]
pub fn start_with_ids(lines: Vec<String>) -> bool {
    lines.iter().all(|line| noisy_kit::starts_with_id(line))
}
