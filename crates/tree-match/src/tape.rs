//! The part of a text that is still needed: its own bytes, and its view.

use crate::Occurrence;
use crate::overlap::Candidate;
use crate::reading::View;

/// A place in the source, and its line.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cursor {
    pub at: usize,
    ended: usize,
}

/// The source from the byte `base` on.
#[derive(Clone, Copy)]
pub(crate) struct Tape<'t> {
    pub source: &'t str,
    pub base: usize,
    pub view: &'t View,
}

impl Tape<'_> {
    pub fn advance(&self, cursor: &mut Cursor, to: usize) {
        let bytes = &self.source.as_bytes()[cursor.at - self.base..];
        let ends = |&at: &usize| {
            bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'))
        };
        *cursor = Cursor { at: to, ended: cursor.ended + (0..to - cursor.at).filter(ends).count() };
    }

    /// `found`, in the order of the text. None may start before `cursor`.
    pub fn occurrences<'a>(
        &self,
        mut found: Vec<Candidate>,
        words: &'a [String],
        cursor: &mut Cursor,
    ) -> Vec<Occurrence<'a>> {
        found.sort_unstable_by_key(|hit| (hit.start, hit.end, hit.word));
        let occurrence = |hit: Candidate| {
            let range = self.view.start_in_source(hit.start)..self.view.end_in_source(hit.end);
            self.advance(cursor, range.start);
            let text = self.source[range.start - self.base..range.end - self.base].into();
            let index = hit.word as usize;
            Occurrence {
                index,
                word: &words[index],
                text,
                range,
                line: cursor.ended + 1,
                cost: hit.cost,
            }
        };
        found.into_iter().map(occurrence).collect()
    }
}
