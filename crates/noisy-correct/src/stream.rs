//! Corrects texts of any length in bounded memory, one block at a time.
//!
//! A block is the unit of adaptation, so where blocks end affects the result. That depends only on the
//! texts, and not on the pieces in which they are pushed.

use std::collections::VecDeque;

use edit_core::engine::characters::is_nfc_boundary;
use edit_core::engine::hyphenation::is_hyphen;

use crate::change::{Change, apply};
use crate::corrector::Corrector;
use crate::text::count_line_ends;

/// A block ends at the first good place after this many bytes.
const BLOCK_BYTES: usize = 256 << 10;

/// That place is looked for within this many bytes.
const SEARCH_BYTES: usize = 16 << 10;

/// A block is not ended until this much is waiting, so that the last one has enough text to adapt to.
const MIN_PENDING_BYTES: usize = BLOCK_BYTES * 3 / 2;

/// A corrected part of one text.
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

/// Corrects a sequence of texts that arrive in pieces. Made by [`Corrector::stream`].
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
    /// Appends `piece` to the current text, and returns the parts that are now corrected, if any.
    #[must_use = "the parts are not returned again"]
    pub fn push(&mut self, mut piece: &str) -> Vec<Part> {
        self.is_text_open = true;
        let mut parts = Vec::new();
        while !piece.is_empty() {
            let len = (BLOCK_BYTES.min(piece.len())..).find(|&len| piece.is_char_boundary(len));
            let (head, tail) = piece.split_at(len.unwrap_or(piece.len()));
            self.pending.push_str(head);
            piece = tail;
            while self.pending.len() > MIN_PENDING_BYTES {
                parts.extend(self.correct_block(self.block_end()));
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

    /// Returns where the next block ends: at the end of a text, or else after a line, a word or a character.
    /// A hyphenated word is not divided.
    fn block_end(&self) -> usize {
        let window = BLOCK_BYTES..BLOCK_BYTES + SEARCH_BYTES;
        let places = || window.clone().filter(|&at| self.pending.is_char_boundary(at));
        let starts_word = |&at: &usize| {
            let (before, after) = self.pending.split_at(at);
            before.ends_with(char::is_whitespace)
                && !after.starts_with(char::is_whitespace)
                && !before.trim_end().ends_with(is_hyphen)
        };
        (self.text_ends.iter().copied().find(|end| window.contains(end)))
            .or_else(|| {
                places().filter(starts_word).find(|&at| self.pending[..at].ends_with(['\n', '\r']))
            })
            .or_else(|| places().find(starts_word))
            .or_else(|| places().find(|&at| self.pending[at..].starts_with(is_nfc_boundary)))
            .or_else(|| places().next())
            .expect("a character has at most four bytes")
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
