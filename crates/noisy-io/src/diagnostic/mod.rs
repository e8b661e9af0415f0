//! Errors and warnings as data, for this crate and for the crates of this workspace that are built on it.
//!
//! A [`Diagnostic`] has a [`Kind`], a [`Place`], a description of the problem, and a [`Hint`]. A hint refers to
//! an option by a [`Setting`], and never by its name in the command or in Python. Each of those front ends supplies
//! its own names, as a [`Spelling`].
//!
//! This module is not part of the stable interface.

mod hint;
mod kind;
mod setting;

use std::fmt;

pub use hint::{Hint, Remedy};
pub use kind::Kind;
pub(crate) use setting::RustItems;
pub use setting::{ColumnRole, Setting, Spelling};

/// Where a problem is. A message starts with `name:line`, with `name` alone, or with neither if there is no name.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Place {
    /// The name of a file, a page or an item of a list.
    pub name: Option<String>,
    /// The line number in the file, counted from 1.
    pub line: Option<usize>,
}

/// An error or a warning. `Display` words it for a user of this crate's Rust interface.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// The kind of problem.
    pub kind: Kind,
    /// Where the problem is.
    pub place: Place,
    /// What is wrong. It names no option.
    pub problem: String,
    /// What the user can do about it.
    pub hint: Hint,
    /// Counts or examples that differ between occurrences of the same problem.
    pub details: Option<String>,
}

impl Diagnostic {
    /// Returns a diagnostic with no place, hint or details.
    pub fn new(kind: Kind, problem: impl Into<String>) -> Self {
        let problem = problem.into();
        Self { kind, place: Place::default(), problem, hint: Hint::default(), details: None }
    }

    /// Names the file, page or item that has the problem.
    #[must_use]
    pub fn at(mut self, name: impl fmt::Display) -> Self {
        self.place.name = Some(name.to_string());
        self
    }

    /// Sets the line that has the problem.
    #[must_use]
    pub fn on_line(mut self, line: impl Into<Option<usize>>) -> Self {
        self.place.line = line.into();
        self
    }

    /// Sets the condition under which the hint applies, such as `if this is a title`.
    #[must_use]
    pub fn when(mut self, condition: impl Into<String>) -> Self {
        self.hint.condition = Some(condition.into());
        self
    }

    /// Adds a remedy to the hint, as an alternative to the earlier ones.
    #[must_use]
    pub fn remedy(mut self, remedy: impl Into<Remedy>) -> Self {
        self.hint.remedies.push(remedy.into());
        self
    }

    /// Sets the details.
    #[must_use]
    pub fn details(mut self, details: impl Into<String>) -> Self {
        self.details = Some(details.into());
        self
    }

    /// Returns the problem and its hint, without the place and the details.
    pub fn statement(&self, spelling: &impl Spelling) -> String {
        self.problem.clone() + &self.hint.to_text(spelling)
    }

    /// Returns the whole message, in the form `place: problem: remedies (details)`. If the hint has a condition, the
    /// form is `place: problem; condition, remedies (details)`.
    pub fn to_text(&self, spelling: &impl Spelling) -> String {
        let place = match &self.place {
            Place { name: Some(name), line: Some(line) } => format!("{name}:{line}: "),
            Place { name: Some(name), line: None } => format!("{name}: "),
            Place { name: None, .. } => String::new(),
        };
        let details = self.details.as_ref().map(|details| format!(" ({details})"));
        place + &self.statement(spelling) + &details.unwrap_or_default()
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.to_text(&RustItems))
    }
}

impl std::error::Error for Diagnostic {}

/// Returns `warnings` as the `notes` of the public interface.
pub(crate) fn to_notes(warnings: &[Diagnostic]) -> Vec<String> {
    warnings.iter().map(Diagnostic::to_string).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Spells the options of a front end that has only one.
    fn only_delimiter(setting: &Setting) -> Option<String> {
        (*setting == Setting::Delimiter).then(|| "SEP".into())
    }

    #[test]
    fn a_hint_has_only_the_remedies_that_the_front_end_offers() {
        let problem = Diagnostic::new(Kind::TableLayout, "odd row").at("a.csv").on_line(3);
        let title = problem.clone().when("if it is a title").remedy(Setting::Skip(Some(3)));
        assert_eq!(title.to_text(&only_delimiter), "a.csv:3: odd row");
        assert_eq!(
            title.to_string(),
            "a.csv:3: odd row; if it is a title, pass `Layout::skip = 3`"
        );

        let two = problem.remedy(Setting::Delimiter).remedy(Setting::Skip(None)).remedy("cut it");
        assert_eq!(two.statement(&only_delimiter), "odd row: pass SEP, or cut it");
        let three = two.remedy("keep it").details("2 here");
        assert_eq!(
            three.to_text(&only_delimiter),
            "a.csv:3: odd row: pass SEP, cut it, or keep it (2 here)"
        );
    }
}
