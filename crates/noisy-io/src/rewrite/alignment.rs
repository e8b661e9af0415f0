//! Correspondences between two versions of a text, from their Levenshtein alignment.

use std::ops::Range;

use hier_align::edit_core::{Levenshtein, Metric};

use crate::document::segment::same_but_for_spaces;

/// The edits from an old text to a new one, each as its byte ranges in the two.
pub(super) struct Alignment(Vec<(Range<usize>, Range<usize>)>);

impl Alignment {
    pub fn new(old: &str, new: &str) -> Self {
        let script = Levenshtein.align(old, new);
        let edits = script.iter().flat_map(|script| script.errors());
        Self(edits.map(|edit| (edit.truth.clone(), edit.observed.clone())).collect())
    }

    /// Maps an old offset that follows the first `count` edits.
    fn map(&self, offset: usize, count: usize) -> usize {
        self.0[..count].last().map_or(offset, |(old, new)| new.end + offset - old.end)
    }

    /// Maps an old offset to the new text, before anything that is inserted there.
    pub fn before(&self, offset: usize) -> usize {
        self.map(offset, self.0.partition_point(|(old, _)| old.start < offset))
    }

    /// Maps an old offset to the new text, after anything that is inserted there.
    pub fn after(&self, offset: usize) -> usize {
        self.map(offset, self.0.partition_point(|(old, _)| old.end <= offset))
    }

    /// Returns the runs of adjacent edits.
    fn hunks(&self) -> impl Iterator<Item = (Range<usize>, Range<usize>)> {
        self.0.chunk_by(|(a, _), (b, _)| a.end == b.start).map(|run| {
            let (first, last) = (&run[0], &run[run.len() - 1]);
            (first.0.start..last.0.end, first.1.start..last.1.end)
        })
    }
}

/// Divides `new` into one piece for each of the `parts` that the old text consists of.
pub(super) fn distribute<'a>(parts: &[impl AsRef<str>], new: &'a str) -> Vec<&'a str> {
    let alignment = Alignment::new(&String::from_iter(parts.iter().map(AsRef::as_ref)), new);
    let mut old_end = 0;
    let mut new_end = 0;
    let pieces = parts.iter().map(|part| {
        old_end += part.as_ref().len();
        let start = std::mem::replace(&mut new_end, alignment.after(old_end));
        &new[start..new_end]
    });
    pieces.collect()
}

/// Divides `new` so that each piece has as many lines as its counterpart in `parts`.
pub(super) fn distribute_lines(parts: impl Iterator<Item: AsRef<str>>, new: &str) -> Vec<String> {
    let mut lines = new.split('\n');
    let piece = |count| Vec::from_iter(lines.by_ref().take(count)).join("\n");
    parts.map(|part| part.as_ref().split('\n').count()).map(piece).collect()
}

/// Makes the changes from `old` to `new` in `other`, which is a third version of the text, as a three-way
/// merge does. A change is left out unless `other` agrees with `old` on it and on the characters next to it,
/// but for white space. `old` and `new` must have the same number of lines, and `other` keeps its own.
pub(super) fn transfer(old: &str, new: &str, other: &str) -> String {
    if other == old {
        return new.into();
    }
    let to_other = Alignment::new(old, other);
    let mut merged = String::new();
    let mut copied = 0;
    let mut line_start = 0;
    for (old_line, new_line) in old.split('\n').zip(new.split('\n')) {
        for (from, to) in Alignment::new(old_line, new_line).hunks() {
            let (start, end) = (line_start + from.start, line_start + from.end);
            let previous = old[..start].chars().next_back();
            let next = old[end..].chars().next();
            let context =
                start - previous.map_or(0, char::len_utf8)..end + next.map_or(0, char::len_utf8);
            let other_start = previous.map_or(0, |_| to_other.after(context.start));
            let other_end = next.map_or(other.len(), |_| to_other.before(context.end));
            let other_context = other.get(other_start..other_end).unwrap_or("");
            let target = match previous {
                _ if start < end => to_other.after(start)..to_other.before(end),
                Some(c) if !c.is_whitespace() => to_other.before(start)..to_other.before(start),
                _ => to_other.after(start)..to_other.after(start),
            };
            if same_but_for_spaces(&old[context], other_context)
                && target.start >= copied
                && !other[target.clone()].contains('\n')
            {
                merged.extend([&other[copied..target.start], &new_line[to]]);
                copied = target.end;
            }
        }
        line_start += old_line.len() + 1;
    }
    merged + &other[copied..]
}
