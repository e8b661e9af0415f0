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

    /// `found`, in the order of the text. None may start before `cursor`. Their text is borrowed
    /// from the `whole` source if that is at hand, and otherwise copied.
    pub fn occurrences<'a>(
        self,
        found: Vec<Candidate>,
        words: &'a [String],
        whole: Option<&'a str>,
        cursor: &mut Cursor,
    ) -> impl Iterator<Item = Occurrence<'a>> {
        in_order(found).into_iter().map(move |hit| {
            let range = self.view.start_in_source(hit.start)..self.view.end_in_source(hit.end);
            self.advance(cursor, range.start);
            let text = match whole {
                Some(whole) => whole[range.clone()].into(),
                None => {
                    self.source[range.start - self.base..range.end - self.base].to_owned().into()
                }
            };
            let (index, line) = (hit.word as usize, cursor.ended + 1);
            Occurrence { index, word: &words[index], text, range, line, cost: hit.cost }
        })
    }
}

/// Deals them by where they start, so that each sort is of a few.
fn in_order(found: Vec<Candidate>) -> Vec<Candidate> {
    let Some(&any) = found.first() else { return found };
    let (low, high) =
        found.iter().fold((usize::MAX, 0), |(a, b), hit| (hit.start.min(a), hit.start.max(b)));
    let shift = ((high - low) / found.len() + 1).ilog2() + 1;
    let mut next = vec![0; ((high - low) >> shift) + 2];
    found.iter().for_each(|hit| next[((hit.start - low) >> shift) + 1] += 1);
    (1..next.len()).for_each(|pile| next[pile] += next[pile - 1]);
    let mut dealt = vec![any; found.len()];
    for hit in found {
        let next = &mut next[(hit.start - low) >> shift];
        (dealt[*next], *next) = (hit, *next + 1);
    }
    for (start, &end) in [0].into_iter().chain(next.iter().copied()).zip(&next) {
        dealt[start..end].sort_unstable_by_key(|hit| (hit.start, hit.end, hit.word));
    }
    dealt
}
