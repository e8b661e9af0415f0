//! Extraction of text from Tesseract's TSV output.
//!
//! The table has a row for each page, block, paragraph, line and word, whose `level` is 1 to 5. Tesseract
//! quotes nothing. A copy that was saved again with commas or semicolons is read as CSV.

use csv::{ReaderBuilder, StringRecord};
use hier_align::edit_core::engine::lines::lines_with_ends;

use super::bounding_box::{BoundingBox, parse_number};
use super::options::Level;
use super::segment::{Extract, Origin, Scan, is_blank};
use crate::diagnostic::{Diagnostic, Kind};
use crate::error::{ParseError, fail, line_at, quoted};

/// The columns, in Tesseract's order.
const COLUMNS: [&str; 12] = [
    "level",
    "page_num",
    "block_num",
    "par_num",
    "line_num",
    "word_num",
    "left",
    "top",
    "width",
    "height",
    "conf",
    "text",
];

/// The number of lines that are searched for the header, because a title may stand above it.
const MAX_HEADER_LINE: usize = 20;

/// A longer line is not a header.
const MAX_HEADER_BYTES: usize = 1000;

/// The number of columns that a line must name to be the header.
const MIN_HEADER_COLUMNS: usize = 9;

struct Header {
    /// The byte offset of its line.
    start: usize,
    delimiter: char,
    /// The position of each of the [`COLUMNS`] in a row.
    positions: [usize; 12],
    /// The number of cells in a row.
    len: usize,
}

/// Finds a line among the first that names most of the [`COLUMNS`]. It is an error if it does not name them all.
fn find_header(source: &str) -> Option<Result<Header, ParseError>> {
    let mut start = 0;
    for line in lines_with_ends(source).take(MAX_HEADER_LINE) {
        let delimiter = ['\t', ';', ','].into_iter().find(|&delimiter| line.contains(delimiter));
        if let Some(delimiter) = delimiter.filter(|_| line.len() < MAX_HEADER_BYTES) {
            let name =
                |cell: &str| cell.trim().trim_matches('"').to_ascii_lowercase().replace(' ', "_");
            let names = Vec::from_iter(line.split(delimiter).map(name));
            let positions = COLUMNS.map(|column| names.iter().position(|name| name == column));
            if positions.iter().flatten().count() >= MIN_HEADER_COLUMNS {
                return Some(match positions.iter().position(Option::is_none) {
                    Some(missing) => fail(
                        line_at(source, start),
                        format!(
                            "this is Tesseract's TSV, but it lacks the column {}",
                            COLUMNS[missing]
                        ),
                    ),
                    None => {
                        let positions = positions.map(Option::unwrap_or_default);
                        Ok(Header { start, delimiter, positions, len: names.len() })
                    }
                });
            }
        }
        start += line.len();
    }
    None
}

pub(super) fn has_header(start: &str) -> bool {
    find_header(start).is_some()
}

/// Returns `true` if `start` begins with the row of a page, as the table does without its header.
pub(super) fn has_rows(start: &str) -> bool {
    let cells = Vec::from_iter(start.lines().next().unwrap_or("").splitn(12, '\t'));
    matches!(cells[..], ["1", _, "0", "0", "0", "0", _, _, _, _, "-1", ..])
}

/// Returns the word in a cell, without the quotation that a spreadsheet adds to a word with a quotation mark.
fn unquoted(cell: &str) -> String {
    match cell.strip_prefix('"').and_then(|cell| cell.strip_suffix('"')) {
        Some(inner) if inner.contains('"') && !inner.replace("\"\"", "").contains('"') => {
            inner.replace("\"\"", "\"")
        }
        _ => cell.into(),
    }
}

/// Returns the numbers of a row, which are all its cells but the text.
fn parse_numbers(record: &StringRecord, header: &Header) -> Result<[f64; 11], String> {
    // A row with no text may have lost its last delimiter.
    if record.len() + 1 < header.len || !record.iter().skip(header.len).all(is_blank) {
        let (expected, found) = (header.len, record.len());
        return Err(format!("Tesseract's TSV has {expected} cells in a row, and this has {found}"));
    }
    let mut numbers = [0.0; 11];
    for (column, number) in numbers.iter_mut().enumerate() {
        let cell = record.get(header.positions[column]).unwrap_or("");
        *number = parse_number(cell)
            .or_else(|| parse_number(&cell.trim_matches('"').replace(',', ".")))
            .ok_or_else(|| format!("{} is {}, and not a number", COLUMNS[column], quoted(cell)))?;
    }
    Ok(numbers)
}

/// Returns the text and layout of the words. Without a header, the columns must be in Tesseract's order.
pub(super) fn extract(source: &str) -> Result<Extract, ParseError> {
    let positions = std::array::from_fn(|column| column);
    let header = find_header(source).transpose()?.unwrap_or(Header {
        start: 0,
        delimiter: '\t',
        positions,
        len: 12,
    });
    let is_quoted = header.delimiter != '\t' || source[header.start..].starts_with('"');
    let mut reader = ReaderBuilder::new()
        .delimiter(header.delimiter as u8)
        .quoting(is_quoted)
        .has_headers(false)
        .flexible(true)
        .from_reader(&source.as_bytes()[header.start..]);
    let mut extract = Extract::default();
    if !is_blank(&source[..header.start]) {
        let problem = "the lines above the header are not read";
        extract.warnings.push(Diagnostic::new(Kind::TableLayout, problem));
    }
    let mut record = StringRecord::new();
    let mut current_page = None;
    let mut current_line = None;
    loop {
        let start = header.start + reader.position().byte() as usize;
        let has_row = reader.read_record(&mut record);
        let row = source.get(start..header.start + reader.position().byte() as usize).unwrap_or("");
        let start = start + row.len() - row.trim_start_matches(['\r', '\n']).len();
        let row_error = |message: String| ParseError::new(line_at(source, start), message);
        if !has_row.map_err(|error| row_error(error.to_string()))? {
            break;
        }
        let cell = |column: usize| record.get(header.positions[column]).unwrap_or("").trim();
        if cell(0).eq_ignore_ascii_case(COLUMNS[0]) {
            // Where the outputs for several images were concatenated, each has a header and a page 1.
            current_page = None;
            continue;
        } else if record.iter().all(is_blank) {
            continue;
        }
        let [level, page, block, paragraph, line, _, left, top, width, height, confidence] =
            parse_numbers(&record, &header).map_err(row_error)?;
        if current_page.replace(page) != Some(page) || level == 1.0 {
            let size = |extent| Some(extent).filter(|_| level == 1.0);
            extract.scans.push(Scan::new(None, size(width), size(height)));
            current_line = None;
        }
        if level != 5.0 || cell(11).is_empty() {
            continue;
        }
        let is_same_line =
            current_line.replace([block, paragraph, line]) == Some([block, paragraph, line]);
        if !extract.text.is_empty() {
            extract.text.push(if is_same_line { ' ' } else { '\n' });
        }
        let origin = Origin {
            level: Level::Word,
            source: start..start + row.trim_matches(['\r', '\n']).len(),
            bounding_box: BoundingBox::from_size([left, top, width, height].map(Some)),
            confidence: Some(confidence / 100.0),
        };
        let text = if is_quoted { cell(11).into() } else { unquoted(cell(11)) };
        extract.push(&text, extract.scans.len(), origin);
    }
    if extract.scans.is_empty() && !has_header(source) {
        return fail(None, "this has neither the header nor the rows of Tesseract's TSV");
    }
    Ok(extract)
}
