//! Conversion of Rust errors to Python exceptions.

use std::io;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

pub fn value_error(error: impl ToString) -> PyErr {
    PyValueError::new_err(error.to_string())
}

/// Rewrites the command-line flags in a message from `noisy-io` as keyword arguments, so that
/// `--level word` becomes `level="word"`.
pub fn flags_to_keywords(message: &str) -> String {
    let mut message = message.replace("--lines", "lines=True");
    for name in ["by", "encoding", "format", "level", "split-words"] {
        while let Some((before, after)) = message.split_once(&format!("--{name} ")) {
            let (value, suffix) = after.split_at(after.find(' ').unwrap_or(after.len()));
            message = format!("{before}{}={value:?}{suffix}", name.replace('-', "_"));
        }
    }
    message
}

/// Returns an `OSError` for a failure of the operating system, and a `ValueError` for anything else.
pub fn to_exception(error: impl Into<noisy_kit::Error>) -> PyErr {
    let mut error = error.into();
    if let noisy_kit::Error::File(file) = &mut error {
        file.problem = flags_to_keywords(&file.problem);
    }
    let io_kind = match &error {
        noisy_kit::Error::File(error) => error.io,
        noisy_kit::Error::Model(error) => match error.without_file() {
            transducer_em::Error::Io(error) => Some(error.kind()),
            _ => None,
        },
        _ => None,
    };
    match io_kind {
        Some(kind) => io::Error::new(kind, error.to_string()).into(),
        None => value_error(error),
    }
}
