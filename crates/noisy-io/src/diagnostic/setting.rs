//! The options that a hint can name.

use crate::document::options::{Format, Level};

/// What a column of a table is read for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ColumnRole {
    /// The truth of a pair.
    Truth,
    /// The observed text of a pair.
    Observed,
    /// The weight of a pair.
    Weight,
    /// The group of a pair.
    Group,
    /// The entry of a list.
    Entry,
    /// The frequency of an entry.
    Frequency,
    /// The text by which a join matches a row.
    Key,
}

/// An option that would help, with the value to give it if that is known.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Setting {
    /// The encoding of files that are not UTF-8, by its label.
    Encoding(&'static str),
    /// The format of a document.
    Format(Option<Format>),
    /// The level at which a PAGE file is read.
    Level(Level),
    /// The column for a role, by its name or its number.
    Column(ColumnRole, Option<String>),
    /// Whether a table has a header.
    Header(bool),
    /// The delimiter of a table.
    Delimiter,
    /// The number of lines to skip at the start of a table.
    Skip(Option<usize>),
    /// Pairing two files line by line.
    Lines,
    /// Counting each Han or kana character as a word.
    MixedWords,
    /// Grouping utterances by the speaker in their ids.
    BySpeaker,
    /// Grouping pages by a table of their names.
    GroupTable,
    /// The clean text from which a corrector learns the language.
    CleanText,
    /// Training a model of the kind `corrector`.
    CorrectorKind,
}

/// How a front end writes its options.
pub trait Spelling {
    /// Returns `setting` as the user would type it, or `None` if the user cannot set it here.
    fn spell(&self, setting: &Setting) -> Option<String>;
}

impl<F: Fn(&Setting) -> Option<String>> Spelling for F {
    fn spell(&self, setting: &Setting) -> Option<String> {
        self(setting)
    }
}

/// Spells settings as the items of this crate's own interface.
pub(crate) struct RustItems;

impl Spelling for RustItems {
    fn spell(&self, setting: &Setting) -> Option<String> {
        let item = match setting {
            Setting::Encoding(label) => format!("Input::encoding({label:?}.parse()?)"),
            Setting::Format(None) => "DocumentOptions::format".into(),
            Setting::Format(Some(format)) => format!("DocumentOptions::format = {format:?}"),
            Setting::Level(level) => format!("DocumentOptions::level = {level:?}"),
            Setting::Column(role, column) => {
                let field = match role {
                    ColumnRole::Truth | ColumnRole::Entry => "truth",
                    ColumnRole::Observed => "observed",
                    ColumnRole::Weight | ColumnRole::Frequency => "weight",
                    ColumnRole::Group | ColumnRole::Key => return None,
                };
                let value = column.as_ref().map(|column| format!(" = {column}"));
                format!("Layout::{field}{}", value.unwrap_or_default())
            }
            Setting::Header(has_header) => format!("Layout::header = {has_header}"),
            Setting::Delimiter => "Layout::delimiter".into(),
            Setting::Skip(None) => "Layout::skip".into(),
            Setting::Skip(Some(lines)) => format!("Layout::skip = {lines}"),
            Setting::Lines
            | Setting::MixedWords
            | Setting::BySpeaker
            | Setting::GroupTable
            | Setting::CleanText
            | Setting::CorrectorKind => return None,
        };
        Some(format!("`{item}`"))
    }
}
