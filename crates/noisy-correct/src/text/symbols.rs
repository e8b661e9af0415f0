//! Turns source text into the symbols that the decoder works on, and maps them back.
//!
//! A symbol is a character in NFC, except that each run of white space is one space. The symbols start
//! and end with a space. Every symbol remembers its bytes in the source, so a correction can copy all
//! that it does not change.

use std::ops::Range;

use edit_core::engine::characters::{is_nfc_boundary, is_unspaced_script};
use edit_core::engine::hyphenation::{hyphenation_len, is_hyphen, line_break_len};
use unicode_normalization::UnicodeNormalization;

/// What the decoder may do to a symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// The symbol may be edited.
    Editable,
    /// The symbol must be kept: a tab, a run of spaces, or a hyphen at the end of a line.
    Fixed,
    /// The symbol must be kept, and nothing may be added next to it.
    Protected,
    /// White space that contains a line break. It must be kept.
    LineBreak,
    /// The start or the end of a text. It must be kept, and no word is hyphenated across it.
    TextBoundary,
}

/// Returns `true` if `chars[at]` is a hyphen that, with the space after it, divides a word.
///
/// The space need not be a line break, because many corpora have replaced theirs with spaces.
pub(crate) fn is_hyphenation(chars: &[char], at: usize) -> bool {
    match chars.get(at.wrapping_sub(1)..at + 3) {
        Some(&[previous, hyphen, ' ', next]) if is_hyphen(hyphen) => {
            hyphenation_len(previous, &String::from_iter([hyphen, '\n', next])).is_some()
        }
        _ => false,
    }
}

/// Returns `chars` without the hyphens and spaces that divide words.
pub(crate) fn dehyphenated(chars: &[char]) -> impl Iterator<Item = char> {
    let is_dropped =
        |at: usize| is_hyphenation(chars, at) || (at > 0 && is_hyphenation(chars, at - 1));
    (0..chars.len()).filter(move |&at| !is_dropped(at)).map(|at| chars[at])
}

/// The symbols of one or more consecutive texts.
pub(crate) struct Symbols {
    pub chars: Vec<char>,
    pub roles: Vec<Role>,
    /// The byte offset at which each symbol starts, in the concatenation of the texts.
    starts: Vec<usize>,
    source_len: usize,
}

impl Symbols {
    pub fn new(text: &str) -> Self {
        Self::of_texts([text])
    }

    pub fn of_texts<'a>(texts: impl IntoIterator<Item = &'a str>) -> Self {
        let mut symbols =
            Self { chars: Vec::new(), roles: Vec::new(), starts: Vec::new(), source_len: 0 };
        symbols.push_space(Role::TextBoundary);
        for text in texts {
            symbols.push_text(text);
            symbols.push_space(Role::TextBoundary);
        }
        symbols
    }

    pub fn len(&self) -> usize {
        self.chars.len()
    }

    /// Returns the bytes of the source that the symbols in `range` stand for.
    pub fn source_range(&self, range: Range<usize>) -> Range<usize> {
        let offset = |at: usize| self.starts.get(at).copied().unwrap_or(self.source_len);
        offset(range.start)..offset(range.end)
    }

    /// Returns `true` if the symbol at `at` is a line break or the end of a text.
    pub fn ends_line(&self, at: usize) -> bool {
        matches!(self.roles[at], Role::LineBreak | Role::TextBoundary)
    }

    /// Returns `true` if the symbol at `at` is a hyphen that, with the space after it, divides a word.
    pub fn is_hyphenation(&self, at: usize) -> bool {
        is_hyphenation(&self.chars, at) && self.roles[at + 1] != Role::TextBoundary
    }

    /// Returns `true` for a line break within a script that has no spaces.
    pub fn is_unspaced_line_break(&self, at: usize) -> bool {
        self.roles[at] == Role::LineBreak
            && is_unspaced_script(self.chars[at - 1])
            && is_unspaced_script(self.chars[at + 1])
    }

    /// Returns `true` if the symbol at `at` is only layout, which a language model does not see: part
    /// of a hyphenation, or a line break within a script that has no spaces.
    pub fn is_layout(&self, at: usize) -> bool {
        match self.chars[at] {
            ' ' => self.is_unspaced_line_break(at) || (at > 0 && self.is_hyphenation(at - 1)),
            c => is_hyphen(c) && self.is_hyphenation(at),
        }
    }

    /// Returns the symbols in `range` that are not [layout](Self::is_layout).
    pub fn without_layout(&self, range: Range<usize>) -> impl Iterator<Item = char> {
        range.filter(|&at| !self.is_layout(at)).map(|at| self.chars[at])
    }

    fn push(&mut self, c: char, role: Role) {
        self.chars.push(c);
        self.roles.push(role);
        self.starts.push(self.source_len);
    }

    /// Appends a space. White space on either side of a text boundary becomes part of that boundary.
    fn push_space(&mut self, role: Role) {
        if self.chars.last() != Some(&' ') {
            self.push(' ', role);
        } else if role == Role::TextBoundary {
            *self.roles.last_mut().expect("there is a space") = role;
        }
        let space = self.len() - 1;
        if let [.., letter, hyphen, _] = self.chars[..]
            && self.ends_line(space)
            && is_hyphen(hyphen)
            && letter != ' '
        {
            self.roles[space - 1] = Role::Fixed;
        }
    }

    fn push_text(&mut self, mut text: &str) {
        while let Some(first) = text.chars().next() {
            let len = if first.is_whitespace() {
                let len = text.len() - text.trim_start().len();
                self.push_space(match &text[..len] {
                    " " => Role::Editable,
                    run if line_break_len(run).is_some() => Role::LineBreak,
                    _ => Role::Fixed,
                });
                len
            } else {
                let after = &text[first.len_utf8()..];
                let marks_len = after
                    .find(|c: char| is_nfc_boundary(c) || c.is_whitespace())
                    .unwrap_or(after.len());
                let len = first.len_utf8() + marks_len;
                self.push_combining_sequence(first, &text[..len]);
                len
            };
            self.source_len += len;
            text = &text[len..];
        }
    }

    /// Appends a character and the combining marks that follow it.
    fn push_combining_sequence(&mut self, first: char, sequence: &str) {
        if sequence.len() == first.len_utf8() && is_nfc_boundary(first) {
            let is_invisible = first.is_control() || first == '\u{feff}';
            return self.push(first, if is_invisible { Role::Fixed } else { Role::Editable });
        }
        let composed: Vec<char> = sequence.nfc().collect();
        if let [single] = composed[..] {
            return self.push(single, Role::Editable);
        }
        // If composing changes the sequence, its characters have no bytes of their own to be replaced.
        let is_composed = composed.iter().copied().eq(sequence.chars());
        let role = if is_composed { Role::Editable } else { Role::Protected };
        let start = self.source_len;
        for (offset, c) in sequence.char_indices() {
            self.source_len = start + offset;
            self.push(c, role);
        }
        self.source_len = start;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn white_space_is_collapsed_and_marks_are_composed() {
        let source = "\t cafe\u{301}  au\r\nlait";
        let symbols = Symbols::new(source);
        assert_eq!(String::from_iter(&symbols.chars), " café au lait ");
        assert_eq!(&source[symbols.source_range(4..6)], "e\u{301}  ");
        assert_eq!(symbols.source_range(0..symbols.len()), 0..source.len());
    }

    #[test]
    fn hyphenation_and_unspaced_line_breaks_are_layout_but_not_across_texts() {
        let symbols = Symbols::of_texts(["mar-\nket mo- tive 1848-\n49 天\n下 end-", "less"]);
        let seen = String::from_iter(symbols.without_layout(0..symbols.len()));
        assert_eq!(seen, " market motive 1848- 49 天下 end- less ");
    }
}
