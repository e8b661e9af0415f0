//! Users' text as it is shown, so that it stays text.

use std::borrow::Cow;

/// What can end a row, drive a terminal, or turn the text around it backwards.
fn is_active(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

/// `text` with each control character as its picture, such as `␉`, or else as its number.
pub fn visible(text: &str) -> Cow<'_, str> {
    if text.bytes().all(|byte| (b' '..=b'~').contains(&byte)) || !text.contains(is_active) {
        return text.into();
    }
    let shown = |c: char| match c {
        ..' ' => char::from_u32(0x2400 + u32::from(c)).map(String::from).unwrap_or_default(),
        _ if is_active(c) => c.escape_unicode().to_string(),
        _ => c.into(),
    };
    text.chars().map(shown).collect::<String>().into()
}

/// One side of an error, in which nothing and a space can be seen too.
pub fn label(side: &str) -> String {
    if side.is_empty() { "∅".into() } else { visible(side).replace(' ', "␣") }
}
