//! The public calls that read costs, equivalences and lists, and the steps that all tables share.

use std::collections::HashMap;

use super::columns::RequiredColumn;
use super::detect::is_json_lines;
use super::layout::Layout;
use super::records::{Cost, Entry, Table};
use super::rows::Row;
use super::{delimited, json, word_counts};
use crate::error::{Error, ParseError, fail, quoted};
use crate::input::{Input, nfc};

/// The header names of a list's column, best first.
const ENTRY_NAMES: &[&str] = &["word", "words", "entry", "term", "query"];

const FREQUENCY_OPTION: &str = "--frequency-column";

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
        mut self,
        layout: &Layout,
        required: &[RequiredColumn],
        parse_row: impl FnMut(Row) -> Result<T, ParseError>,
    ) -> Result<Table<T>, Error> {
        let mut text = nfc(self.text()?);
        if layout.delimiter.is_none()
            && required.last().is_some_and(|column| column.option == Some(FREQUENCY_OPTION))
            && let Some((tsv, _)) = word_counts::as_tsv(&text)
        {
            text = tsv;
        }
        let in_file = |error: ParseError| error.in_file(&self.name);
        let Table { rows, notes, other_columns } =
            read_cells(&text, &self.extension(), layout, required).map_err(in_file)?;
        let rows = rows.into_iter().map(parse_row).collect::<Result<_, _>>().map_err(in_file)?;
        Ok(Table { rows, notes: self.label_notes(notes), other_columns })
    }

    /// Reads a cost file. Its columns are `from`, `to` and `cost`, in that order unless a header names them.
    ///
    /// # Errors
    ///
    /// Fails on a malformed table, as [`pairs`](Self::pairs) does. Also fails if a cost is negative or not a
    /// number, if both sides of an edit are empty, or if an edit has two different costs.
    pub fn costs(self) -> Result<Table<Cost>, Error> {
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
    pub fn equivalences(self) -> Result<Table<(String, String)>, Error> {
        let required = [RequiredColumn::text(&["from"]), RequiredColumn::text(&["to"])];
        self.read_table(&Layout::new(), &required, |Row { line, cells }| {
            if cells[0].is_empty() {
                return fail(line, "the text to replace is empty");
            }
            Ok((cells[0].clone(), cells[1].clone()))
        })
    }

    /// Returns `true` if [`list`](Self::list) would read this input as a table. It does so if `layout` is not
    /// the default, or if the file's extension is `csv`, `jsonl` or `ndjson`.
    pub fn is_table(&self, layout: &Layout) -> bool {
        *layout != Layout { column_option: layout.column_option, ..Layout::new() }
            || ["csv", "jsonl", "ndjson"].contains(&&*self.extension())
    }

    /// Reads one column of a table, without trimming its cells. [`Layout::truth`] chooses the column.
    ///
    /// # Errors
    ///
    /// Fails on a malformed table, as [`pairs`](Self::pairs) does.
    pub fn column(self, layout: &Layout) -> Result<Table<String>, Error> {
        let column =
            RequiredColumn::text(ENTRY_NAMES).with_option("--query-column", layout.truth.as_ref());
        self.read_table(layout, &[column], |mut row| Ok(row.cells.swap_remove(0)))
    }

    /// Reads a list that has one entry on each line, and skips blank lines. If [`is_table`](Self::is_table)
    /// is true, it reads the entries from a column of a table instead. If frequencies are read, a space may
    /// separate them from the entries.
    ///
    /// # Errors
    ///
    /// Fails as [`text`](Self::text) does. A table also fails if it is malformed, as for
    /// [`pairs`](Self::pairs), if an entry is empty, or if a frequency is not a valid weight.
    pub fn list(self, layout: &Layout) -> Result<Table<Entry>, Error> {
        if !self.is_table(layout) {
            return self.read_plain_list(layout.column_option);
        }
        let entry = RequiredColumn::text(ENTRY_NAMES);
        let mut required = vec![entry.with_option(layout.column_option, layout.truth.as_ref())];
        if let Some(chosen) = &layout.weight {
            let frequency = RequiredColumn::numeric(&["frequency", "count"]);
            required.push(frequency.with_option(FREQUENCY_OPTION, Some(chosen)));
        }
        self.read_table(layout, &required, |Row { line, cells }| {
            let frequency =
                cells.get(1).map_or(Ok(1.0), |cell| parse_number(cell, "frequency", line))?;
            match cells[0].trim() {
                "" => fail(line, "this row's entry is empty"),
                text => Ok(Entry { text: text.into(), frequency, line }),
            }
        })
    }

    /// Reads one entry from each line that is not blank.
    fn read_plain_list(mut self, column_option: Option<&str>) -> Result<Table<Entry>, Error> {
        let text = nfc(self.text()?);
        let rows: Vec<Entry> = (1..)
            .zip(text.lines())
            .map(|(line, text)| Entry { text: text.trim().into(), frequency: 1.0, line })
            .filter(|entry| !entry.text.is_empty())
            .collect();
        let mut notes = self.take_notes();
        let name = &self.name;
        if let Some(Entry { line, .. }) = rows.iter().find(|entry| entry.text.contains('\t')) {
            let advice =
                column_option.map(|option| format!("; for a table, choose a column with {option}"));
            notes.push(format!(
                "{name}:{line}: the tab is part of this entry{}",
                advice.unwrap_or_default()
            ));
        } else if rows.len() > 1
            && let Some((_, counts)) = word_counts::as_tsv(&text)
        {
            let advice = match column_option {
                Some(option @ "--dict-column") => {
                    format!("pass {option} {} {FREQUENCY_OPTION} {counts}", 3 - counts)
                }
                _ => "remove the counts".into(),
            };
            notes.push(format!(
                "{name}: this looks like words with counts, and each count is read as part of its entry; if so, {advice}"
            ));
        }
        Ok(Table { rows, notes, other_columns: Vec::new() })
    }
}
