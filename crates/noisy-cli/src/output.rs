//! Standard output: an aligned table on a terminal, TSV in a pipe, or JSON Lines or CSV on request.

use std::io::{self, IsTerminal, Write};

use edit_core::engine::blocks;
use indicatif::ProgressBar;
use noisy_report::{escape_controls, format_percent};
use serde::Serialize;
use unicode_width::UnicodeWidthStr;

/// The output is flushed once this many bytes are buffered.
const BUFFER_BYTES: usize = 1 << 16;

/// A terminal table is flushed once this many rows are waiting for their column widths.
const MAX_PENDING_ROWS: usize = 1000;

/// The maximum width of a terminal column. A longer cell is printed in full, and overflows it.
const MAX_COLUMN_WIDTH: usize = 90;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OutputFormat {
    Terminal,
    Tsv,
    Csv,
    Json,
}

impl OutputFormat {
    /// Returns `true` for the formats that the user asks for by a flag, in which all output must be records.
    pub fn is_json_or_csv(self) -> bool {
        matches!(self, Self::Json | Self::Csv)
    }
}

/// A value in a table. `None` is a dash on a terminal, and an empty field in TSV and CSV.
#[derive(Clone, Copy)]
pub enum Cell<'a> {
    Text(&'a str),
    Count(usize),
    Number(Option<f64>),
    /// A number that a terminal shows as a percentage.
    Ratio(Option<f64>),
}

impl Cell<'_> {
    /// Formats the value for a person to read, with numbers rounded.
    fn for_terminal(self) -> TerminalCell {
        let text = match self {
            Self::Text(text) => escape_controls(text).into(),
            Self::Count(count) => count.to_string(),
            Self::Number(Some(number)) if number.fract() == 0.0 => format!("{number}"),
            Self::Number(number) => number.map_or("–".into(), |number| format!("{number:.3}")),
            Self::Ratio(ratio) => format_percent(ratio),
        };
        TerminalCell { text, align_right: !matches!(self, Self::Text(_)) }
    }

    /// Writes the value as a TSV or CSV field, with numbers at full precision.
    fn write_field(self, out: &mut Vec<u8>) -> io::Result<()> {
        match self {
            Self::Text(text) => out.write_all(escape_controls(text).as_bytes()),
            Self::Count(count) => Ok(serde_json::to_writer(out, &count)?),
            Self::Number(Some(number)) | Self::Ratio(Some(number))
                if number.fract() == 0.0 && number.abs() < 1e15 =>
            {
                Ok(serde_json::to_writer(out, &(number as i64))?)
            }
            Self::Number(number) | Self::Ratio(number) => {
                number.map_or(Ok(()), |number| Ok(serde_json::to_writer(out, &number)?))
            }
        }
    }
}

/// Returns `true` if a spreadsheet would evaluate a cell with this text. A negative number is left as it is.
fn looks_like_formula(text: &str) -> bool {
    let is_number = |digits: &str| {
        digits.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.')
            && digits.parse::<f64>().is_ok()
    };
    text.trim_start().starts_with(['=', '+', '-', '@'])
        && !text.strip_prefix('-').is_some_and(is_number)
}

struct TerminalCell {
    text: String,
    align_right: bool,
}

/// Buffered standard output.
pub struct Output {
    pub format: OutputFormat,
    /// True if ANSI colours may be used.
    pub colour: bool,
    /// The current progress bar, which is hidden while anything is written.
    pub progress_bar: ProgressBar,
    buffer: Vec<u8>,
    /// The rows of a terminal table that are not yet padded and buffered.
    pending_rows: Vec<Vec<TerminalCell>>,
    /// True if the first pending row is the table's header.
    header_pending: bool,
    /// The column widths of the current terminal table. They never shrink between flushes.
    column_widths: Vec<usize>,
}

impl Output {
    /// Without a `format`, the output is a table on a terminal and TSV anywhere else.
    pub fn new(format: Option<OutputFormat>) -> Self {
        let default =
            if io::stdout().is_terminal() { OutputFormat::Terminal } else { OutputFormat::Tsv };
        let format = format.unwrap_or(default);
        let colour = format == OutputFormat::Terminal
            && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
        // Without a byte order mark, Excel reads UTF-8 as a legacy code page.
        let buffer = if format == OutputFormat::Csv { "\u{feff}".into() } else { Vec::new() };
        Self {
            format,
            colour,
            progress_bar: ProgressBar::hidden(),
            buffer,
            pending_rows: Vec::new(),
            header_pending: false,
            column_widths: Vec::new(),
        }
    }

    pub fn is_json(&self) -> bool {
        self.format == OutputFormat::Json
    }

    /// Writes `bytes` without escaping them.
    pub fn raw(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.render_pending_rows();
        self.buffer.extend(bytes);
        self.flush_if_full()
    }

    /// Starts a table. TSV has no header row, so that it can be piped into other commands.
    pub fn header(&mut self, names: &[&str]) -> io::Result<()> {
        self.render_pending_rows();
        self.column_widths.clear();
        self.header_pending = true;
        match self.format {
            OutputFormat::Terminal | OutputFormat::Csv => {
                self.row(&Vec::from_iter(names.iter().map(|name| Cell::Text(name))))
            }
            OutputFormat::Tsv | OutputFormat::Json => Ok(()),
        }
    }

    /// Adds a row to the current table.
    pub fn row(&mut self, cells: &[Cell]) -> io::Result<()> {
        match self.format {
            OutputFormat::Terminal => {
                self.pending_rows.push(cells.iter().map(|cell| cell.for_terminal()).collect());
            }
            OutputFormat::Csv => {
                let mut csv =
                    csv::WriterBuilder::new().buffer_capacity(256).from_writer(&mut self.buffer);
                for cell in cells {
                    // A leading apostrophe stops a spreadsheet from evaluating the cell.
                    let is_formula = matches!(cell, Cell::Text(text) if looks_like_formula(text));
                    let mut field = if is_formula { vec![b'\''] } else { Vec::new() };
                    cell.write_field(&mut field)?;
                    csv.write_field(field)?;
                }
                csv.write_record(None::<&[u8]>)?;
            }
            OutputFormat::Tsv | OutputFormat::Json => {
                for (number, cell) in (1..).zip(cells) {
                    cell.write_field(&mut self.buffer)?;
                    self.buffer.push(if number == cells.len() { b'\n' } else { b'\t' });
                }
            }
        }
        self.flush_if_full()
    }

    /// Writes `value` as one line of JSON.
    pub fn json(&mut self, value: &impl Serialize) -> io::Result<()> {
        self.json_text(&serde_json::to_string(value)?)
    }

    /// Writes one line of serialised JSON. JSON allows some control characters to go unescaped, and a
    /// terminal would interpret them, so they are written as `\u` escapes.
    pub fn json_text(&mut self, json: &str) -> io::Result<()> {
        for chunk in blocks(json, BUFFER_BYTES) {
            self.flush_if_full()?;
            if chunk.bytes().all(|byte| byte < 0x7f) || escape_controls(chunk) == chunk {
                self.buffer.extend(chunk.as_bytes());
            } else {
                for character in chunk.chars().map(String::from) {
                    if escape_controls(&character) == character {
                        self.buffer.extend(character.as_bytes());
                    } else {
                        for unit in character.encode_utf16() {
                            write!(self.buffer, "\\u{unit:04x}")?;
                        }
                    }
                }
            }
        }
        self.buffer.push(b'\n');
        self.flush_if_full()
    }

    /// Pads the pending rows of a terminal table to their column widths, and buffers them.
    fn render_pending_rows(&mut self) {
        let Some(last_row) = self.pending_rows.last() else { return };
        // A header is aligned like the data below it.
        let align_right: Vec<bool> = last_row.iter().map(|cell| cell.align_right).collect();
        self.column_widths.resize(align_right.len(), 0);
        for row in &self.pending_rows {
            for (width, cell) in self.column_widths.iter_mut().zip(row) {
                *width = cell.text.width().min(MAX_COLUMN_WIDTH).max(*width);
            }
        }
        for row in self.pending_rows.drain(..) {
            let mut padded = Vec::new();
            for ((cell, &width), &right) in
                row.into_iter().zip(&self.column_widths).zip(&align_right)
            {
                let padding = " ".repeat(width.saturating_sub(cell.text.width()));
                padded.push(if right { padding + &cell.text } else { cell.text + &padding });
            }
            let line = padded.join("  ");
            let is_header = std::mem::take(&mut self.header_pending);
            let [bold, reset] =
                if is_header && self.colour { ["\x1b[1m", "\x1b[0m"] } else { ["", ""] };
            self.buffer.extend([bold, line.trim_end(), reset, "\n"].concat().as_bytes());
        }
    }

    fn flush_if_full(&mut self) -> io::Result<()> {
        if self.buffer.len() >= BUFFER_BYTES || self.pending_rows.len() >= MAX_PENDING_ROWS {
            self.flush()?;
        }
        Ok(())
    }

    /// Writes all buffered output, except the header of a terminal table that has no rows yet.
    pub fn flush(&mut self) -> io::Result<()> {
        if self.pending_rows.len() > usize::from(self.header_pending) {
            self.render_pending_rows();
        }
        if self.buffer.is_empty() {
            return Ok(());
        }
        let result = self
            .progress_bar
            .suspend(|| io::stdout().write_all(&self.buffer).and_then(|()| io::stdout().flush()));
        self.buffer.clear();
        result
    }
}
