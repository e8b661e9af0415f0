//! The options for reading a table.

use std::str::FromStr;

use crate::input::nfc;

/// A column, chosen by its name in the header or by its number.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Column {
    /// The column's name. Case, white space, hyphens, underscores and quotation marks are ignored.
    Name(String),
    /// The column's number, counted from 1.
    Number(usize),
}

impl FromStr for Column {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.parse() {
            Ok(0) => Err("columns are numbered from 1".into()),
            Ok(number) => Ok(Self::Number(number)),
            Err(_) => Ok(Self::Name(nfc(text))),
        }
    }
}

/// The layout of a table. The columns, the header and the delimiter are detected unless they are set.
///
/// A header is recognised by the names of its columns, and may have a title above it. Empty rows are
/// skipped. In TSV, a quotation mark is ordinary text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Layout {
    /// The column of the truth, or of a list's entries.
    pub truth: Option<Column>,
    /// The column of the observed text.
    pub observed: Option<Column>,
    /// The column of the pairs' weights, or of the entries' frequencies. They are read only if this is set.
    pub weight: Option<Column>,
    /// `Some(true)` if the table has a header row, and `Some(false)` if it has none.
    pub header: Option<bool>,
    /// The ASCII character that separates cells.
    pub delimiter: Option<u8>,
    /// The number of lines to skip at the start of the file.
    pub skip: usize,
}

impl Layout {
    /// Returns the default layout, in which nothing is set.
    pub fn new() -> Self {
        Self::default()
    }
}
