//! The rule for line ends: a line ends in LF, in CR LF or in CR alone. The last line of a text may have no end.

use std::ops::Range;

const LINE_END_CHARACTERS: [char; 2] = ['\n', '\r'];

/// Line ends are counted in blocks whose count fits in a byte, which lets the compiler vectorise the loop.
const COUNTED_BLOCK_BYTES: usize = 128;

/// Returns `true` if `byte`, which `next` follows, is the last byte of a line end.
#[inline]
fn completes_line_end(byte: u8, next: u8) -> bool {
    (byte == b'\n') | ((byte == b'\r') & (next != b'\n'))
}

/// Returns the number of line ends whose last byte is in the byte `range` of `text`. The counts of adjacent
/// ranges therefore add up, even if their boundary divides a CR LF.
///
/// # Panics
///
/// Panics if `range` is reversed or ends after the text.
#[inline]
pub fn count_line_ends(text: &str, range: Range<usize>) -> usize {
    let after_range = text.as_bytes().get(range.end).copied().unwrap_or(0);
    let bytes = &text.as_bytes()[range];
    let Some((&last, others)) = bytes.split_last() else { return 0 };
    let mut count = usize::from(completes_line_end(last, after_range));
    let blocks = others.chunks(COUNTED_BLOCK_BYTES).zip(bytes[1..].chunks(COUNTED_BLOCK_BYTES));
    for (block, shifted) in blocks {
        let ends = block.iter().zip(shifted).map(|(&byte, &next)| completes_line_end(byte, next));
        count += usize::from(ends.fold(0_u8, |sum, is_end| sum.wrapping_add(is_end.into())));
    }
    count
}

/// Returns the number of lines in `text`. The empty text has none.
pub fn count_lines(text: &str) -> usize {
    let has_open_line = !text.is_empty() && !ends_with_line_end(text);
    count_line_ends(text, 0..text.len()) + usize::from(has_open_line)
}

/// Returns `true` if `text` ends with a line end.
#[inline]
pub fn ends_with_line_end(text: &str) -> bool {
    text.ends_with(LINE_END_CHARACTERS)
}

/// Splits `text` into its lines, each with its line end. Their concatenation is `text`.
pub fn lines_with_ends(mut text: &str) -> impl Iterator<Item = &str> + Clone {
    std::iter::from_fn(move || {
        let len = match text.bytes().position(|byte| matches!(byte, b'\n' | b'\r')) {
            Some(at) if text[at..].starts_with("\r\n") => at + 2,
            Some(at) => at + 1,
            None => text.len(),
        };
        let line;
        (line, text) = text.split_at(len);
        (len > 0).then_some(line)
    })
}

/// Splits `line` into its content and its line end, which is empty if it has none.
pub fn split_line_end(line: &str) -> (&str, &str) {
    let content = line.strip_suffix('\n').unwrap_or(line);
    line.split_at(content.strip_suffix('\r').unwrap_or(content).len())
}

/// Returns the length of the complete lines at the start of `text`, to which more may yet be appended. A final
/// CR does not complete its line, because an LF may follow.
pub fn complete_lines_len(text: &str) -> usize {
    let settled = text.strip_suffix('\r').unwrap_or(text);
    settled.rfind(LINE_END_CHARACTERS).map_or(0, |at| at + 1)
}

/// Replaces each line end with LF.
pub fn normalize_line_ends(text: String) -> String {
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text }
}

/// Counts the lines of a text that arrives in pieces.
#[derive(Clone, Copy, Debug, Default)]
pub struct LineCounter {
    line_ends: usize,
    ends_with_carriage_return: bool,
}

impl LineCounter {
    /// Appends `piece` to the text.
    pub fn push(&mut self, piece: &str) {
        if piece.is_empty() {
            return;
        }
        let is_counted = self.ends_with_carriage_return && piece.starts_with('\n');
        self.line_ends += count_line_ends(piece, usize::from(is_counted)..piece.len());
        self.ends_with_carriage_return = piece.ends_with('\r');
    }

    /// Returns the number of the line that the text has reached, counted from 1.
    pub fn line(&self) -> usize {
        self.line_ends + 1
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Returns every text of up to six characters from CR, LF and one letter, and one long text.
    fn texts() -> Vec<String> {
        let mut texts = vec![String::new()];
        let mut next = 0;
        while texts[next].chars().count() < 6 {
            texts.extend(['\r', '\n', 'é'].map(|c| format!("{}{c}", texts[next])));
            next += 1;
        }
        texts.push(texts[..100].concat() + &"\n".repeat(300));
        texts
    }

    #[test]
    fn lines_are_those_of_the_text_with_line_feeds() {
        for text in texts() {
            let normalized = normalize_line_ends(text.clone());
            let lines = lines_with_ends(&text);
            assert_eq!(String::from_iter(lines.clone()), text);
            assert!(lines.map(|line| split_line_end(line).0).eq(normalized.lines()), "{text:?}");
            assert_eq!(count_lines(&text), normalized.lines().count(), "{text:?}");
            assert_eq!(ends_with_line_end(&text), normalized.ends_with('\n'));
        }
    }

    #[test]
    fn lines_do_not_depend_on_where_a_text_is_cut() {
        for text in texts() {
            let total = normalize_line_ends(text.clone()).matches('\n').count();
            for cut in 0..=text.len() {
                let sides = [0..cut, cut..text.len()].map(|range| count_line_ends(&text, range));
                assert_eq!(sides[0] + sides[1], total, "{text:?} at {cut}");

                let Some((head, tail)) = text.split_at_checked(cut) else { continue };
                let mut counter = LineCounter::default();
                [head, "", tail].into_iter().for_each(|piece| counter.push(piece));
                assert_eq!(counter.line(), total + 1, "{text:?} at {cut}");

                let (complete, rest) = text.split_at(complete_lines_len(head));
                let lines = lines_with_ends(complete).chain(lines_with_ends(rest));
                assert!(lines.eq(lines_with_ends(&text)), "{text:?} at {cut}");
            }
        }
        assert_eq!(["a\r", "a\rb", "a\r\r", "a\r\n"].map(complete_lines_len), [0, 2, 2, 3]);
    }
}
