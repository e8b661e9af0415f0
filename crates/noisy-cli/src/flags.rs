//! Words the diagnostics of the crates below, whose hints name options but do not spell them.

use noisy_io::diagnostic::{ColumnRole, Diagnostic, Kind, Setting, Spelling};
use noisy_report::Message;

/// The flags that apply to one input. A hint leaves out any remedy that needs another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flags {
    /// Those of documents and of tables of pairs.
    Standard,
    /// Those of a corrector's clean or noisy text, which `--format` and `--level` do not describe.
    TrainingText,
    /// Those of a list, with the flag that chooses its column if there is one.
    List(Option<&'static str>),
    /// Those of the dictionary of `match`.
    Dictionary,
    /// Those of a table of `join`, with the flag that chooses its keys.
    Keys(&'static str),
}

impl Flags {
    fn column_flag(self, role: ColumnRole) -> Option<&'static str> {
        match (role, self) {
            (ColumnRole::Truth, _) => Some("--truth-column"),
            (ColumnRole::Observed, _) => Some("--observed-column"),
            (ColumnRole::Weight, _) => Some("--weight-column"),
            (ColumnRole::Group, _) => Some("--by"),
            (ColumnRole::Entry, Self::List(flag)) => flag,
            (ColumnRole::Entry, Self::Dictionary) => Some("--dict-column"),
            (ColumnRole::Frequency, Self::Dictionary) => Some("--frequency-column"),
            (ColumnRole::Key, Self::Keys(flag)) => Some(flag),
            (ColumnRole::Entry | ColumnRole::Frequency | ColumnRole::Key, _) => None,
        }
    }

    /// Words a warning or an error.
    pub fn word(self, diagnostic: &Diagnostic) -> Message {
        Message::new(diagnostic, &self)
    }

    /// Words an error of a crate below.
    pub fn word_error(self, error: impl Into<noisy_kit::Error>) -> Message {
        self.word(&error.into().diagnostic())
    }
}

impl Spelling for Flags {
    fn spell(&self, setting: &Setting) -> Option<String> {
        let is_list = matches!(self, Self::List(_) | Self::Dictionary);
        let (flag, value) = match setting {
            Setting::Format(_) | Setting::Level(_) if *self == Self::TrainingText => return None,
            Setting::Header(_) | Setting::Delimiter | Setting::Skip(_) if is_list => return None,
            Setting::Encoding(label) => ("--encoding", Some(label.to_string())),
            Setting::Format(format) => ("--format", format.map(|format| format.name().into())),
            Setting::Level(level) => ("--level", Some(level.name().into())),
            Setting::Column(role, column) => (self.column_flag(*role)?, column.clone()),
            Setting::Header(true) => ("--header", None),
            Setting::Header(false) => ("--no-header", None),
            Setting::Delimiter => ("--delimiter", None),
            Setting::Skip(lines) => ("--skip", lines.map(|lines| lines.to_string())),
            Setting::Lines => ("--lines", None),
            Setting::MixedWords => ("--split-words mixed", None),
            Setting::BySpeaker => ("--by speaker", None),
            Setting::GroupTable => ("--groups with a file", None),
            Setting::CleanText => ("--text", None),
            Setting::CorrectorKind => ("--kind corrector", None),
        };
        Some(value.map_or_else(|| flag.into(), |value| format!("{flag} {value}")))
    }
}

/// Words any error of a command. One that has not been worded yet gets the [standard](Flags::Standard) flags.
pub fn to_message(error: impl Into<anyhow::Error>) -> Message {
    let flags = Flags::Standard;
    (error.into().downcast::<Message>())
        .or_else(|error| error.downcast().map(|error: Diagnostic| flags.word(&error)))
        .or_else(|error| error.downcast().map(|error: noisy_io::Error| flags.word_error(error)))
        .or_else(|error| error.downcast().map(|error: noisy_kit::Error| flags.word_error(error)))
        .unwrap_or_else(|error| Message::plain(Kind::Other, format!("{error:#}")))
}
