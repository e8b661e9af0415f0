//! The public form of a match, and its construction from positions in the processed text.

use std::borrow::Cow;
use std::ops::Range;

use edit_core::engine::lines::count_line_ends;

use crate::overlap::Candidate;
use crate::preprocess::ProcessedText;

/// One match of a word in a text.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Occurrence<'a> {
    /// The index of the word in the finder's word list, from 0.
    pub index: usize,
    /// The word, as it was given.
    pub word: &'a str,
    /// The matched part of the text. It is never empty.
    pub text: Cow<'a, str>,
    /// The byte range of the match in the text as it was given.
    pub range: Range<usize>,
    /// The number of the line on which the match starts, from 1.
    pub line: usize,
    /// The cost of the match, minus the cost of matching the word with itself. It is negative if a
    /// model finds the misreading more likely than the correct reading.
    pub cost: f64,
}

/// A position in the source text that only moves forward, and counts the lines that it passes.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct LineCursor {
    /// The byte offset from the start of the whole source text.
    pub position: usize,
    /// The number of line breaks before `position`.
    line_breaks: usize,
}

/// The part of the source text that is in memory, together with its processed form.
#[derive(Clone, Copy)]
pub(crate) struct SourceWindow<'t> {
    pub source: &'t str,
    /// The byte offset of `source` in the whole source text.
    pub offset: usize,
    pub processed: &'t ProcessedText,
}

impl SourceWindow<'_> {
    /// Moves `cursor` forward to `position`.
    pub fn advance(&self, cursor: &mut LineCursor, position: usize) {
        let passed = cursor.position - self.offset..position - self.offset;
        cursor.line_breaks += count_line_ends(self.source, passed);
        cursor.position = position;
    }

    /// Converts `matches` into occurrences, in text order. No match may start before `cursor`.
    ///
    /// The matched text is borrowed from `whole_source` if that is given, and is copied otherwise.
    pub fn occurrences<'a>(
        self,
        matches: Vec<Candidate>,
        words: &'a [String],
        whole_source: Option<&'a str>,
        cursor: &mut LineCursor,
    ) -> impl Iterator<Item = Occurrence<'a>> {
        sort_by_position(matches).into_iter().map(move |found| {
            let start = self.processed.start_in_source(found.start);
            let end = self.processed.end_in_source(found.end);
            self.advance(cursor, start);
            let text = match whole_source {
                Some(source) => source[start..end].into(),
                None => self.source[start - self.offset..end - self.offset].to_owned().into(),
            };
            let index = found.word as usize;
            let line = cursor.line_breaks + 1;
            Occurrence {
                index,
                word: &words[index],
                text,
                range: start..end,
                line,
                cost: found.cost,
            }
        })
    }
}

/// Sorts matches by start, then end, then word.
///
/// This is a bucket sort on the start. The bucket width is a power of two, chosen so that a bucket holds
/// only a few matches if they are spread evenly.
fn sort_by_position(matches: Vec<Candidate>) -> Vec<Candidate> {
    let Some(&first) = matches.first() else { return matches };
    let mut min_start = first.start;
    let mut max_start = first.start;
    for found in &matches {
        min_start = min_start.min(found.start);
        max_start = max_start.max(found.start);
    }
    let log_bucket_width = ((max_start - min_start) / matches.len() + 1).ilog2() + 1;
    let bucket_of = |start: usize| (start - min_start) >> log_bucket_width;

    // Counting and prefix sums give the index at which each bucket starts.
    let mut next_slot = vec![0; bucket_of(max_start) + 2];
    for found in &matches {
        next_slot[bucket_of(found.start) + 1] += 1;
    }
    for bucket in 1..next_slot.len() {
        next_slot[bucket] += next_slot[bucket - 1];
    }
    let mut sorted = vec![first; matches.len()];
    for found in matches {
        let slot = &mut next_slot[bucket_of(found.start)];
        sorted[*slot] = found;
        *slot += 1;
    }
    // Each entry of `next_slot` has now advanced to the end of its bucket.
    let mut bucket_start = 0;
    for bucket_end in next_slot {
        let bucket = &mut sorted[bucket_start..bucket_end];
        bucket.sort_unstable_by_key(|found| (found.start, found.end, found.word));
        bucket_start = bucket_end;
    }
    sorted
}
