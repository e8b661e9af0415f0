//! From text to rows of cells.

use serde_json::Value;

use super::Layout;
use super::columns::{Wanted, header_row};
use crate::error::{Problem, refuse};
use crate::nfc;

/// The delimiter is chosen by so many rows.
const SAMPLE: usize = 200;

pub(super) struct Row {
    pub line: usize,
    pub cells: Vec<String>,
}

pub(super) enum Found {
    Delimited(Vec<Row>, u8),
    /// Each line, with its object or array.
    Json(Vec<(usize, Value)>),
}

fn is_empty(row: &Row) -> bool {
    row.cells.iter().all(String::is_empty)
        || (row.cells.len() == 1 && row.cells[0].trim().is_empty())
}

/// Whether each cell that opens with a quotation mark closes with one. The parser forgives others,
/// and would drop marks or swallow rows.
fn is_well_quoted(mut raw: &str, cells: &[String]) -> bool {
    cells.iter().all(|cell| {
        let written = if raw.starts_with('"') {
            format!("\"{}\"", cell.replace('"', "\"\""))
        } else {
            cell.clone()
        };
        raw.strip_prefix(&written).map(|rest| raw = rest.get(1..).unwrap_or("")).is_some()
    })
}

/// `first` is the number of the first line.
fn split(
    text: &str,
    first: usize,
    delimiter: u8,
) -> Box<dyn Iterator<Item = Result<Row, Problem>> + '_> {
    if delimiter == b'\t' {
        let rows = (first..)
            .zip(text.lines())
            .map(|(line, text)| Row { line, cells: text.split('\t').map(String::from).collect() });
        return Box::new(rows.filter(|row| !is_empty(row)).map(Ok));
    }
    let reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .from_reader(text.as_bytes());
    let rows = reader.into_records().map(move |record| {
        let record = record.or_else(|error| refuse(None, error.to_string()))?;
        let (byte, line) = record.position().map_or((0, 1), |at| (at.byte() as usize, at.line() as usize));
        let raw = text[byte..].trim_start_matches('\n');
        let line = first + line - 1 + (text.len() - byte - raw.len());
        let cells: Vec<String> = record.iter().map(String::from).collect();
        match is_well_quoted(raw, &cells) {
            true => Ok(Row { line, cells }),
            false => refuse(line, "a cell opens with a quotation mark and does not close with it: quote the whole cell and double its marks, or use tabs"),
        }
    });
    Box::new(rows.filter(|row| !row.as_ref().is_ok_and(is_empty)))
}

fn choose_delimiter(
    text: &str,
    first: usize,
    extension: &str,
    wanted: &[Wanted],
) -> Result<u8, Problem> {
    let merit = |delimiter: u8| {
        let rows: Vec<Row> = split(text, first, delimiter).take(SAMPLE).flatten().collect();
        let wide =
            || rows.iter().map(|row| row.cells.len()).filter(|&width| width >= wanted.len().max(2));
        let alike =
            wide().map(|width| wide().filter(|&other| other == width).count()).max().unwrap_or(0);
        // Text is full of commas, and has hardly any tabs.
        let tabbed = delimiter == b'\t'
            && ((extension == "tsv" && alike > 0)
                || (extension != "csv" && 2 * alike >= rows.len().max(1)));
        (alike > 0 && header_row(&rows, wanted).is_some(), tabbed, alike)
    };
    let mut merits = [b'\t', b',', b';'].map(|delimiter| (merit(delimiter), delimiter));
    merits.sort_by_key(|&(merit, _)| std::cmp::Reverse(merit));
    match merits {
        [((_, false, 0), _), ..] => Ok(if extension == "csv" { b',' } else { b'\t' }),
        [(best, b','), (next, b';'), _] if best == next => refuse(
            None,
            format!(
                "both commas and semicolons could separate its cells: {}",
                if wanted.len() == 2 && wanted[0].has_option() {
                    "pass --delimiter"
                } else {
                    "give it a header, or use tabs"
                }
            ),
        ),
        [(_, delimiter), ..] => Ok(delimiter),
    }
}

/// A fraction is no text: how it was written is lost.
pub(super) fn json_cell(value: &Value, is_amount: bool) -> Option<String> {
    match value {
        Value::String(text) => Some(nfc(&text[..])),
        Value::Number(number) if is_amount || !number.is_f64() => Some(number.to_string()),
        _ => None,
    }
}

pub(super) fn read(
    text: &str,
    extension: &str,
    layout: &Layout,
    wanted: &[Wanted],
) -> Result<Found, Problem> {
    let skipped: usize = text.split_inclusive('\n').take(layout.skip).map(str::len).sum();
    let (mut text, mut first, mut delimiter) =
        (&text[skipped..], layout.skip.saturating_add(1), layout.delimiter);
    let top = text.trim_start().lines().next().unwrap_or("");
    let is_json =
        serde_json::from_str::<Value>(top).is_ok_and(|value| value.is_object() || value.is_array());
    if delimiter.is_none() && (is_json || ["jsonl", "ndjson", "json"].contains(&extension)) {
        let lines = (first..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty());
        let parse = |(line, json)| match serde_json::from_str(json) {
            Ok(value) => Ok((line, value)),
            Err(error) => refuse(
                line,
                format!(
                    "this line is not a whole JSON value, from column {}; JSON Lines has one on each line",
                    error.column()
                ),
            ),
        };
        return lines.map(parse).collect::<Result<_, _>>().map(Found::Json);
    }
    // Excel's way to name the delimiter.
    if let Some(&[named, b'\n', ..]) = text.strip_prefix("sep=").map(str::as_bytes) {
        (text, first, delimiter) = (&text[6..], first + 1, delimiter.or(Some(named)));
    }
    let delimiter = match delimiter {
        Some(delimiter) if !delimiter.is_ascii() || b"\"\n".contains(&delimiter) => {
            refuse(None, "this delimiter cannot separate cells")?
        }
        Some(delimiter) => delimiter,
        None => choose_delimiter(text, first, extension, wanted)?,
    };
    Ok(Found::Delimited(split(text, first, delimiter).collect::<Result<_, _>>()?, delimiter))
}
