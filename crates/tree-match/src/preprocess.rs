//! Line joining and Unicode normalisation before a search.
//!
//! The *source* is the text as the caller gave it, and the *processed text* is what is searched. The
//! places where their byte offsets diverge are recorded, so that a match can be mapped back to the source.

use std::ops::Range;

use edit_core::engine::characters::{is_nfc_boundary, is_unspaced_script};
use edit_core::engine::hyphenation::{hyphenation_len, is_hyphen, line_break_len};
use unicode_normalization::UnicodeNormalization;

/// The preprocessing options. The [builder](crate::FinderBuilder) methods of the same names describe them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Preprocessing {
    pub join_lines: bool,
    pub normalize: bool,
}

/// Returns the last offset inside `source` at which it can be split without changing the result of
/// preprocessing. Such an offset is not within white space, a hyphenation or a combining sequence.
pub(crate) fn last_safe_split(source: &str) -> Option<usize> {
    let mut adjacent_pairs = source.char_indices().rev().zip(source.chars().rev().skip(1));
    let ((offset, _), _) = adjacent_pairs.find(|&((_, after), before)| {
        !before.is_whitespace() && !is_hyphen(before) && !is_hyphen(after) && is_nfc_boundary(after)
    })?;
    Some(offset)
}

/// Returns the length of the printable ASCII at the start of `text`, up to a hyphen, a leading space or a
/// second space in a row.
fn plain_ascii_len(text: &str) -> usize {
    let mut previous = b' ';
    let is_plain = |&byte: &u8| {
        let is_second_space = (byte == b' ') & (std::mem::replace(&mut previous, byte) == b' ');
        (b' '..=b'~').contains(&byte) & (byte != b'-') & !is_second_space
    };
    text.bytes().take_while(is_plain).count()
}

/// A range of the source that was replaced, so that its offsets do not map one to one.
#[derive(Clone, Debug)]
struct Replacement {
    processed: Range<usize>,
    source: Range<usize>,
}

/// A text after preprocessing. It can grow at its end and be discarded from its start. The offsets that
/// its methods take and return count from the start of the whole text, including what was discarded.
#[derive(Clone, Debug, Default)]
pub(crate) struct ProcessedText {
    /// The part that has not been discarded.
    pub text: String,
    /// The offset of `text` in the whole processed text.
    pub offset: usize,
    /// The number of source bytes that have been processed.
    pub source_len: usize,
    /// The last character of the source that has been processed, or NUL.
    previous: char,
    /// The replacements, in text order.
    replacements: Vec<Replacement>,
}

impl ProcessedText {
    pub fn new(source: &str, options: Preprocessing) -> Self {
        let mut processed = Self::default();
        processed.append(source, options);
        processed
    }

    /// Returns the offset of the end of the processed text.
    pub fn end(&self) -> usize {
        self.offset + self.text.len()
    }

    /// Processes the next part of the source, which must end at a [safe split](last_safe_split) or at the
    /// end of the whole source.
    pub fn append(&mut self, source: &str, options: Preprocessing) {
        let mut unread = source;
        let mut previous = self.previous;
        self.text.reserve(source.len());
        while let Some(c) = unread.chars().next() {
            // Fast path: copy a run of ASCII that needs no change. Its last character and a trailing
            // space are held back, because a combining mark or more white space may follow them.
            let ascii = unread[..plain_ascii_len(unread).saturating_sub(1)].trim_end();
            if let Some(last) = ascii.chars().next_back() {
                self.text.push_str(ascii);
                unread = &unread[ascii.len()..];
                previous = last;
                self.source_len += ascii.len();
                continue;
            }

            let following = &unread[c.len_utf8()..];
            let start = self.end();
            let mut consumed = c.len_utf8();
            let keeps_offsets;
            if options.join_lines
                && let Some(len) = hyphenation_len(previous, unread)
            {
                consumed = len;
                keeps_offsets = false;
            } else if options.join_lines && c.is_whitespace() {
                let after = unread.trim_start();
                consumed = unread.len() - after.len();
                let is_no_space = is_unspaced_script(previous)
                    && after.starts_with(is_unspaced_script)
                    && line_break_len(unread).is_some();
                self.text += if is_no_space { "" } else { " " };
                keeps_offsets = self.end() - start == consumed;
            } else if options.normalize
                && !(is_nfc_boundary(c) && following.chars().next().is_none_or(is_nfc_boundary))
            {
                consumed += following.find(is_nfc_boundary).unwrap_or(following.len());
                self.text.extend(unread[..consumed].nfc());
                keeps_offsets = self.text[start - self.offset..] == unread[..consumed];
            } else {
                self.text.push(c);
                keeps_offsets = true;
            }
            if !keeps_offsets {
                let source = self.source_len..self.source_len + consumed;
                self.replacements.push(Replacement { processed: start..self.end(), source });
            }
            previous = unread[..consumed].chars().next_back().unwrap_or(c);
            unread = &unread[consumed..];
            self.source_len += consumed;
        }
        self.previous = previous;
    }

    /// Maps the start of a range to the source. A start inside a replacement moves to the replacement's
    /// start, and source text that was deleted just before the range is excluded.
    pub fn start_in_source(&self, start: usize) -> usize {
        let count = self.replacements.partition_point(|other| other.processed.start <= start);
        match self.replacements[..count].last() {
            Some(last) if start < last.processed.end => last.source.start,
            Some(last) => last.source.end + start - last.processed.end,
            None => start,
        }
    }

    /// Maps the end of a range to the source. An end inside a replacement moves to the replacement's
    /// end, and source text that was deleted just after the range is excluded.
    pub fn end_in_source(&self, end: usize) -> usize {
        let count = self.replacements.partition_point(|other| other.processed.start < end);
        match self.replacements[..count].last() {
            Some(last) => last.source.end + end.saturating_sub(last.processed.end),
            None => end,
        }
    }

    /// Discards the text before `offset`. The last earlier replacement is kept, because later offsets
    /// are mapped relative to it.
    pub fn discard_before(&mut self, offset: usize) {
        self.text.drain(..offset - self.offset);
        let earlier = self.replacements.partition_point(|other| other.processed.start < offset);
        self.replacements.drain(..earlier.saturating_sub(1));
        self.offset = offset;
    }
}
