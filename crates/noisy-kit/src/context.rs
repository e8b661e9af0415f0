//! The text around a hit or a change.

/// The most characters that are shown on each side.
const CONTEXT_LEN: usize = 32;

/// The number of bytes on one side of a text that are enough to decide its context.
pub(crate) const CONTEXT_BYTES: usize = 4 * (CONTEXT_LEN + 1);

/// Returns the length in bytes of the first of `characters`, up to the end of a word if one is near the limit.
fn context_len(characters: impl Iterator<Item = char>) -> usize {
    let mut len = 0;
    let mut last_space = None;
    for (index, c) in characters.enumerate() {
        if c.is_whitespace() && index > CONTEXT_LEN / 2 {
            last_space = Some(len);
        }
        if index == CONTEXT_LEN {
            return last_space.unwrap_or(len);
        }
        len += c.len_utf8();
    }
    len
}

/// Returns the last few words of `text`.
pub fn context_before(text: &str) -> &str {
    text[text.len() - context_len(text.chars().rev())..].trim_start()
}

/// Returns the first few words of `text`.
pub fn context_after(text: &str) -> &str {
    text[..context_len(text.chars())].trim_end()
}
