//! The public calls that read costs and equivalences, and the steps that all tables share.

use std::collections::HashMap;

use super::columns::RequiredColumn;
use super::detect::is_json_lines;
use super::layout::Layout;
use super::records::{Cost, Table};
use super::rows::Row;
use super::{delimited, json, word_counts};
use crate::diagnostic::ColumnRole;
use crate::error::{Error, ParseError, fail, quoted};
use crate::input::{Input, nfc};

/// Parses a non-negative number with a decimal point or a decimal comma. `quantity` is `"cost"`, `"weight"`
/// or `"frequency"`.
///
/// Only a cost may exceed 1e100. Weights and frequencies are often large counts, so `1,000` is ambiguous for
/// them and is refused.
pub(super) fn parse_number(cell: &str, quantity: &str, line: usize) -> Result<f64, ParseError> {
    let text = cell.trim();
    let is_cost = quantity == "cost";
    let may_have_thousands_separator = text.split_once(',').is_some_and(|(before, after)| {
        after.len() == 3 && !before.is_empty() && !before.starts_with('0')
    });
    match text.replacen(',', ".", 1).parse::<f64>() {
        Ok(_) if may_have_thousands_separator && !is_cost => fail(
            line,
            format!("the {quantity} {text} is ambiguous: remove the comma, or use a decimal point"),
        ),
        Ok(number) if number >= 0.0 && (is_cost || number <= 1e100) => Ok(number),
        _ => fail(line, format!("the {quantity} {} is not a number from 0 up", quoted(cell))),
    }
}

/// Returns `text` without the lines that `layout` skips, and the number of its first line.
pub(super) fn skip_lines<'a>(text: &'a str, layout: &Layout) -> (&'a str, usize) {
    let skipped_bytes: usize = text.split_inclusive('\n').take(layout.skip).map(str::len).sum();
    (&text[skipped_bytes..], layout.skip.saturating_add(1))
}

/// Detects the format of `text`, and returns the cells of the `required` columns in that order.
pub(super) fn read_cells(
    text: &str,
    extension: &str,
    layout: &Layout,
    required: &[RequiredColumn],
) -> Result<Table<Row>, ParseError> {
    let (text, first_line) = skip_lines(text, layout);
    if layout.delimiter.is_none() && is_json_lines(text, extension) {
        json::read(text, first_line, required)
    } else {
        delimited::read(text, first_line, extension, layout, required)
    }
}

/// Reading tables.
impl Input {
    /// Reads the `required` columns, and converts each row of their cells with `parse_row`.
    pub(super) fn read_table<T>(
        &mut self,
        layout: &Layout,
        required: &[RequiredColumn],
        parse_row: impl FnMut(Row) -> Result<T, ParseError>,
    ) -> Result<Table<T>, Error> {
        let mut text = nfc(self.text()?);
        if layout.delimiter.is_none()
            && required.last().is_some_and(|column| column.role == Some(ColumnRole::Frequency))
            && let Some((tsv, _)) = word_counts::as_tsv(&text)
        {
            text = tsv;
        }
        let in_file = |error: ParseError| error.in_file(&self.name);
        let Table { rows, warnings, other_columns, .. } =
            read_cells(&text, &self.extension(), layout, required).map_err(in_file)?;
        let rows = rows.into_iter().map(parse_row).collect::<Result<_, _>>().map_err(in_file)?;
        Ok(Table::new(rows, self.place_warnings(warnings), other_columns))
    }

    /// Reads a cost file. Its columns are `from`, `to` and `cost`, in that order unless a header names them.
    ///
    /// # Errors
    ///
    /// Fails on a malformed table, as [`pairs`](Self::pairs) does. Also fails if a cost is negative or not a
    /// number, if both sides of an edit are empty, or if an edit has two different costs.
    pub fn costs(mut self) -> Result<Table<Cost>, Error> {
        let required = [
            RequiredColumn::text(&["from", "truth", "source"]),
            RequiredColumn::text(&["to", "observed", "target"]),
            RequiredColumn::numeric(&["cost", "weight", "penalty"]),
        ];
        let mut first_seen = HashMap::new();
        self.read_table(&Layout::new(), &required, |Row { line, cells }| {
            let (from, to) = (cells[0].clone(), cells[1].clone());
            let cost = parse_number(&cells[2], "cost", line)?;
            if from.is_empty() && to.is_empty() {
                return fail(line, "both sides of this edit are empty");
            }
            let (first_cost, first_line) =
                *first_seen.entry((from.clone(), to.clone())).or_insert((cost, line));
            if first_cost != cost {
                return fail(
                    line,
                    format!("line {first_line} gives this edit another cost: keep one"),
                );
            }
            Ok(Cost { from, to, cost })
        })
    }

    /// Reads a table of replacements, with the columns `from` and `to`.
    ///
    /// # Errors
    ///
    /// Fails on a malformed table, as [`pairs`](Self::pairs) does, or if a `from` cell is empty.
    pub fn equivalences(mut self) -> Result<Table<(String, String)>, Error> {
        let required = [RequiredColumn::text(&["from"]), RequiredColumn::text(&["to"])];
        self.read_table(&Layout::new(), &required, |Row { line, cells }| {
            if cells[0].is_empty() {
                return fail(line, "the text to replace is empty");
            }
            Ok((cells[0].clone(), cells[1].clone()))
        })
    }
}
