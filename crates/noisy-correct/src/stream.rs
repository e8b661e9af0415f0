//! Corrects texts of any length in bounded memory, one block at a time.
//!
//! A block is the unit of adaptation, so where blocks end affects the result. That depends only on the
//! texts, and not on how they are divided among the calls of `push`.

use std::collections::VecDeque;

use edit_core::engine::blocks;
use edit_core::engine::lines::count_line_ends;

use crate::change::{Change, apply};
use crate::corrector::Corrector;
use crate::text::block_len;

/// The part of one text that lies in one block, corrected.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Part {
    /// The index of the text, counted from 0.
    pub text_index: usize,
    /// The byte offset in that text at which this part starts.
    pub start: usize,
    /// The part as it was given.
    pub observed: String,
    /// The part with its changes made.
    pub corrected: String,
    /// The changes, whose offsets and lines count from the start of the text.
    pub changes: Vec<Change>,
    /// Whether this is the last part of its text. Every text has one, even if it is empty.
    pub is_last: bool,
}

/// Corrects a sequence of texts, each of which may arrive a little at a time. Made by [`Corrector::stream`].
///
/// The corrector adapts to about 250 kB of text at a time, across the ends of texts. So the pages of a
/// book are corrected better in one stream than each by itself.
#[derive(Debug)]
#[must_use]
pub struct Stream<'a> {
    corrector: &'a Corrector,
    pending: String,
    /// The offsets in `pending` at which texts end.
    text_ends: VecDeque<usize>,
    /// Whether anything has been pushed since the last text ended.
    is_text_open: bool,
    /// The text, byte offset and line at which `pending` starts.
    text: usize,
    offset: usize,
    line: usize,
}

/// Correcting text.
impl Corrector {
    /// Returns `text` corrected. Every byte outside the [changes](Self::changes) stays as it was.
    pub fn correct(&self, text: &str) -> String {
        self.parts(text).map(|part| part.corrected).collect()
    }

    /// Returns the changes that [`correct`](Self::correct) makes, in order. They do not overlap.
    pub fn changes(&self, text: &str) -> Vec<Change> {
        self.parts(text).flat_map(|part| part.changes).collect()
    }

    /// Returns a [`Stream`], for several texts or for one that does not fit in memory.
    pub fn stream(&self) -> Stream<'_> {
        Stream {
            corrector: self,
            pending: String::new(),
            text_ends: VecDeque::new(),
            is_text_open: false,
            text: 0,
            offset: 0,
            line: 1,
        }
    }

    fn parts(&self, text: &str) -> impl Iterator<Item = Part> {
        let mut stream = self.stream();
        stream.push(text).into_iter().chain(stream.finish())
    }
}

impl Stream<'_> {
    /// Appends `text` to the current text, and returns the parts that are now corrected, if any.
    #[must_use = "the parts are not returned again"]
    pub fn push(&mut self, text: &str) -> Vec<Part> {
        let block_bytes = self.corrector.parameters.settings.block_bytes;
        self.is_text_open = true;
        let mut parts = Vec::new();
        for block in blocks(text, block_bytes) {
            self.pending.push_str(block);
            // Half a block is held back, so that the last block has enough text to adapt to.
            while self.pending.len() > block_bytes * 3 / 2 {
                let len = block_len(&self.pending, block_bytes, self.text_ends.iter().copied());
                parts.extend(self.correct_block(len));
            }
        }
        parts
    }

    /// Ends the current text. What is pushed next starts another.
    pub fn end_text(&mut self) {
        self.text_ends.push_back(self.pending.len());
        self.is_text_open = false;
    }

    /// Ends the current text, if anything was pushed to it, and returns the remaining parts.
    #[must_use = "the parts are not returned again"]
    pub fn finish(mut self) -> Vec<Part> {
        if self.is_text_open {
            self.end_text();
        }
        self.correct_block(self.pending.len())
    }

    /// Corrects and removes the first `len` bytes of `pending`.
    fn correct_block(&mut self, len: usize) -> Vec<Part> {
        let complete_texts = self.text_ends.partition_point(|&end| end <= len);
        let mut ends = Vec::from_iter(self.text_ends.drain(..complete_texts));
        if ends.last().copied().unwrap_or(0) < len {
            ends.push(len);
        }
        let starts = || [0].into_iter().chain(ends.iter().copied());
        let block = &self.pending[..len];
        let texts = starts().zip(&ends).map(|(start, &end)| &block[start..end]);
        let mut block_changes = self.corrector.block_changes(block, texts).into_iter().peekable();

        let mut parts = Vec::new();
        for (index, (start, &end)) in starts().zip(&ends).enumerate() {
            let observed = &block[start..end];
            let mut changes = Vec::new();
            let mut counted = start;
            while let Some(mut change) = block_changes.next_if(|change| change.range.end <= end) {
                self.line += count_line_ends(block, counted..change.range.start);
                counted = change.range.start;
                change.line = self.line;
                change.range.start = self.offset + change.range.start - start;
                change.range.end = self.offset + change.range.end - start;
                changes.push(change);
            }
            let is_last = index < complete_texts;
            parts.push(Part {
                text_index: self.text,
                start: self.offset,
                observed: observed.into(),
                corrected: apply(observed, self.offset, &changes),
                changes,
                is_last,
            });
            if is_last {
                (self.text, self.offset, self.line) = (self.text + 1, 0, 1);
            } else {
                self.offset += observed.len();
                self.line += count_line_ends(&self.pending, counted..end);
            }
        }
        self.pending.drain(..len);
        for end in &mut self.text_ends {
            *end -= len;
        }
        parts
    }
}
