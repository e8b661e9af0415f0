//! The public calls that read a list: a line of plain text, or a row of a table, for each entry.

use super::columns::RequiredColumn;
use super::layout::Layout;
use super::read::parse_number;
use super::records::{Entry, Table};
use super::rows::Row;
use super::word_counts;
use crate::diagnostic::{ColumnRole, Diagnostic, Kind, Remedy, Setting};
use crate::error::{Error, fail};
use crate::input::{Input, nfc};

/// The header names of a list's column, best first.
const ENTRY_NAMES: &[&str] = &["word", "words", "entry", "term", "query"];

/// Reading lists.
impl Input {
    /// Returns `true` if [`list`](Self::list) would read this input as a table. It does so if `layout` is not
    /// the default, or if the file's extension is `csv`, `jsonl` or `ndjson`.
    pub fn is_table(&self, layout: &Layout) -> bool {
        *layout != Layout::new() || ["csv", "jsonl", "ndjson"].contains(&&*self.extension())
    }

    /// Reads one column of a table, without trimming its cells. [`Layout::truth`] chooses the column.
    ///
    /// # Errors
    ///
    /// Fails on a malformed table, as [`pairs`](Self::pairs) does.
    pub fn column(mut self, layout: &Layout) -> Result<Table<String>, Error> {
        let column =
            RequiredColumn::text(ENTRY_NAMES).with_role(ColumnRole::Entry, layout.truth.as_ref());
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
    pub fn list(mut self, layout: &Layout) -> Result<Table<Entry>, Error> {
        if !self.is_table(layout) {
            return self.read_plain_list();
        }
        let entry = RequiredColumn::text(ENTRY_NAMES);
        let mut required = vec![entry.with_role(ColumnRole::Entry, layout.truth.as_ref())];
        if let Some(chosen) = &layout.weight {
            let frequency = RequiredColumn::numeric(&["frequency", "count"]);
            required.push(frequency.with_role(ColumnRole::Frequency, Some(chosen)));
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
    fn read_plain_list(mut self) -> Result<Table<Entry>, Error> {
        let text = nfc(self.text()?);
        let rows: Vec<Entry> = (1..)
            .zip(text.lines())
            .map(|(line, text)| Entry { text: text.trim().into(), frequency: 1.0, line })
            .filter(|entry| !entry.text.is_empty())
            .collect();
        let warnings = self.place_warnings(Vec::from_iter(unsplit_list_warning(&text, &rows)));
        Ok(Table::new(rows, warnings, Vec::new()))
    }
}

/// Returns a warning if the `entries` of a plain list, which were read from `text`, seem to have several columns.
fn unsplit_list_warning(text: &str, entries: &[Entry]) -> Option<Diagnostic> {
    if let Some(entry) = entries.iter().find(|entry| entry.text.contains('\t')) {
        let choose =
            Remedy::new("choose a column with").setting(Setting::Column(ColumnRole::Entry, None));
        let warning = Diagnostic::new(Kind::TableLayout, "the tab is part of this entry");
        return Some(warning.on_line(entry.line).when("for a table").remedy(choose));
    }
    let (_, count_column) = word_counts::as_tsv(text).filter(|_| entries.len() > 1)?;
    let column = |role, number: usize| Setting::Column(role, Some(number.to_string()));
    let read_counts = Remedy::pass(column(ColumnRole::Entry, 3 - count_column))
        .setting(column(ColumnRole::Frequency, count_column));
    let problem = "this looks like words with counts, and each count is read as part of its entry";
    let warning = Diagnostic::new(Kind::TableLayout, problem).when("if so");
    Some(warning.remedy(read_counts).remedy("remove the counts"))
}
