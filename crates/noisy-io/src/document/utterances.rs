//! Parsers of the transcript formats whose utterances have ids: Kaldi's `text`, and NIST's trn and ctm.

use std::collections::HashMap;

use hier_align::edit_core::engine::lines::normalize_line_ends;

use super::options::Format;
use crate::diagnostic::{Diagnostic, Kind};
use crate::error::{ParseError, fail, quoted};

/// One utterance of a transcript.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Utterance {
    /// The id by which it is paired with an utterance of another file. The same id may occur twice.
    pub id: String,
    /// The channel of its recording in a ctm file, unless the id has that already.
    pub channel: Option<String>,
    /// Its words, which may be none.
    pub text: String,
    /// The number of its first line in the file, counted from 1.
    pub line: usize,
}

/// Returns the lines that are not blank, trimmed and with their numbers. NIST's formats also have comments.
fn content_lines(text: &str, format: Format) -> impl Iterator<Item = (usize, &str)> {
    let is_comment = move |line: &str| format != Format::Kaldi && line.starts_with(";;");
    let lines = (1..).zip(text.lines().map(str::trim));
    lines.filter(move |(_, line)| !line.is_empty() && !is_comment(line))
}

/// Splits a line such as `hello world (u1)` into its id and its words. A score may follow the id.
fn split_trn_line(line: &str) -> Option<(&str, &str)> {
    let (words, label) = line.strip_suffix(')')?.rsplit_once('(')?;
    let mut fields = label.split_whitespace();
    let id = fields.next()?;
    fields.all(|score| score.parse::<f64>().is_ok()).then_some((id, words.trim_end()))
}

/// One line of a ctm file.
struct TimedWord<'a> {
    recording: &'a str,
    channel: &'a str,
    start: f64,
    word: &'a str,
}

/// Parses `recording channel start duration word`, which up to three fields such as a confidence may follow.
fn parse_ctm_line(line: &str) -> Option<TimedWord<'_>> {
    let fields = Vec::from_iter(line.split_whitespace().take(9));
    let [recording, channel, start, duration, word, ref others @ ..] = fields[..] else {
        return None;
    };
    let number = |field: &str| field.parse::<f64>().ok().filter(|number| number.is_finite());
    let is_confidence = |field: &&str| number(field).is_some() || ["NA", "<NA>"].contains(field);
    let is_valid =
        number(duration).is_some() && others.len() <= 3 && others.first().is_none_or(is_confidence);
    is_valid.then_some(TimedWord { recording, channel, start: number(start)?, word })
}

/// Returns one utterance for each channel of each recording, with its words in order of time. Its id is that of
/// the recording, followed by a hyphen and the channel if the recording has several.
fn parse_ctm(text: &str) -> Result<Vec<Utterance>, ParseError> {
    let mut channels: HashMap<(&str, &str), (usize, Vec<TimedWord>)> = HashMap::new();
    for (number, line) in content_lines(text, Format::Ctm) {
        let Some(word) = parse_ctm_line(line) else {
            let fields = "recording, channel, start, duration and word";
            return fail(number, format!("{} does not have ctm's {fields}", quoted(line)));
        };
        channels.entry((word.recording, word.channel)).or_insert((number, Vec::new())).1.push(word);
    }
    let mut channel_counts: HashMap<&str, usize> = HashMap::new();
    for (recording, _) in channels.keys() {
        *channel_counts.entry(recording).or_default() += 1;
    }
    let mut utterances = Vec::new();
    for ((recording, channel), (line, mut words)) in channels {
        words.sort_by(|a, b| a.start.total_cmp(&b.start));
        let (id, channel) = match channel_counts[recording] {
            1 => (recording.into(), Some(channel.into())),
            _ => (format!("{recording}-{channel}"), None),
        };
        let text = Vec::from_iter(words.iter().map(|word| word.word)).join(" ");
        utterances.push(Utterance { id, channel, text, line });
    }
    utterances.sort_by_key(|utterance| utterance.line);
    Ok(utterances)
}

/// Parses a transcript whose lines end in line feeds. Warnings are added to `warnings`.
pub(super) fn parse(
    text: &str,
    format: Format,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<Utterance>, ParseError> {
    if format == Format::Ctm {
        return parse_ctm(text);
    }
    let mut utterances = Vec::new();
    for (number, line) in content_lines(text, format) {
        let fields = match format {
            Format::Kaldi => Some(line.split_once(char::is_whitespace).unwrap_or((line, ""))),
            _ => split_trn_line(line),
        };
        let Some((id, words)) = fields else {
            let message = format!("{} does not end with an id in brackets, as (u1)", quoted(line));
            return fail(number, message);
        };
        utterances.push(Utterance {
            id: id.into(),
            channel: None,
            text: words.trim_start().into(),
            line: number,
        });
    }
    let has_sclite_markup = |utterance: &&Utterance| {
        let is_optional = |word: &str| word.starts_with('(') && word.ends_with(')');
        utterance.text.split_whitespace().any(|word| word == "{" || is_optional(word))
    };
    if format == Format::Trn
        && let Some(Utterance { line, .. }) = utterances.iter().find(has_sclite_markup)
    {
        let problem =
            "alternatives in braces and optional words in brackets are read as ordinary words";
        let warning = Diagnostic::new(Kind::UnsupportedFormat, problem);
        warnings.push(warning.details(format!("first on line {line}")));
    }
    Ok(utterances)
}

/// Detects trn or ctm from the `start` of a file and its `extension`.
///
/// Without the extension, it takes several lines that all have the format. Prose can end a line with a year
/// in brackets, so the ids of trn must then have both a digit and something else.
pub(super) fn detect(start: &str, extension: &str) -> Option<Format> {
    /// The number of lines that are examined. The last line of a long `start` may be incomplete, and is not.
    const SAMPLE_LINES: usize = 20;
    let start = normalize_line_ends(start.into());
    let mut lines = Vec::from_iter(content_lines(&start, Format::Trn).take(SAMPLE_LINES + 1));
    if lines.len() > 2 && !start.ends_with('\n') {
        lines.pop();
    }
    let all_lines =
        |test: &dyn Fn(&str) -> bool| lines.len() > 1 && lines.iter().all(|(_, line)| test(line));
    let ends_with_id = |line: &str| {
        split_trn_line(line).is_some_and(|(id, _)| {
            id.contains(|c: char| c.is_ascii_digit())
                && (id.contains(|c: char| c.is_ascii_alphabetic() || c == '_')
                    || id.matches('-').count() > 1)
        })
    };
    let has_times = |line: &str| {
        parse_ctm_line(line).is_some_and(|word| word.word.parse::<f64>().is_err())
            && line.split_whitespace().nth(3).is_some_and(|duration| duration.contains('.'))
    };
    // Some corpora give the extension `trn` to plain text.
    let has_trn_line =
        lines.is_empty() || lines.iter().any(|(_, line)| split_trn_line(line).is_some());
    if extension == "ctm" || all_lines(&has_times) {
        Some(Format::Ctm)
    } else if (extension == "trn" && has_trn_line) || all_lines(&ends_with_id) {
        Some(Format::Trn)
    } else {
        None
    }
}
