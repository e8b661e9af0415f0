//! How a text is read before it is searched, and the way back from there to its own bytes.

use std::ops::Range;

use edit_core::engine::hyphenation::{hyphenation_len, is_hyphen, line_break_len};
use unicode_normalization::char::{canonical_combining_class, is_combining_mark};
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Reading {
    pub ignore_case: bool,
    pub join_lines: bool,
    pub normalize: bool,
}

/// Whether whole words may not have `c` next to them.
#[inline]
pub(crate) fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || (!c.is_ascii() && is_combining_mark(c))
}

/// Whether normalising never joins `c` to what is before it.
#[inline]
fn stands_alone(c: char) -> bool {
    c < '\u{300}'
        || (canonical_combining_class(c) == 0 && is_nfc_quick([c].into_iter()) == IsNormalized::Yes)
}

/// One character for all the cases of a letter.
#[inline]
fn fold(c: char) -> char {
    if c.is_ascii() {
        return c.to_ascii_lowercase();
    }
    let mut upper = c.to_uppercase();
    let upper = upper.next().filter(|_| upper.len() == 0).unwrap_or(c);
    upper.to_lowercase().next().unwrap_or(c)
}

/// The last place where `text` can be cut, and each part be read as it would be in the whole.
pub(crate) fn last_cut(text: &str) -> Option<usize> {
    let pairs = text.char_indices().rev().zip(text.chars().rev().skip(1));
    let mut cuts = pairs.filter(|&((_, after), before)| {
        !before.is_whitespace() && !is_hyphen(before) && !is_hyphen(after) && stands_alone(after)
    });
    cuts.next().map(|((at, _), _)| at)
}

/// A piece whose characters do not lie where the source's do.
#[derive(Clone, Debug)]
struct Change {
    view: Range<usize>,
    source: Range<usize>,
}

/// A text as it is searched. Places count from the start of the whole text.
#[derive(Clone, Debug, Default)]
pub(crate) struct View {
    /// What has not been forgotten.
    pub text: String,
    /// The place of `text`.
    pub base: usize,
    /// The bytes of the source that have been read.
    pub read: usize,
    changes: Vec<Change>,
}

impl View {
    pub fn of(source: &str, reading: Reading) -> Self {
        let mut view = Self::default();
        view.extend(source, reading);
        view
    }

    pub fn end(&self) -> usize {
        self.base + self.text.len()
    }

    pub fn extend(&mut self, source: &str, reading: Reading) {
        let cased = |c| if reading.ignore_case { fold(c) } else { c };
        let (mut rest, mut before) = (source, '.');
        self.text.reserve(source.len());
        while let Some(c) = rest.chars().next() {
            // Most text is ASCII that stays. The end of a run may belong to what follows it.
            let run = rest
                .bytes()
                .take(if c == ' ' { 0 } else { usize::MAX })
                .take_while(|&byte| (b' '..=b'~').contains(&byte) && byte != b'-')
                .count();
            let (plain, from) = (rest[..run.saturating_sub(1)].trim_end(), self.text.len());
            if let Some(last) = plain.chars().next_back() {
                self.text.push_str(plain);
                if reading.ignore_case {
                    self.text[from..].make_ascii_lowercase();
                }
                (rest, before, self.read) = (&rest[plain.len()..], last, self.read + plain.len());
                continue;
            }
            let (after, start) = (&rest[c.len_utf8()..], self.end());
            let (mut taken, mut aligned) = (c.len_utf8(), false);
            if reading.join_lines
                && let Some(len) = hyphenation_len(before, rest)
            {
                taken = len;
            } else if reading.join_lines
                && c.is_whitespace()
                && !before.is_whitespace()
                && let Some(len) = line_break_len(rest)
            {
                self.text.push(' ');
                (taken, aligned) = (len, len == 1);
            } else if reading.normalize
                && !(stands_alone(c) && after.chars().next().is_none_or(stands_alone))
            {
                taken += after.find(stands_alone).unwrap_or(after.len());
                self.text.extend(rest[..taken].nfc().map(cased));
                aligned = self.text[start - self.base..] == rest[..taken];
            } else {
                self.text.push(cased(c));
                aligned = self.end() - start == taken;
            }
            if !aligned {
                let source = self.read..self.read + taken;
                self.changes.push(Change { view: start..self.end(), source });
            }
            (rest, before) = (&rest[taken..], rest[..taken].chars().next_back().unwrap_or(c));
            self.read += taken;
        }
    }

    /// The source's place for a stretch that starts at `at`.
    pub fn start_in_source(&self, at: usize) -> usize {
        match self.changes[..self.changes.partition_point(|c| c.view.start <= at)].last() {
            Some(change) if at < change.view.end => change.source.start,
            Some(change) => change.source.end + at - change.view.end,
            None => at,
        }
    }

    /// The source's place for a stretch that ends at `at`.
    pub fn end_in_source(&self, at: usize) -> usize {
        let last = self.changes[..self.changes.partition_point(|c| c.view.start < at)].last();
        last.map_or(at, |change| change.source.end + at.saturating_sub(change.view.end))
    }

    pub fn forget_before(&mut self, at: usize) {
        self.text.drain(..at - self.base);
        self.changes.drain(..self.changes.partition_point(|c| c.view.start < at).saturating_sub(1));
        self.base = at;
    }
}
