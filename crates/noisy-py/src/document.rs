//! Documents to evaluate, from strings, files or lists of tokens.

use std::path::PathBuf;

use hier_align::Token;
use noisy_io::{DocumentOptions, Encoding, Input};
use noisy_kit::{Contents, Source};
use pyo3::prelude::*;

use crate::convert::parse_optional;
use crate::diagnostics::{Note, to_exception, to_notes};

/// The options by which a file is read.
#[pyclass(frozen)]
pub struct Reading {
    pub options: DocumentOptions,
    pub encoding: Encoding,
}

#[pymethods]
impl Reading {
    #[new]
    #[pyo3(signature = (*, format, level, encoding, dehyphenate, xpos, like_dinglehopper))]
    fn new(
        format: Option<&str>,
        level: Option<&str>,
        encoding: Option<&str>,
        dehyphenate: bool,
        xpos: bool,
        like_dinglehopper: bool,
    ) -> PyResult<Self> {
        let mut options = DocumentOptions::new();
        options.format = parse_optional(format)?;
        options.level = parse_optional(level)?;
        options.dehyphenate = dehyphenate;
        options.xpos = xpos;
        options.like_dinglehopper = like_dinglehopper;
        Ok(Self { options, encoding: parse_optional(encoding)?.unwrap_or_default() })
    }
}

/// The truth or the observed text of a page. Sentence splitting and tokenisation are left to a worker thread.
#[pyclass(frozen)]
pub struct Document(pub Origin);

pub enum Origin {
    /// A string or tokens, which are taken as they are.
    Given(Contents),
    /// A file, which may have utterances.
    File(Source),
}

impl Document {
    pub fn contents(&self) -> Contents {
        match &self.0 {
            Origin::Given(contents) => contents.clone(),
            Origin::File(source) => source.page.clone().into(),
        }
    }
}

#[pymethods]
impl Document {
    #[new]
    fn new(text: String) -> Self {
        Self(Origin::Given(Contents::Text(text)))
    }

    /// Creates a document from sentences of `(text, tag)` tokens.
    #[staticmethod]
    fn from_tokens(sentences: Vec<Vec<(String, Option<String>)>>) -> PyResult<Self> {
        let token = |(text, tag): (String, Option<String>)| match tag {
            Some(tag) => Token::new(text).tagged(tag),
            None => Token::new(text),
        };
        let sentences = sentences.into_iter().map(|tokens| tokens.into_iter().map(token));
        let document = hier_align::Document::from_tokens(sentences).map_err(to_exception)?;
        Ok(Self(Origin::Given(Contents::Tokens(document))))
    }

    /// Parses a file, and returns the document and any warnings. If `contents` is given, it is parsed
    /// instead, and `path` only names it in messages.
    #[staticmethod]
    fn read(
        py: Python,
        path: PathBuf,
        contents: Option<&str>,
        reading: &Reading,
    ) -> PyResult<(Self, Vec<Note>)> {
        let Reading { options, encoding } = *reading;
        let read_page = || {
            let input = match contents {
                Some(text) => Input::from_bytes(path.to_string_lossy(), text),
                None => Input::open(&path)?,
            };
            input.encoding(encoding).document(&options)
        };
        let page = py.detach(read_page).map_err(to_exception)?;
        let notes = to_notes(&page.warnings);
        let name = path.display().to_string();
        let source = Source { name, page, format_was_detected: options.format.is_none() };
        Ok((Self(Origin::File(source)), notes))
    }

    fn text(&self) -> &str {
        match &self.0 {
            Origin::Given(contents) => contents.text(),
            Origin::File(source) => source.page.text(),
        }
    }
}

/// A page's name, its truth file and its observed file.
type FilePair = (String, PathBuf, PathBuf);

/// Pairs the files of two folders by name. Returns the pairs, the warnings and the errors.
#[pyfunction]
pub fn pair_folders(
    truth: PathBuf,
    observed: PathBuf,
) -> PyResult<(Vec<FilePair>, Vec<Note>, Vec<Note>)> {
    let pairing = noisy_io::pair_folders(truth, observed).map_err(to_exception)?;
    let warnings = to_notes(&pairing.warnings());
    let errors = to_notes(&pairing.ambiguities());
    let pairs = pairing.pairs.into_iter().map(|pair| (pair.name, pair.truth, pair.observed));
    Ok((pairs.collect(), warnings, errors))
}

/// Returns the documents under a folder, or else the one file, and the warnings.
#[pyfunction]
pub fn documents_at(path: PathBuf) -> PyResult<(Vec<PathBuf>, Vec<Note>)> {
    let (files, warnings) = noisy_kit::documents_at(&path).map_err(to_exception)?;
    Ok((files, to_notes(&warnings)))
}
