//! Why a file is refused, and where.

use std::{fmt, io};

/// A file that cannot be read. It is shown as `file:line: problem`.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub struct Error {
    /// The file.
    pub file: String,
    /// The line, from 1, if the problem has one.
    pub line: Option<usize>,
    /// What is wrong, and what to do.
    pub problem: String,
    /// What the system said, if the problem is not in the contents.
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

/// An error that does not know its file yet.
#[derive(Debug)]
pub(crate) struct Problem(pub Option<usize>, pub String);

impl Problem {
    pub fn in_file(self, file: &str) -> Error {
        Error { file: file.into(), line: self.0, problem: self.1, io: None }
    }
}

pub(crate) fn refuse<T>(
    line: impl Into<Option<usize>>,
    problem: impl Into<String>,
) -> Result<T, Problem> {
    Err(Problem(line.into(), problem.into()))
}

/// A user's text in a message: in quotes, escaped, and short.
pub(crate) fn quoted(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{:?}…", &text[..end]),
        None => format!("{text:?}"),
    }
}
