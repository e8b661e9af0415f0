//! Reading of the required columns from JSON Lines, where each row is an object, an array or one value.

use std::collections::HashMap;

use serde_json::Value;

use super::columns::{RequiredColumn, resolve_columns, unselected_names};
use super::layout::Column;
use super::records::Table;
use super::rows::Row;
use crate::diagnostic::{Diagnostic, Kind, Remedy};
use crate::error::{ParseError, fail, quoted};
use crate::input::nfc;

/// A table that is read with all its columns may have this many, because every row gets a cell for each.
const MAX_COLUMNS: usize = 1000;

/// Parses each line that is not blank, and returns its line number and its value.
fn parse_lines(text: &str, first_line: usize) -> Result<Vec<(usize, Value)>, ParseError> {
    let parse = |(line, json)| match serde_json::from_str(json) {
        Ok(value) => Ok((line, value)),
        Err(error) => fail(
            line,
            format!(
                "invalid JSON at column {}: JSON Lines needs one complete value on each line",
                error.column()
            ),
        ),
    };
    (first_line..)
        .zip(text.lines())
        .filter(|(_, json)| !json.trim().is_empty())
        .map(parse)
        .collect()
}

/// Converts a JSON value to the text of a cell. A text column accepts an integer but not a floating-point
/// number, because parsing has lost how that was written: `1.50` would become `1.5`.
fn cell_text(value: &Value, column: &RequiredColumn) -> Option<String> {
    match value {
        Value::String(text) => Some(nfc(&text[..])),
        Value::Number(number) if column.is_numeric || !number.is_f64() => Some(number.to_string()),
        _ => None,
    }
}

/// Checks that an object with the fields `names` has every required column. Fields have no order, so a column
/// cannot be identified by its position or chosen by its number.
fn check_fields(
    names: &[String],
    required: &[RequiredColumn],
    line: usize,
) -> Result<(), ParseError> {
    for column in required {
        if !column.is_named_in(names) || matches!(column.chosen, Some(Column::Number(_))) {
            let problem = format!("this object has no field {}", column.quoted_name());
            let mut error = Diagnostic::new(Kind::TableLayout, problem).on_line(line);
            if let Some(setting) = column.setting() {
                error = error.remedy(Remedy::new("name its field with").setting(setting));
            }
            return Err(error.into());
        }
    }
    Ok(())
}

/// Returns the cells of the `required` columns, in that order. `first_line` is the line number at which
/// `text` starts.
pub(super) fn read(
    text: &str,
    first_line: usize,
    required: &[RequiredColumn],
) -> Result<Table<Row>, ParseError> {
    let mut rows = Vec::new();
    let mut other_columns = Vec::new();
    let mut first_fields: Vec<String> = Vec::new();
    for (line, value) in parse_lines(text, first_line)? {
        let (names, values): (Vec<String>, Vec<Value>) = match value {
            Value::Object(fields) => fields.into_iter().unzip(),
            Value::Array(values) => (Vec::new(), values),
            value => (Vec::new(), vec![value]),
        };
        if !names.is_empty() {
            check_fields(&names, required, line).or_else(|error| {
                match first_fields.iter().find(|field| !names.contains(field)) {
                    Some(field) => fail(
                        line,
                        format!("this object lacks the field {} of the first", quoted(field)),
                    ),
                    None => Err(error),
                }
            })?;
        }
        let indices = resolve_columns(required, &names, values.len(), line)?;
        if other_columns.is_empty() {
            other_columns = unselected_names(&names, &indices);
        }
        if rows.is_empty() {
            first_fields.extend(indices.iter().filter_map(|&index| names.get(index).cloned()));
        }
        let mut cells = Vec::with_capacity(required.len());
        for (index, column) in indices.into_iter().zip(required) {
            let Some(cell) = values.get(index).and_then(|value| cell_text(value, column)) else {
                let name =
                    names.get(index).map_or_else(|| column.quoted_name(), |name| quoted(name));
                return fail(line, format!("{name} is missing, or is not a string"));
            };
            cells.push(cell);
        }
        rows.push(Row { line, cells });
    }
    Ok(Table::new(rows, Vec::new(), other_columns))
}

/// The names of a table's columns, the indices of the required ones, and each row's line number and cells.
type AllCells = (Vec<String>, Vec<usize>, Vec<(usize, Vec<Value>)>);

/// Returns all the cells. The columns are the fields of all objects, or the positions in all arrays.
pub(super) fn read_all(
    text: &str,
    first_line: usize,
    required: &[RequiredColumn],
) -> Result<AllCells, ParseError> {
    let mut names = Vec::new();
    let mut columns = HashMap::new();
    let mut rows = Vec::new();
    let mut has_objects = false;
    for (line, value) in parse_lines(text, first_line)? {
        has_objects |= value.is_object();
        let fields: Vec<(String, Value)> = match value {
            Value::Object(fields) => fields.into_iter().collect(),
            Value::Array(values) => {
                (1..).map(|number: usize| number.to_string()).zip(values).collect()
            }
            value => vec![("1".into(), value)],
        };
        let mut cells = Vec::new();
        for (name, value) in fields {
            let column = *columns.entry(name).or_insert_with_key(|name: &String| {
                names.push(name.clone());
                names.len() - 1
            });
            if column >= MAX_COLUMNS {
                let problem = format!("the rows have over {MAX_COLUMNS} different fields");
                return Err(Diagnostic::new(Kind::Limit, problem).on_line(line).into());
            }
            if value.as_f64().is_some_and(|number| value.is_f64() && number.abs() > u64::MAX as f64)
            {
                return fail(
                    line,
                    "a number here is too large to be copied exactly: put it in quotation marks",
                );
            }
            cells.resize(cells.len().max(column + 1), Value::Null);
            cells[column] = value;
        }
        rows.push((line, cells));
    }
    let Some(&(line, _)) = rows.first() else { return Ok((names, Vec::new(), rows)) };
    if has_objects {
        check_fields(&names, required, line)?;
    }
    let keys = resolve_columns(required, &names, names.len(), line)?;
    Ok((names, keys, rows))
}
