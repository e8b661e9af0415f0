//! Detection of a table's header row.

use super::columns::RequiredColumn;
use super::rows::Row;

/// The header must be among this many rows at the start of the table.
const MAX_HEADER_SEARCH_ROWS: usize = 10;

/// The number of rows above the header that may have several filled cells, as a title with a comma has.
const MAX_MULTI_CELL_TITLE_ROWS: usize = 3;

/// Returns the index of the header row, if one is recognised.
///
/// That is the first row that names the first two required columns, or any column that the user chose by
/// name. The rows above it must look like a title and not like data.
pub(super) fn find_header(rows: &[Row], required: &[RequiredColumn]) -> Option<usize> {
    let is_header = |row: &Row| {
        let is_named = |column: &RequiredColumn| column.is_named_in(&row.cells);
        required.iter().any(|column| column.is_chosen_by_name() && is_named(column))
            || required.iter().take(2).all(is_named)
    };
    let index = rows.iter().take(MAX_HEADER_SEARCH_ROWS).position(is_header)?;
    // In a word list, one default name such as "entry" is weak evidence, because it may itself be an entry.
    let strong_evidence =
        required.len() > 1 || required.iter().any(RequiredColumn::is_chosen_by_name);
    let allowed = if strong_evidence { MAX_MULTI_CELL_TITLE_ROWS } else { 0 };
    let multi_cell_rows_above = rows[..index].iter().filter(|row| row.filled_cells() > 1).count();
    let follows_title = rows[index].filled_cells() > 1 && multi_cell_rows_above <= allowed;
    (index == 0 || follows_title).then_some(index)
}

/// Returns `true` if the first row may be a header that [`find_header`] did not recognise, so that the user
/// should be warned.
///
/// That is so if it names one of the required columns, or if it is the only row without a number. A table of
/// one column gives no evidence either way, and gets the warning unless the user chose that column.
pub(super) fn may_be_header(rows: &[Row], required: &[RequiredColumn]) -> bool {
    let [first, others @ ..] = rows else { return false };
    if let [only] = required
        && first.cells.len() == 1
    {
        return only.chosen.is_none();
    }
    let has_number = |row: &Row| row.cells.iter().any(|cell| cell.trim().parse::<f64>().is_ok());
    let heads_numbers = !others.is_empty() && !has_number(first) && others.iter().all(has_number);
    first.cells.len() > 1
        && (heads_numbers || required.iter().any(|column| column.is_named_in(&first.cells)))
}
