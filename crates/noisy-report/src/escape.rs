//! Escaping of untrusted text for display in terminals, tables and reports.

use std::borrow::Cow;

use edit_core::engine::lines::{lines_with_ends, split_line_end};

/// Returns true for control characters, line and paragraph separators, bidirectional overrides and
/// the two noncharacters that XML forbids. These could break a table row, start a terminal escape
/// sequence or reorder the surrounding text.
fn needs_escape(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

/// Replaces each character below U+0020 with its Unicode control picture, such as `␉` for a tab, and
/// every other control or bidirectional formatting character with an escape such as `\u{9b}`.
pub fn escape_controls(text: &str) -> Cow<'_, str> {
    if text.bytes().all(|byte| (b' '..=b'~').contains(&byte)) || !text.contains(needs_escape) {
        return text.into();
    }
    let mut escaped = String::with_capacity(text.len() + 8);
    let mut copied = 0;
    for (at, c) in text.char_indices().filter(|&(_, c)| needs_escape(c)) {
        escaped += &text[copied..at];
        match c {
            ..' ' => escaped.extend(char::from_u32(0x2400 + u32::from(c))),
            _ => escaped.extend(c.escape_unicode()),
        }
        copied = at + c.len_utf8();
    }
    (escaped + &text[copied..]).into()
}

/// Formats the truth or the observed text of an edit for display. Control characters are escaped,
/// the empty string becomes `∅`, and a space becomes `␣`.
pub fn edit_label(text: &str) -> String {
    if text.is_empty() { "∅".into() } else { escape_controls(text).replace(' ', "␣") }
}

/// Returns `text` on one line, with `↵` for each line end and a space for each tab.
pub(crate) fn on_one_line(text: &str) -> String {
    let lines = lines_with_ends(text).map(split_line_end);
    let marked = lines.flat_map(|(content, end)| [content, if end.is_empty() { "" } else { "↵" }]);
    escape_controls(&String::from_iter(marked).replace('\t', " ")).into()
}
