//! The columns that a reader needs, and the search for them among a table's columns.

use unicode_normalization::UnicodeNormalization;

use super::layout::Column;
use crate::diagnostic::{ColumnRole, Diagnostic, Kind, Remedy, Setting};
use crate::error::{ParseError, quoted};

/// A message lists this many names of a header.
const MAX_LISTED_NAMES: usize = 20;

/// A column that the table must have.
#[derive(Clone, Copy)]
pub(super) struct RequiredColumn<'a> {
    /// The header names by which the column is recognised, best first. Messages use the first.
    pub default_names: &'a [&'a str],
    /// The names that are tried last, because they could also mean another column.
    pub fallback_names: &'a [&'a str],
    /// What the column is read for, if the user can choose it.
    pub role: Option<ColumnRole>,
    /// The user's choice, which overrides `default_names`.
    pub chosen: Option<&'a Column>,
    /// True if the column holds numbers.
    pub is_numeric: bool,
}

/// Returns the form in which column names are compared: in lower case, and without white space, hyphens,
/// underscores or quotation marks.
fn normalize_name(name: &str) -> String {
    name.nfc()
        .filter(|&c| !c.is_whitespace() && !"_-\"".contains(c))
        .flat_map(char::to_lowercase)
        .collect()
}

impl<'a> RequiredColumn<'a> {
    /// Returns a column of text that the user cannot choose.
    pub fn text(default_names: &'a [&'a str]) -> Self {
        Self { default_names, fallback_names: &[], role: None, chosen: None, is_numeric: false }
    }

    /// Returns a column of numbers that the user cannot choose.
    pub fn numeric(default_names: &'a [&'a str]) -> Self {
        Self { is_numeric: true, ..Self::text(default_names) }
    }

    pub fn with_fallback_names(self, fallback_names: &'a [&'a str]) -> Self {
        Self { fallback_names, ..self }
    }

    /// Lets the user choose this column for `role`, and records the choice if one was made.
    pub fn with_role(self, role: ColumnRole, chosen: Option<&'a Column>) -> Self {
        Self { role: Some(role), chosen, ..self }
    }

    /// Returns the setting that chooses this column, if there is one.
    pub fn setting(&self) -> Option<Setting> {
        self.role.map(|role| Setting::Column(role, None))
    }

    /// Returns the indices of the cells of `header` that name this column.
    ///
    /// Unless the user chose a name, it tries each default name, then each with `_text` appended, and
    /// then the fallback names. It returns the indices for the first name that occurs.
    pub fn find_in(&self, header: &[String]) -> Vec<usize> {
        let indices_of = |name: &str| {
            let name = normalize_name(name);
            Vec::from_iter(
                (0..header.len()).filter(|&index| normalize_name(&header[index]) == name),
            )
        };
        if let Some(Column::Name(name)) = self.chosen {
            return indices_of(name);
        }
        let plain = self.default_names.iter().map(|name| indices_of(name));
        let suffixed = self.default_names.iter().map(|name| indices_of(&format!("{name}_text")));
        let fallback = self.fallback_names.iter().map(|name| indices_of(name));
        plain
            .chain(suffixed)
            .chain(fallback)
            .find(|indices| !indices.is_empty())
            .unwrap_or_default()
    }

    /// Returns `true` if the table is read with a [`Layout`](super::Layout) that the user can set.
    pub fn has_layout(&self) -> bool {
        self.role.is_some()
    }

    pub fn is_named_in(&self, header: &[String]) -> bool {
        !self.find_in(header).is_empty()
    }

    pub fn is_chosen_by_name(&self) -> bool {
        matches!(self.chosen, Some(Column::Name(_)))
    }

    /// Returns the column's name in quotes, for a message.
    pub fn quoted_name(&self) -> String {
        quoted(if let Some(Column::Name(name)) = self.chosen {
            name
        } else {
            self.default_names[0]
        })
    }
}

/// Adds to `error` the ways in which the user can identify the columns.
fn with_ways_to_choose(error: Diagnostic, required: &[RequiredColumn]) -> Diagnostic {
    let names: Vec<&str> = required.iter().map(|column| column.default_names[0]).collect();
    let error = error.remedy(Remedy::new(format!("give it a header with {}", names.join(", "))));
    let mut settings = Vec::from_iter(required.iter().filter_map(RequiredColumn::setting));
    settings.dedup();
    let mut settings = settings.into_iter();
    let Some(first) = settings.next() else { return error };
    error.remedy(
        settings.fold(Remedy::pass(first), |remedy, next| remedy.words("and").setting(next)),
    )
}

/// Returns the index of each required column in a table of `column_count` columns. `header` is empty if the
/// table has none, and `line` is for messages.
///
/// A column that is neither chosen nor named in the header is identified by its position in `required`,
/// provided that the table has no more columns than are required.
pub(super) fn resolve_columns(
    required: &[RequiredColumn],
    header: &[String],
    column_count: usize,
    line: usize,
) -> Result<Vec<usize>, ParseError> {
    let error = |problem: String| Diagnostic::new(Kind::TableLayout, problem).on_line(line);
    let resolve = |(position, column): (usize, &RequiredColumn)| {
        let name = || column.quoted_name();
        match (column.chosen, &column.find_in(header)[..]) {
            (Some(&Column::Number(number)), _) => Ok(number.saturating_sub(1)),
            (_, &[index]) => Ok(index),
            (_, [_, _, ..]) => {
                let error = error(format!("two columns are called {}", name()));
                Err(ParseError::from(error.remedy("choose one by its number")))
            }
            (None, []) if column_count <= required.len() => Ok(position),
            (None, []) => {
                let problem = format!(
                    "there are {column_count} columns, and it is not clear which is {}",
                    name()
                );
                Err(with_ways_to_choose(error(problem), required).into())
            }
            (Some(_), []) => {
                let names =
                    Vec::from_iter(header.iter().take(MAX_LISTED_NAMES).map(|name| quoted(name)));
                let others = if names.is_empty() {
                    String::new()
                } else {
                    format!(": the first row has {}", names.join(", "))
                };
                Err(error(format!("no column is called {}{others}", name())).into())
            }
        }
    };
    let indices: Vec<usize> = required.iter().enumerate().map(resolve).collect::<Result<_, _>>()?;
    for (position, index) in indices.iter().enumerate() {
        if indices[..position].contains(index) {
            // A fallback name gives way to a choice or a position that points at the same column.
            if required.iter().any(|column| !column.fallback_names.is_empty()) {
                let required = required.iter().map(|column| column.with_fallback_names(&[]));
                return resolve_columns(&Vec::from_iter(required), header, column_count, line);
            }
            let problem = format!("column {} is chosen twice", index + 1);
            return Err(with_ways_to_choose(error(problem), required).into());
        }
    }
    Ok(indices)
}

/// Returns the names in `header` whose index is not among `selected`.
pub(super) fn unselected_names(header: &[String], selected: &[usize]) -> Vec<String> {
    let unselected = header.iter().enumerate().filter(|(index, _)| !selected.contains(index));
    unselected.map(|(_, name)| name.clone()).collect()
}
