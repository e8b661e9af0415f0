//! Reading of the required columns from TSV or CSV, with a warning for each doubtful choice.

use super::columns::{RequiredColumn, resolve_columns, unselected_names};
use super::detect::detect_delimiter;
use super::header::{find_header, may_be_header};
use super::layout::Layout;
use super::records::Table;
use super::rows::{Row, split_rows};
use crate::diagnostic::{ColumnRole, Diagnostic, Kind, Setting};
use crate::error::{ParseError, quoted};

/// Returns the cells of the `required` columns, in that order. `first_line` is the line number at which
/// `text` starts, and `extension` is that of the file's name.
pub(super) fn read(
    text: &str,
    first_line: usize,
    extension: &str,
    layout: &Layout,
    required: &[RequiredColumn],
) -> Result<Table<Row>, ParseError> {
    let mut reader = Reader::new(text, first_line, extension, layout, required)?;
    let indices = reader.check_columns()?;
    let Reader { header, mut rows, warnings, .. } = reader;
    for row in &mut rows {
        row.cells = indices.iter().map(|&index| std::mem::take(&mut row.cells[index])).collect();
    }
    let other_columns =
        header.map_or(Vec::new(), |header| unselected_names(&header.cells, &indices));
    Ok(Table::new(rows, warnings, other_columns))
}

fn layout_problem(problem: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Kind::TableLayout, problem)
}

/// A table that has been split into cells.
pub(super) struct Reader<'a> {
    layout: &'a Layout,
    required: &'a [RequiredColumn<'a>],
    delimiter: u8,
    pub header: Option<Row>,
    pub rows: Vec<Row>,
    pub warnings: Vec<Diagnostic>,
}

impl<'a> Reader<'a> {
    /// Splits `text` into a header and rows. The arguments are those of [`read`].
    pub fn new(
        mut text: &str,
        mut first_line: usize,
        extension: &str,
        layout: &'a Layout,
        required: &'a [RequiredColumn<'a>],
    ) -> Result<Self, ParseError> {
        let mut delimiter = layout.delimiter;
        // Excel declares the delimiter with a first line such as `sep=;`.
        if let Some(&[declared, b'\n', ..]) = text.strip_prefix("sep=").map(str::as_bytes) {
            text = &text["sep=;\n".len()..];
            first_line += 1;
            delimiter = delimiter.or(Some(declared));
        }
        let delimiter = match delimiter {
            Some(delimiter) if !delimiter.is_ascii() || b"\"\n".contains(&delimiter) => {
                let error = Diagnostic::new(Kind::Options, "this delimiter cannot separate cells")
                    .remedy("use an ASCII character other than a quotation mark or a line feed");
                return Err(error.into());
            }
            Some(delimiter) => delimiter,
            None => detect_delimiter(text, first_line, extension, required)?,
        };
        let rows = split_rows(text, first_line, delimiter).collect::<Result<_, _>>()?;
        let mut reader =
            Self { layout, required, delimiter, header: None, rows, warnings: Vec::new() };
        reader.take_header();
        reader.warn_of_doubts();
        Ok(reader)
    }

    /// Moves the header out of the rows, if there is one, and drops the title above it.
    fn take_header(&mut self) {
        let first_full_row =
            || self.rows.iter().position(|row| row.filled_cells() >= self.required.len());
        let index = match self.layout.header {
            None => find_header(&self.rows, self.required),
            Some(true) => find_header(&self.rows, self.required).or_else(first_full_row),
            Some(false) => None,
        };
        let Some(index) = index else { return };
        if index > 0 {
            let line = self.rows[index].line;
            let problem =
                format!("the rows above the header on line {line} are skipped as a title");
            self.warnings.push(layout_problem(problem));
        }
        self.header = self.rows.drain(..=index).next_back();
    }

    /// Adds a warning for each sign that the table is not being read as its author meant.
    fn warn_of_doubts(&mut self) {
        let Self { layout, required, delimiter, header, rows, warnings } = self;
        if rows.is_empty() {
            warnings.push(Diagnostic::new(Kind::Empty, "the table has no rows"));
        }
        if header.is_none() && layout.header.is_none() && may_be_header(rows, required) {
            let warning = layout_problem("the first row is read as data").when("if it is a header");
            warnings.push(warning.remedy("choose the columns by their names"));
        }
        // In other tables of two columns, such as one of replacements, a single word often stands alone.
        let has_full_rows = matches!(required[0].role, Some(ColumnRole::Truth | ColumnRole::Key));
        if header.is_none()
            && required.len() == 2
            && rows.len() > 1
            && rows[0].filled_cells() == 1
            && (has_full_rows || rows[0].cells[0].trim().contains(' '))
        {
            let problem = "the first row has only one filled cell, and is read as data";
            let mut warning = layout_problem(problem).when("if it is a title").remedy("remove it");
            if required[0].has_layout() {
                warning = warning.remedy(Setting::Skip(None));
            }
            warnings.push(warning);
        }
        let is_quoted = |cell: &str| cell.len() > 1 && cell.starts_with('"') && cell.ends_with('"');
        if *delimiter == b'\t' && rows.len() > 1 && rows.iter().all(|row| is_quoted(&row.cells[0]))
        {
            let warning =
                layout_problem("the cells are in quotation marks, which TSV treats as text")
                    .when("to have them removed");
            warnings.push(warning.remedy("save the file as CSV"));
        }
    }

    /// Returns the indices of the required columns, after checking that every row has them.
    pub fn check_columns(&mut self) -> Result<Vec<usize>, ParseError> {
        let Some(first) = self.header.as_ref().or(self.rows.first()) else { return Ok(Vec::new()) };
        let table_width = first.cells.len();
        let names = self.header.as_ref().map_or(&[][..], |header| &header.cells);
        // A name that was not found is reported with the first row, which may be the header.
        let is_by_name = self.required.iter().any(RequiredColumn::is_chosen_by_name);
        let candidates =
            if is_by_name && self.layout.header.is_none() { &first.cells } else { names };
        let indices = resolve_columns(self.required, candidates, first.used_width(), first.line)?;
        for (column, &index) in self.required.iter().zip(&indices) {
            let found_by_position = column.chosen.is_none() && !column.is_named_in(names);
            if found_by_position && let Some(name) = names.get(index) {
                let (name, role) = (quoted(name), column.quoted_name());
                let problem =
                    format!("the column {name} is taken for {role}, because of its position");
                self.warnings.push(layout_problem(problem));
            }
        }
        self.strip_spaces_after_delimiters(table_width);
        let min_width = indices.iter().map(|index| index + 1).max().unwrap_or(0);
        for (position, row) in self.rows.iter().enumerate() {
            self.check_width(row, position == 0, min_width, table_width)?;
        }
        Ok(indices)
    }

    /// If every delimiter of a CSV table is followed by a space, as in `a, b`, removes those spaces. A single
    /// pair is too little evidence, and is left as it is.
    fn strip_spaces_after_delimiters(&mut self, table_width: usize) {
        let is_spaced = |row: &Row| row.cells[1..].iter().all(|cell| cell.starts_with(' '));
        let enough_evidence =
            self.rows.len() > 1 || self.required.len() > 2 || self.header.is_some();
        let is_csv = self.delimiter != b'\t' && table_width > 1;
        if is_csv && enough_evidence && self.header.iter().chain(&self.rows).all(is_spaced) {
            self.warnings.push(layout_problem("the space after each delimiter is ignored"));
            for cell in self.rows.iter_mut().flat_map(|row| &mut row.cells[1..]) {
                cell.remove(0);
            }
        }
    }

    /// Checks that `row` has the `min_width` cells that the required columns need, and no unexplained ones.
    /// `table_width` is the number of cells in the header, or else in the first row.
    fn check_width(
        &self,
        row: &Row,
        is_first_row: bool,
        min_width: usize,
        table_width: usize,
    ) -> Result<(), ParseError> {
        // Further columns are allowed only if there is a header, or if the user chose the columns.
        let allows_other_columns = self.header.is_some() || self.layout.truth.is_some();
        let max_width = if allows_other_columns { table_width.max(min_width) } else { min_width };
        let found = row.cells.len();
        let expected = if row.used_width() > max_width {
            table_width.min(row.used_width() - 1).max(min_width)
        } else if found < min_width {
            min_width
        } else {
            return Ok(());
        };
        let delimiter = match self.delimiter {
            b'\t' => "tabs".into(),
            other => format!("{:?}", char::from(other)),
        };
        let problem =
            format!("expected {expected} cells with {delimiter} between them, and found {found}");
        let mut error = Diagnostic::new(Kind::Malformed, problem).on_line(row.line);
        if is_first_row && self.header.is_none() && self.required[0].has_layout() {
            error = error.when("if this is a title").remedy(Setting::Skip(Some(row.line)));
        }
        Err(error.into())
    }
}
