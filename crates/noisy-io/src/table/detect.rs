//! Detection of a table's format and delimiter.

use std::cmp::Reverse;

use serde_json::Value;

use super::columns::RequiredColumn;
use super::header::find_header;
use super::rows::{Row, split_rows};
use crate::diagnostic::{Diagnostic, Kind, Setting};
use crate::error::ParseError;

/// The number of rows that are examined to choose the delimiter.
const SAMPLE_ROWS: usize = 200;

/// Returns `true` if the file's extension is that of JSON, or if its first line is a JSON object or array.
pub(super) fn is_json_lines(text: &str, extension: &str) -> bool {
    let first_line = text.trim_start().lines().next().unwrap_or("");
    ["jsonl", "ndjson", "json"].contains(&extension)
        || serde_json::from_str::<Value>(first_line)
            .is_ok_and(|value| value.is_object() || value.is_array())
}

/// The evidence for one delimiter. The fields are compared in order, so the first matters most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Evidence {
    /// True if splitting at the delimiter reveals a header.
    has_header: bool,
    /// True if the delimiter is the tab and the table is plausible as TSV. Tabs are preferred because
    /// ordinary text has many commas and hardly any tabs.
    is_plausible_tsv: bool,
    /// The size of the largest group of rows that have the same number of cells, and enough of them.
    consistent_rows: usize,
}

impl Evidence {
    fn new(rows: &[Row], delimiter: u8, extension: &str, required: &[RequiredColumn]) -> Self {
        let min_width = required.len().max(2);
        let widths = || rows.iter().map(|row| row.cells.len()).filter(|&width| width >= min_width);
        let rows_of_width = |width| widths().filter(|&other| other == width).count();
        let consistent_rows = widths().map(rows_of_width).max().unwrap_or(0);
        let is_plausible_tsv = delimiter == b'\t'
            && ((extension == "tsv" && consistent_rows > 0)
                || (extension != "csv" && 2 * consistent_rows >= rows.len().max(1)));
        let has_header = consistent_rows > 0 && find_header(rows, required).is_some();
        Self { has_header, is_plausible_tsv, consistent_rows }
    }
}

/// Chooses among tab, comma and semicolon. Fails if the comma and the semicolon tie for the best evidence.
pub(super) fn detect_delimiter(
    text: &str,
    first_line: usize,
    extension: &str,
    required: &[RequiredColumn],
) -> Result<u8, ParseError> {
    // A header that is only the chosen name has one column, so commas below it are text.
    if let [only] = required
        && extension != "csv"
        && only.is_chosen_by_name()
        && only.is_named_in(&Vec::from_iter(text.lines().next().map(String::from)))
    {
        return Ok(b'\t');
    }
    let mut candidates = [b'\t', b',', b';'].map(|delimiter| {
        let sample: Vec<Row> =
            split_rows(text, first_line, delimiter).take(SAMPLE_ROWS).flatten().collect();
        (Evidence::new(&sample, delimiter, extension, required), delimiter)
    });
    candidates.sort_by_key(|&(evidence, _)| Reverse(evidence));
    match candidates {
        // No delimiter yields enough cells, as in a table of one column.
        [(best, _), ..] if best.consistent_rows == 0 => {
            Ok(if extension == "csv" { b',' } else { b'\t' })
        }
        [(best, b','), (second, b';'), _] if best == second => {
            let problem = "both commas and semicolons could separate its cells";
            let mut error = Diagnostic::new(Kind::TableLayout, problem);
            if required[0].has_layout() {
                error = error.remedy(Setting::Delimiter);
            }
            Err(error.remedy("give it a header").remedy("use tabs").into())
        }
        [(_, delimiter), ..] => Ok(delimiter),
    }
}
