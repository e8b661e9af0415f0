//! Words errors and warnings for Python, in which options are keyword arguments.

use std::io;

use noisy_io::diagnostic::{Diagnostic, Kind, Setting, Spelling};
use noisy_report::Message;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyType;
use serde::{Deserialize, Serialize};

/// The keyword arguments that apply to one input. A hint leaves out any remedy that needs another.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Keywords {
    /// Those of documents and of their evaluation.
    Standard,
    /// Those of a corrector's clean or noisy text, which `format` and `level` do not describe.
    TrainingText,
}

impl Spelling for Keywords {
    fn spell(&self, setting: &Setting) -> Option<String> {
        Some(match setting {
            Setting::Format(_) | Setting::Level(_) if *self == Self::TrainingText => return None,
            // Python leaves the reading of tables to its data frames.
            Setting::Column(..) | Setting::Header(_) | Setting::Delimiter | Setting::Skip(_) => {
                return None;
            }
            Setting::Encoding(label) => format!("encoding={label:?}"),
            Setting::Format(None) => "format=".into(),
            Setting::Format(Some(format)) => format!("format={:?}", format.name()),
            Setting::Level(level) => format!("level={:?}", level.name()),
            Setting::Lines => "lines=True".into(),
            Setting::MixedWords => r#"split_words="mixed""#.into(),
            Setting::BySpeaker => r#"by="speaker""#.into(),
            Setting::GroupTable => "a mapping from names to groups".into(),
            Setting::CleanText => "text=".into(),
            Setting::CorrectorKind => r#"kind="corrector""#.into(),
        })
    }
}

impl Keywords {
    pub fn notes<'a>(self, warnings: impl IntoIterator<Item = &'a Diagnostic>) -> Vec<Note> {
        warnings.into_iter().map(|warning| Note(Message::new(warning, &self))).collect()
    }

    /// Returns an `OSError` for a failure of the operating system, and a `ValueError` for anything else.
    pub fn exception(self, error: noisy_kit::Error) -> PyErr {
        let text = error.diagnostic().to_text(&self);
        match error.io_kind() {
            Some(kind) => io::Error::new(kind, text).into(),
            None => value_error(text),
        }
    }
}

pub fn value_error(error: impl ToString) -> PyErr {
    PyValueError::new_err(error.to_string())
}

/// Converts `error` with the standard keywords.
pub fn to_exception(error: impl Into<noisy_kit::Error>) -> PyErr {
    Keywords::Standard.exception(error.into())
}

/// Words `warnings` with the standard keywords.
pub fn to_notes<'a>(warnings: impl IntoIterator<Item = &'a Diagnostic>) -> Vec<Note> {
    Keywords::Standard.notes(warnings)
}

/// A worded warning, which `str` shows. It is pickled as JSON.
#[pyclass(frozen, from_py_object, module = "noisy_text._native")]
#[derive(Clone, Serialize, Deserialize)]
#[serde(from = "StoredNote")]
pub struct Note(pub Message);

/// Earlier releases pickled a warning as its text alone.
#[derive(Deserialize)]
#[serde(untagged)]
enum StoredNote {
    Message(Message),
    Text(String),
}

impl From<StoredNote> for Note {
    fn from(stored: StoredNote) -> Self {
        Self(match stored {
            StoredNote::Message(message) => message,
            StoredNote::Text(text) => Message::plain(Kind::Other, text),
        })
    }
}

pub fn messages(notes: Vec<Note>) -> Vec<Message> {
    notes.into_iter().map(|note| note.0).collect()
}

#[pymethods]
impl Note {
    /// Restores a note from the output of `to_json`.
    #[new]
    fn new(json: &str) -> PyResult<Self> {
        serde_json::from_str(json).map_err(value_error)
    }

    /// Returns the warning that the page `name` was left out because of the error `cause`.
    #[staticmethod]
    fn left_out(name: &str, cause: &str) -> Self {
        Self(Message::plain(Kind::Skipped, format!("{name} was left out: {cause}")))
    }

    /// Returns the first few of each set of like `notes`, and then a count of the others.
    #[staticmethod]
    fn summarize(notes: Vec<Self>) -> Vec<String> {
        noisy_report::summarize_warnings(&messages(notes))
    }

    fn to_json(&self) -> PyResult<String> {
        serde_json::to_string(self).map_err(value_error)
    }

    fn __str__(&self) -> String {
        self.0.to_string()
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyType>, (String,))> {
        Ok((py.get_type::<Self>(), (self.to_json()?,)))
    }
}
