//! Signs that a file which is read as plain text has ids, times or columns, which would be scored as words.

use noisy_io::Format;
use noisy_io::diagnostic::{Diagnostic, Kind, Remedy, Setting};

/// The number of lines that are examined.
const SAMPLE_LINES: usize = 100;

/// What a file seems to be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum SuspectedFormat {
    Stm,
    Times,
    Trn,
    Table,
}

/// Starts the advice to name `format`.
pub(super) fn pass_format(format: Format) -> Remedy {
    Remedy::pass(Setting::Format(Some(format)))
}

impl SuspectedFormat {
    pub fn warning(self) -> Diagnostic {
        let warning = |problem| Diagnostic::new(Kind::DoubtfulFormat, problem);
        match self {
            Self::Stm => warning("this looks like stm, whose ids and times are scored as words")
                .remedy("convert it to trn"),
            Self::Times => warning("the lines seem to have times, which are scored as words")
                .remedy("save them as SRT or WebVTT"),
            Self::Trn => warning("the lines may end with utterance ids, which are scored as words")
                .remedy(pass_format(Format::Trn).words("to pair the lines by id"))
                .remedy(pass_format(Format::Text).words("if they are words")),
            Self::Table => warning("this looks like a table, and all its cells are scored as text")
                .remedy("put both texts in one table of pairs")
                .remedy(pass_format(Format::Text).words("if it is prose")),
        }
    }
}

/// Returns `true` for a line of NIST's stm, which starts with a recording, a channel, a speaker and two times.
fn is_stm(line: &str) -> bool {
    let fields = Vec::from_iter(line.split_whitespace().take(5));
    let is_time = |field: &str| field.parse::<f64>().is_ok();
    matches!(fields[..], [_, channel, _, start, end]
        if channel.len() == 1 && is_time(start) && is_time(end) && end.contains('.'))
}

fn ends_with_id(line: &str) -> bool {
    let id = line.strip_suffix(')').and_then(|line| line.rsplit_once('('));
    id.is_some_and(|(_, id)| !id.is_empty() && !id.contains(' '))
}

/// Returns what `text`, the contents of the file `name`, seems to be if it is not prose.
pub(super) fn suspected_format(name: &str, text: &str) -> Option<SuspectedFormat> {
    let lines =
        text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with(";;"));
    let lines = Vec::from_iter(lines.take(SAMPLE_LINES));
    let most_lines =
        |test: fn(&str) -> bool| 2 * lines.iter().filter(|line| test(line)).count() > lines.len();
    let has_several = lines.len() > 1;
    if most_lines(is_stm) {
        Some(SuspectedFormat::Stm)
    } else if most_lines(|line| line.contains("-->")) {
        Some(SuspectedFormat::Times)
    } else if has_several && most_lines(ends_with_id) {
        Some(SuspectedFormat::Trn)
    } else {
        let is_table = name.to_lowercase().ends_with(".csv")
            || (has_several && most_lines(|line| line.contains('\t')));
        is_table.then_some(SuspectedFormat::Table)
    }
}
