//! Extraction of the spoken text from SRT and WebVTT subtitles, without their numbers, times and tags.

use hier_align::edit_core::engine::lines::lines_with_ends;
use html5gum::{Token, Tokenizer};

use super::options::Format;
use crate::error::{ParseError, fail, quoted};

/// The tags of SRT. Other text in angle brackets, such as `<unk>`, is kept there.
const SRT_TAGS: [&str; 5] = ["b", "i", "u", "s", "font"];

/// The blocks of WebVTT that are not cues.
const VTT_KEYWORDS: [&str; 4] = ["WEBVTT", "NOTE", "STYLE", "REGION"];

/// Returns `true` for a line such as `00:00:01,000 --> 00:00:02,500`, which settings may follow.
fn is_timing(line: &str) -> bool {
    let is_time = |time: &str| {
        time.contains(':')
            && time.bytes().all(|byte| byte.is_ascii_digit() || b":,.".contains(&byte))
    };
    line.split_once("-->").is_some_and(|(start, after)| {
        is_time(start.trim()) && after.split_whitespace().next().is_some_and(is_time)
    })
}

/// Returns the text after the tag at the start of `text`, or `None` if there is no tag.
fn skip_tag(text: &str, format: Format) -> Option<&str> {
    /// A tag is closed within this many bytes.
    const MAX_TAG_LEN: usize = 256;
    let closing = if text.starts_with("{\\") { b'}' } else { b'>' };
    let end = text.bytes().take(MAX_TAG_LEN).position(|byte| byte == closing)?;
    let after = &text[end + 1..];
    if closing == b'}' {
        return Some(after);
    }
    let content = text[..end].strip_prefix('<')?;
    let name = content.trim_start_matches('/').split([' ', '.']).next()?.to_ascii_lowercase();
    match format {
        Format::Srt => SRT_TAGS.contains(&&*name).then_some(after),
        // Ruby text gives the pronunciation of the text before it, and is not spoken as well.
        _ if content == "rt" => Some(after.find("</r").map_or(after, |end| &after[end..])),
        _ => name.starts_with(|c: char| c.is_ascii_alphanumeric()).then_some(after),
    }
}

/// Replaces character references such as `&amp;`.
fn unescape(text: &str) -> String {
    let html = text.replace('<', "&lt;");
    let strings = Tokenizer::new(&html).flatten().filter_map(|token| match token {
        Token::String(string) => Some(String::from_utf8_lossy(&string).into_owned()),
        _ => None,
    });
    strings.collect()
}

fn without_markup(mut line: &str, format: Format) -> String {
    let mut text = String::new();
    while let Some(start) = line.find(['<', '{']) {
        text += &line[..start];
        line = skip_tag(&line[start..], format).unwrap_or_else(|| {
            text += &line[start..=start];
            &line[start + 1..]
        });
    }
    text += line;
    if text.contains('&') { unescape(&text) } else { text }
}

/// Returns the text of the cues, with their own line breaks. `source` has line feeds between its lines.
pub(super) fn extract(source: &str, format: Format) -> Result<String, ParseError> {
    let lines = Vec::from_iter(source.lines().map(str::trim));
    let mut text = Vec::new();
    let mut is_in_cue = false;
    let mut is_in_comment = false;
    for (index, &line) in lines.iter().enumerate() {
        let starts_block = index == 0 || lines[index - 1].is_empty();
        let precedes_timing = lines.get(index + 1).is_some_and(|next| is_timing(next));
        let is_number = line.bytes().all(|byte| byte.is_ascii_digit());
        let first_word = line.split_whitespace().next().unwrap_or("");
        if line.is_empty() {
            is_in_comment = false;
        } else if is_timing(line) {
            is_in_cue = true;
            is_in_comment = false;
        } else if format == Format::Vtt && starts_block && VTT_KEYWORDS.contains(&first_word) {
            is_in_comment = true;
        } else if is_in_comment || (precedes_timing && (starts_block || is_number)) {
            // The line before a timing is the cue's number or name.
        } else if line.contains("-->") && line.starts_with(|c: char| c.is_ascii_digit()) {
            return fail(index + 1, format!("{} is not a valid pair of times", quoted(line)));
        } else if is_in_cue {
            text.push(without_markup(line, format).trim().to_owned());
        } else if !is_number {
            return fail(
                index + 1,
                format!("{} comes before the times of any subtitle", quoted(line)),
            );
        }
    }
    text.retain(|line| !line.is_empty());
    Ok(text.join("\n"))
}

/// Detects SRT or WebVTT from the `start` of a file.
pub(super) fn detect(start: &str) -> Option<Format> {
    let mut lines = lines_with_ends(start).map(str::trim).filter(|line| !line.is_empty());
    let first = lines.next()?;
    if first.split_whitespace().next() == Some("WEBVTT") {
        return Some(Format::Vtt);
    }
    let is_number = first.bytes().all(|byte| byte.is_ascii_digit());
    is_timing(if is_number { lines.next()? } else { first }).then_some(Format::Srt)
}
