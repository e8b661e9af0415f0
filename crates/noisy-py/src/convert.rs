//! Conversion of option names, string offsets and pickled state between Python and Rust.

use std::str::FromStr;

use pyo3::prelude::*;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::diagnostics::{to_exception, value_error};

/// Looks up an optional `name` in `choices`. `option` names the option in the error.
pub fn optional_choice<T: Copy>(
    option: &str,
    name: Option<&str>,
    choices: &[(&str, T)],
) -> PyResult<Option<T>> {
    name.map(|name| noisy_kit::parse_choice(option, name, choices))
        .transpose()
        .map_err(to_exception)
}

pub fn parse_optional<T: FromStr<Err: ToString>>(text: Option<&str>) -> PyResult<Option<T>> {
    text.map(str::parse).transpose().map_err(value_error)
}

pub fn to_json(value: &impl Serialize) -> PyResult<String> {
    serde_json::to_string(value).map_err(value_error)
}

pub fn from_json<T: DeserializeOwned>(json: &str) -> PyResult<T> {
    serde_json::from_str(json).map_err(value_error)
}

/// Converts UTF-8 byte offsets in a text to Python string indices, which count code points.
///
/// Each conversion counts only the characters between the previous offset and the new one, so it is
/// fast for offsets that are nearly sorted.
pub struct OffsetConverter<'a> {
    text: &'a str,
    last_byte: usize,
    last_index: usize,
}

impl<'a> OffsetConverter<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, last_byte: 0, last_index: 0 }
    }

    pub fn char_index(&mut self, byte: usize) -> usize {
        if byte < self.last_byte {
            self.last_index -= self.text[byte..self.last_byte].chars().count();
        } else {
            self.last_index += self.text[self.last_byte..byte].chars().count();
        }
        self.last_byte = byte;
        self.last_index
    }
}
