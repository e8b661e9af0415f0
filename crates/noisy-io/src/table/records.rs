//! The results of reading a table.

use crate::diagnostic::{Diagnostic, to_notes};

/// The contents of a table, with all text in NFC.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Table<T> {
    /// The data rows, in the order of the file.
    pub rows: Vec<T>,
    /// Warnings for the user about choices that were made in reading the table.
    pub notes: Vec<String>,
    /// The names of the columns that were not read.
    pub other_columns: Vec<String>,
    /// The same warnings as `notes`, as data.
    #[doc(hidden)]
    pub warnings: Vec<Diagnostic>,
}

impl<T> Table<T> {
    pub(super) fn new(rows: Vec<T>, warnings: Vec<Diagnostic>, other_columns: Vec<String>) -> Self {
        Self { rows, notes: to_notes(&warnings), other_columns, warnings }
    }
}

/// A row of a table of pairs.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pair {
    /// The correct text.
    pub truth: String,
    /// The noisy text.
    pub observed: String,
    /// The number of times that the pair counts. It is 1 unless the layout has a weight column.
    pub weight: f64,
    /// The line number in the file, counted from 1.
    pub line: usize,
}

/// A row of a table of pairs, with the cells that identify it.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LabeledPair {
    /// The two texts, and their line number.
    pub pair: Pair,
    /// The cell of a column with a name such as `id` or `audio_filepath`, if the table has one.
    pub id: Option<String>,
    /// The cell of the column by which the rows are grouped, if one was chosen.
    pub group: Option<String>,
}

/// A row of a cost file: one edit and its cost.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cost {
    /// The edit's text in the truth, which is empty for an insertion.
    pub from: String,
    /// The edit's observed text, which is empty for a deletion.
    pub to: String,
    /// The cost, which is 0 or more. Infinity forbids the edit.
    pub cost: f64,
}

/// An entry of a list, such as a word of a dictionary.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Entry {
    /// The text, without leading or trailing white space. It is never empty.
    pub text: String,
    /// The entry's frequency. It is 1 unless the layout has a weight column.
    pub frequency: f64,
    /// The line number in the file, counted from 1.
    pub line: usize,
}
