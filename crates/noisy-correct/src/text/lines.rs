//! Line numbers. A line ends in LF, in CR LF or in CR alone.

use std::ops::Range;

/// Returns the number of line ends whose last byte is in `range` of `text`.
pub(crate) fn count_line_ends(text: &str, range: Range<usize>) -> usize {
    let bytes = text.as_bytes();
    let ends_line = |&at: &usize| {
        bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'))
    };
    range.filter(ends_line).count()
}

/// Returns the number of lines in `text`. The last need not have a line end.
pub(crate) fn count_lines(text: &str) -> usize {
    let is_open = !(text.is_empty() || text.ends_with(['\n', '\r']));
    count_line_ends(text, 0..text.len()) + usize::from(is_open)
}
