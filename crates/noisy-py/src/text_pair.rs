//! The pairs of texts that are evaluated: pages, utterances or lines.

use noisy_kit::{Contents, PageKind, Pairing, PairingOptions};
use pyo3::prelude::*;

use crate::document::{Document, Origin};
use crate::errors::{flags_to_keywords, to_exception};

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
    fn from_documents(
        name: String,
        truth: &Document,
        observed: &Document,
        flags: [bool; 3],
    ) -> PyResult<(Vec<Self>, Vec<String>)> {
        let (Origin::File(truth), Origin::File(observed)) = (&truth.0, &observed.0) else {
            let pair = noisy_kit::TextPair::new(name, truth.contents(), observed.contents());
            return Ok((vec![Self(pair)], Vec::new()));
        };
        let [lines, like_jiwer, in_folders] = flags;
        let options = PairingOptions { lines, like_jiwer, in_folders };
        let pairing = Pairing::new(&name, [truth.clone(), observed.clone()], options)
            .map_err(to_exception)?;
        let notes = pairing.notes.iter().map(|note| flags_to_keywords(note)).collect();
        Ok((pairing.pairs.into_iter().map(Self).collect(), notes))
    }

    /// Returns the `(truth, observed)` texts that are aligned separately.
    fn parts(&self) -> Vec<(&str, &str)> {
        self.0.parts()
    }

    /// Returns this pair with other texts in place of its `parts`.
    fn with_parts(&self, parts: Vec<(String, String)>) -> Self {
        let noisy_kit::TextPair { name, kind, by_line, .. } = &self.0;
        let join = |parts: Vec<String>| {
            let lines =
                parts.into_iter().map(|part| if *by_line { part.replace('\n', " ") } else { part });
            Contents::Text(Vec::from_iter(lines).join("\n"))
        };
        let (truths, observed) = parts.into_iter().unzip();
        let pair = noisy_kit::TextPair::new(name.clone(), join(truths), join(observed));
        Self(noisy_kit::TextPair { kind: *kind, by_line: *by_line, ..pair })
    }
}

/// Returns the speaker that an utterance's id names.
#[pyfunction]
pub fn speaker_of(id: &str) -> Option<&str> {
    noisy_kit::speaker_of(id)
}

/// Returns `true` if each of `lines` has an utterance id and then words.
#[pyfunction]
pub fn start_with_ids(lines: Vec<String>) -> bool {
    lines.iter().all(|line| {
        line.split_once([' ', '\t']).is_some_and(|(id, _)| noisy_kit::looks_like_id(id))
    })
}
