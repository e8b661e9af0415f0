//! Reading of a table with all its columns, for a join.

use std::borrow::Cow;

use serde_json::Value;

use super::columns::RequiredColumn;
use super::detect::is_json_lines;
use super::layout::{Column, Layout};
use super::read::skip_lines;
use super::{delimited, json};
use crate::diagnostic::{ColumnRole, Diagnostic, Kind, Remedy, Setting};
use crate::error::{Error, ParseError};
use crate::input::Input;

/// A table with all its cells, and the columns by which its rows are matched.
#[doc(hidden)]
#[derive(Clone, Debug, Default)]
pub struct KeyedTable {
    /// The name of each column, or its number if the table has no header.
    pub names: Vec<String>,
    /// The indices of the key columns.
    pub keys: Vec<usize>,
    /// The line number and the cells of each row. A row may lack cells at its end.
    pub rows: Vec<(usize, Vec<Value>)>,
    /// Warnings for the user.
    pub warnings: Vec<Diagnostic>,
}

impl KeyedTable {
    /// Returns the text of a cell as it was read. Null, and a cell that a row lacks, are empty.
    pub fn cell_text(cell: Option<&Value>) -> Cow<'_, str> {
        match cell {
            None | Some(Value::Null) => "".into(),
            Some(Value::String(text)) => text.into(),
            Some(other) => other.to_string().into(),
        }
    }
}

fn read(
    text: &str,
    extension: &str,
    layout: &Layout,
    required: &[RequiredColumn],
) -> Result<KeyedTable, ParseError> {
    let (text, first_line) = skip_lines(text, layout);
    if layout.delimiter.is_none() && is_json_lines(text, extension) {
        let (names, keys, rows) = json::read_all(text, first_line, required)?;
        return Ok(KeyedTable { names, keys, rows, warnings: Vec::new() });
    }
    let mut reader = delimited::Reader::new(text, first_line, extension, layout, required)?;
    let keys = reader.check_columns()?;
    if reader.header.is_none() && layout.header.is_none() && reader.warnings.is_empty() {
        let declare =
            Remedy::pass(Setting::Header(true)).words("or").setting(Setting::Header(false));
        let warning = Diagnostic::new(Kind::TableLayout, "the first row is read as data");
        reader.warnings.push(warning.remedy(declare));
    }
    let width = reader.rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let numbers = || (1..=width).map(|number| number.to_string()).collect();
    let rows = reader
        .rows
        .into_iter()
        .map(|row| (row.line, row.cells.into_iter().map(Value::from).collect()));
    Ok(KeyedTable {
        names: reader.header.map_or_else(numbers, |header| header.cells),
        keys,
        rows: rows.collect(),
        warnings: reader.warnings,
    })
}

impl Input {
    /// Reads a whole table, whose rows are matched by the columns `keys`. Without keys, it reads a list as a
    /// table of one column.
    ///
    /// # Errors
    ///
    /// Fails on a malformed table, as [`pairs`](Self::pairs) does.
    #[doc(hidden)]
    pub fn keyed_table(mut self, layout: &Layout, keys: &[Column]) -> Result<KeyedTable, Error> {
        let mut layout = layout.clone();

        let Some(first_key) = keys.first() else {
            if self.is_table(&layout) {
                let key = Setting::Column(ColumnRole::Key, None);
                let error = Diagnostic::new(Kind::TableLayout, "this is a table")
                    .remedy(Remedy::new("name the column to compare with").setting(key));
                return Err(self.error(error));
            }
            let list = self.list(&layout)?;
            let rows =
                list.rows.into_iter().map(|entry| (entry.line, vec![entry.text.into()])).collect();
            return Ok(KeyedTable {
                names: vec!["text".into()],
                keys: vec![0],
                rows,
                warnings: list.warnings,
            });
        };
        layout.truth = Some(first_key.clone());
        let key = |key| RequiredColumn::text(&["name"]).with_role(ColumnRole::Key, Some(key));
        let text = self.text()?;
        let table = read(&text, &self.extension(), &layout, &Vec::from_iter(keys.iter().map(key)))
            .map_err(|error| error.in_file(&self.name))?;
        Ok(KeyedTable { warnings: self.place_warnings(table.warnings), ..table })
    }
}
