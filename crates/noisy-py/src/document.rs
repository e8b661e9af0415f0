//! Documents to evaluate, from strings, files or lists of tokens.

use std::path::PathBuf;

use hier_align::Token;
use noisy_io::{DocumentOptions, Input};
use pyo3::prelude::*;

use crate::convert::parse_optional;
use crate::errors::{flags_to_keywords, to_exception};

/// A document as it was given. Sentence splitting and tokenisation are left to
/// [`Self::to_document`], so that they run on a worker thread.
#[derive(Clone)]
pub enum Contents {
    Text(String),
    Page(noisy_io::Page),
    Tokens(hier_align::Document),
}

impl Contents {
    pub fn to_document(&self) -> hier_align::Document {
        match self.clone() {
            Self::Text(text) => hier_align::Document::from_text(text),
            Self::Page(page) => page.into_document(),
            Self::Tokens(document) => document,
        }
    }
}

/// The truth or the observed text of a page.
#[pyclass(frozen)]
pub struct Document(pub Contents);

#[pymethods]
impl Document {
    #[new]
    fn new(text: String) -> Self {
        Self(Contents::Text(text))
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
        Ok(Self(Contents::Tokens(document)))
    }

    /// Parses a file, and returns the document and any warnings. If `contents` is given, it is parsed
    /// instead, and `path` only names it in messages.
    #[staticmethod]
    fn read(
        py: Python,
        path: PathBuf,
        contents: Option<&str>,
        choices: [Option<String>; 3],
        flags: [bool; 3],
    ) -> PyResult<(Self, Vec<String>)> {
        let [format, level, encoding] = choices.each_ref().map(Option::as_deref);
        let encoding = parse_optional(encoding)?.unwrap_or_default();
        let mut options = DocumentOptions::new();
        options.format = parse_optional(format)?;
        options.level = parse_optional(level)?;
        [options.dehyphenate, options.xpos, options.like_dinglehopper] = flags;
        let read_page = || {
            let input = match contents {
                Some(text) => Input::from_bytes(path.to_string_lossy(), text),
                None => Input::open(&path)?,
            };
            input.encoding(encoding).document(&options)
        };
        let mut page = py.detach(read_page).map_err(to_exception)?;
        let warnings = page.notes.drain(..).map(|note| flags_to_keywords(&note)).collect();
        Ok((Self(Contents::Page(page)), warnings))
    }

    fn text(&self) -> &str {
        match &self.0 {
            Contents::Text(text) => text,
            Contents::Page(page) => page.text(),
            Contents::Tokens(document) => document.text(),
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
) -> PyResult<(Vec<FilePair>, Vec<String>, Vec<String>)> {
    let pairing = noisy_io::pair_folders(truth, observed).map_err(to_exception)?;
    let warnings = pairing.notes();
    let errors = pairing.errors();
    let pairs = pairing.pairs.into_iter().map(|pair| (pair.name, pair.truth, pair.observed));
    Ok((pairs.collect(), warnings, errors))
}

/// Lists the files in `folder` and its subfolders, without hidden files and images.
#[pyfunction]
pub fn files_under(folder: PathBuf) -> PyResult<Vec<PathBuf>> {
    noisy_io::files_under(folder).map_err(to_exception)
}
