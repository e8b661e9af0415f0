//! Documents to evaluate, from strings, files or lists of tokens.

use std::path::PathBuf;

use hier_align::Token;
use noisy_io::{DocumentOptions, Encoding, Input};
use noisy_kit::{Contents, Source};
use pyo3::prelude::*;

use crate::convert::parse_optional;
use crate::errors::{flags_to_keywords, to_exception};

/// Parses the format, level and encoding, and the flags `dehyphenate`, `xpos` and `like_dinglehopper`.
pub fn reading_options(
    choices: &[Option<String>; 3],
    flags: [bool; 3],
) -> PyResult<(DocumentOptions, Encoding)> {
    let [format, level, encoding] = choices.each_ref().map(Option::as_deref);
    let mut options = DocumentOptions::new();
    options.format = parse_optional(format)?;
    options.level = parse_optional(level)?;
    [options.dehyphenate, options.xpos, options.like_dinglehopper] = flags;
    Ok((options, parse_optional(encoding)?.unwrap_or_default()))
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
        choices: [Option<String>; 3],
        flags: [bool; 3],
    ) -> PyResult<(Self, Vec<String>)> {
        let (options, encoding) = reading_options(&choices, flags)?;
        let read_page = || {
            let input = match contents {
                Some(text) => Input::from_bytes(path.to_string_lossy(), text),
                None => Input::open(&path)?,
            };
            input.encoding(encoding).document(&options)
        };
        let page = py.detach(read_page).map_err(to_exception)?;
        let warnings = page.notes.iter().map(|note| flags_to_keywords(note)).collect();
        let name = path.display().to_string();
        let source = Source { name, page, format_was_detected: options.format.is_none() };
        Ok((Self(Origin::File(source)), warnings))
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
) -> PyResult<(Vec<FilePair>, Vec<String>, Vec<String>)> {
    let pairing = noisy_io::pair_folders(truth, observed).map_err(to_exception)?;
    let warnings = pairing.notes();
    let errors = pairing.errors();
    let pairs = pairing.pairs.into_iter().map(|pair| (pair.name, pair.truth, pair.observed));
    Ok((pairs.collect(), warnings, errors))
}

/// Lists the documents in `folder` and its subfolders. Returns them and the warnings about skipped files.
#[pyfunction]
pub fn documents_under(folder: PathBuf) -> PyResult<(Vec<PathBuf>, Vec<String>)> {
    let listing = noisy_io::documents_under(folder).map_err(to_exception)?;
    Ok((listing.files, listing.notes))
}

/// Returns the first few `warnings` of each kind, and then a count of the others.
#[pyfunction]
pub fn summarize_warnings(warnings: Vec<String>) -> Vec<String> {
    noisy_kit::summarize_warnings(&warnings)
}
