//! Splitting of delimited text into rows of cells.

use crate::error::{ParseError, fail};

/// One row of a table.
pub(super) struct Row {
    /// The number of the line on which the row starts, counted from 1.
    pub line: usize,
    pub cells: Vec<String>,
}

impl Row {
    /// Returns `true` if all cells are empty, or if the row is one cell of white space.
    fn is_blank(&self) -> bool {
        self.cells.iter().all(String::is_empty)
            || (self.cells.len() == 1 && self.cells[0].trim().is_empty())
    }

    /// Counts the cells that hold more than white space.
    pub fn filled_cells(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.trim().is_empty()).count()
    }

    /// Counts the cells up to the last that is not empty. Spreadsheets often leave empty cells after it.
    pub fn used_width(&self) -> usize {
        self.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
    }
}

/// Returns `true` if writing `cells` as CSV again reproduces the start of `source`.
///
/// That fails if a cell opens with a quotation mark and does not close with one. The `csv` crate accepts such
/// a cell, but drops its marks or merges the following rows into it.
fn is_well_quoted(mut source: &str, cells: &[String]) -> bool {
    for cell in cells {
        let written = if source.starts_with('"') {
            format!("\"{}\"", cell.replace('"', "\"\""))
        } else {
            cell.clone()
        };
        let Some(after_cell) = source.strip_prefix(&written) else { return false };
        // Skip the delimiter.
        source = after_cell.get(1..).unwrap_or("");
    }
    true
}

/// Splits `text` into rows, and skips the blank ones. `first_line` is the line number at which `text` starts.
///
/// With tabs, each line is a row and quotation marks are ordinary text. With any other delimiter, cells may be
/// quoted as in CSV.
pub(super) fn split_rows(
    text: &str,
    first_line: usize,
    delimiter: u8,
) -> Box<dyn Iterator<Item = Result<Row, ParseError>> + '_> {
    if delimiter == b'\t' {
        let rows = (first_line..)
            .zip(text.lines())
            .map(|(line, text)| Row { line, cells: text.split('\t').map(String::from).collect() });
        return Box::new(rows.filter(|row| !row.is_blank()).map(Ok));
    }
    let reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .from_reader(text.as_bytes());
    let rows = reader.into_records().map(move |record| {
        let record = record.or_else(|error| fail(None, error.to_string()))?;
        let (byte, line) = record
            .position()
            .map_or((0, 1), |start| (start.byte() as usize, start.line() as usize));
        // The position of a record is that of any empty lines before it.
        let source = text[byte..].trim_start_matches('\n');
        let empty_lines = text.len() - byte - source.len();
        let line = first_line + line - 1 + empty_lines;
        let cells: Vec<String> = record.iter().map(String::from).collect();
        if !is_well_quoted(source, &cells) {
            return fail(
                line,
                "a cell opens with a quotation mark and does not close with it: \
                 quote the whole cell and double its marks, or use tabs",
            );
        }
        Ok(Row { line, cells })
    });
    Box::new(rows.filter(|row| !row.as_ref().is_ok_and(Row::is_blank)))
}
