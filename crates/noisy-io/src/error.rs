//! The error type, and helpers for writing its messages.

use std::{fmt, io};

use hier_align::edit_core::engine::lines::count_line_ends;

use crate::diagnostic::{Diagnostic, Kind, RustItems};

/// The reason why a file cannot be read or rewritten. It is displayed as `file:line: problem`.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub struct Error {
    /// The name of the file.
    pub file: String,
    /// The line number, counted from 1, if the problem is on a particular line.
    pub line: Option<usize>,
    /// What is wrong, and what to do about it.
    pub problem: String,
    /// The kind of I/O error, or `None` if the problem is in the file's contents.
    pub io: Option<io::ErrorKind>,
    /// The same error as data, which a front end words in its own terms.
    #[doc(hidden)]
    pub diagnostic: Box<Diagnostic>,
}

impl Error {
    pub(crate) fn io(file: impl fmt::Display, error: &io::Error) -> Self {
        let in_file = ParseError::from(Diagnostic::new(Kind::Io, error.to_string()));
        Self { io: Some(error.kind()), ..in_file.in_file(&file.to_string()) }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "{}:{line}: {}", self.file, self.problem),
            None => write!(f, "{}: {}", self.file, self.problem),
        }
    }
}

/// A fault in a file's contents. The parsers return it because they do not know the file's name.
#[derive(Debug)]
pub(crate) struct ParseError(Box<Diagnostic>);

impl ParseError {
    /// Returns an error of the kind [`Kind::Malformed`].
    pub fn new(line: impl Into<Option<usize>>, problem: impl Into<String>) -> Self {
        Diagnostic::new(Kind::Malformed, problem).on_line(line).into()
    }

    /// Adds the file's name.
    pub fn in_file(self, file: &str) -> Error {
        let diagnostic = Box::new(self.0.at(file));
        let problem = diagnostic.statement(&RustItems);
        Error { file: file.into(), line: diagnostic.place.line, problem, io: None, diagnostic }
    }
}

impl From<Diagnostic> for ParseError {
    fn from(diagnostic: Diagnostic) -> Self {
        Self(diagnostic.into())
    }
}

/// Returns the error for a file that breaks the rules of its format.
pub(crate) fn fail<T>(
    line: impl Into<Option<usize>>,
    problem: impl Into<String>,
) -> Result<T, ParseError> {
    Err(ParseError::new(line, problem))
}

/// Returns the number of the line, counted from 1, that has the byte at `offset`.
pub(crate) fn line_at(text: &str, offset: usize) -> usize {
    count_line_ends(text, 0..offset.min(text.len())) + 1
}

/// Formats text from a file for a message: quoted, escaped, and cut after 40 characters.
pub(crate) fn quoted(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{:?}…", &text[..end]),
        None => format!("{text:?}"),
    }
}
