//! The error type, and helpers for writing its messages.

use std::{fmt, io};

use hier_align::edit_core::engine::lines::count_line_ends;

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
}

impl Error {
    pub(crate) fn io(file: impl fmt::Display, error: &io::Error) -> Self {
        Self {
            file: file.to_string(),
            line: None,
            problem: error.to_string(),
            io: Some(error.kind()),
        }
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
pub(crate) struct ParseError {
    line: Option<usize>,
    message: String,
}

impl ParseError {
    pub fn new(line: impl Into<Option<usize>>, message: impl Into<String>) -> Self {
        Self { line: line.into(), message: message.into() }
    }

    /// Adds the file's name.
    pub fn in_file(self, file: &str) -> Error {
        Error { file: file.into(), line: self.line, problem: self.message, io: None }
    }
}

/// Returns `Err` of a new [`ParseError`].
pub(crate) fn fail<T>(
    line: impl Into<Option<usize>>,
    message: impl Into<String>,
) -> Result<T, ParseError> {
    Err(ParseError::new(line, message))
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
