//! The public calls that read a table of pairs.

use super::columns::RequiredColumn;
use super::layout::{Column, Layout};
use super::read::{parse_number, read_cells};
use super::records::{LabeledPair, Pair, Table};
use super::rows::Row;
use crate::diagnostic::{ColumnRole, Diagnostic, Kind, Remedy, Setting};
use crate::error::{Error, ParseError};
use crate::input::{Input, nfc};

/// The header names of the truth column, best first.
const TRUTH_NAMES: &[&str] = &[
    "truth",
    "groundtruth",
    "gt",
    "reference",
    "ref",
    "correct",
    "expected",
    "original",
    "clean",
    "gold",
];

/// The header names of the observed column, best first.
const OBSERVED_NAMES: &[&str] = &[
    "observed",
    "ocr",
    "hypothesis",
    "hyp",
    "noisy",
    "prediction",
    "predicted",
    "misspelling",
    "typo",
];

/// The names that manifests of speech give to the truth.
const TRANSCRIPT_NAMES: &[&str] = &["text", "transcript", "transcription", "sentence"];

/// The names that manifests of speech give to the observed text.
const PREDICTION_NAMES: &[&str] = &["pred_text", "pred"];

/// The header names of a column that identifies the rows, best first.
const ID_NAMES: &[&str] =
    &["id", "utt_id", "utterance_id", "utt", "key", "audio_filepath", "file", "file_name", "path"];

/// Returns the columns of the truth and of the observed text.
fn text_columns(layout: &Layout) -> Vec<RequiredColumn<'_>> {
    vec![
        RequiredColumn::text(TRUTH_NAMES)
            .with_fallback_names(TRANSCRIPT_NAMES)
            .with_role(ColumnRole::Truth, layout.truth.as_ref()),
        RequiredColumn::text(OBSERVED_NAMES)
            .with_fallback_names(PREDICTION_NAMES)
            .with_role(ColumnRole::Observed, layout.observed.as_ref()),
    ]
}

/// Takes the pair out of a row that starts with the [`text_columns`].
fn take_pair(row: &mut Row, weight: f64) -> Pair {
    let [truth, observed] = [0, 1].map(|index| std::mem::take(&mut row.cells[index]));
    Pair { truth, observed, weight, line: row.line }
}

fn read_labeled_pairs(
    text: &str,
    extension: &str,
    layout: &Layout,
    group: Option<&Column>,
) -> Result<Table<LabeledPair>, ParseError> {
    let mut required = text_columns(layout);
    if group.is_some() {
        required.push(RequiredColumn::text(&["group"]).with_role(ColumnRole::Group, group));
    }
    let Table { rows, mut warnings, other_columns, .. } =
        read_cells(text, extension, layout, &required)?;
    let mut rows = Vec::from_iter(rows.into_iter().map(|mut row| LabeledPair {
        pair: take_pair(&mut row, 1.0),
        id: None,
        group: row.cells.get(2).cloned(),
    }));
    // The names of the other columns are known only now, so the ids take a second reading.
    let id_column = RequiredColumn::text(ID_NAMES);
    if id_column.is_named_in(&other_columns) {
        required.push(id_column);
        match read_cells(text, extension, layout, &required) {
            Ok(with_ids) => {
                for (row, mut with_id) in rows.iter_mut().zip(with_ids.rows) {
                    row.id = with_id.cells.pop();
                }
            }
            Err(_) => {
                let problem = "some rows have no id, so all are named by their lines";
                warnings.push(Diagnostic::new(Kind::TableLayout, problem));
            }
        }
    }
    Ok(Table::new(rows, warnings, other_columns))
}

/// Returns a warning that `first`, the pair on the first line of a CSV file, may be a header with unknown names.
fn unconfirmed_first_pair(first: &Pair) -> Diagnostic {
    let problem = format!(
        "the first row is read as a pair, with the truth {:?} and the observed text {:?}",
        first.truth, first.observed
    );
    let name_columns = Remedy::new("name the columns with")
        .setting(Setting::Column(ColumnRole::Truth, None))
        .words("and")
        .setting(Setting::Column(ColumnRole::Observed, None));
    Diagnostic::new(Kind::TableLayout, problem)
        .remedy(Remedy::pass(Setting::Header(false)).words("to confirm that"))
        .remedy(name_columns)
}

/// Reading tables of pairs.
impl Input {
    /// Reads a table of truths and observed texts.
    ///
    /// # Errors
    ///
    /// Fails as [`text`](Self::text) does, and in these cases:
    ///
    /// - The delimiter is unusable or ambiguous, or the columns cannot be identified.
    /// - A row has the wrong number of cells, has an unclosed quotation mark, or is not valid JSON.
    /// - A JSON row lacks a required value, or has one of the wrong type.
    /// - A weight is not a number from 0 to 1e100, or is ambiguous like `1,000`.
    pub fn pairs(mut self, layout: &Layout) -> Result<Table<Pair>, Error> {
        let mut required = text_columns(layout);
        if let Some(chosen) = &layout.weight {
            let weight = RequiredColumn::numeric(&["weight", "count"]);
            required.push(weight.with_role(ColumnRole::Weight, Some(chosen)));
        }
        let mut table = self.read_table(layout, &required, |mut row| {
            let weight =
                row.cells.get(2).map_or(Ok(1.0), |cell| parse_number(cell, "weight", row.line))?;
            Ok(take_pair(&mut row, weight))
        })?;
        if let Some(first) = table.rows.first().filter(|pair| pair.line == 1)
            && self.extension() == "csv"
            && layout.header.is_none()
            && table.warnings.is_empty()
        {
            let warnings = self.place_warnings(vec![unconfirmed_first_pair(first)]);
            table = Table::new(table.rows, warnings, table.other_columns);
        }
        Ok(table)
    }

    /// Reads a table of pairs with the id of each row, and its cell in the column `group`. Weights are not read.
    ///
    /// # Errors
    ///
    /// Fails as [`pairs`](Self::pairs) does.
    #[doc(hidden)]
    pub fn labeled_pairs(
        mut self,
        layout: &Layout,
        group: Option<&Column>,
    ) -> Result<Table<LabeledPair>, Error> {
        let text = nfc(self.text()?);
        let table = read_labeled_pairs(&text, &self.extension(), layout, group)
            .map_err(|error| error.in_file(&self.name))?;
        Ok(Table::new(table.rows, self.place_warnings(table.warnings), table.other_columns))
    }
}
