//! Replacement of whole words and phrases, leftmost first and longest first.

use std::borrow::Cow;

use edit_core::engine::characters::is_unspaced_script;
use foldhash::HashMap;

use super::punctuation::is_punctuation;

/// Phrases and their replacements, listed under their first character from the longest to the shortest.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct PhraseTable(HashMap<char, Vec<(String, String)>>);

/// Returns `true` if a word can end with `edge`. `outside` yields the characters beyond it, nearest first.
///
/// Punctuation that leads to more letters is part of the word, as in `um-hum` and `Ann's`, unless it has a dash.
fn is_word_edge(edge: char, outside: impl Iterator<Item = char>) -> bool {
    /// A longer run of punctuation is never part of a word.
    const MAX_JOINER_LEN: usize = 1;
    let joins = |c: &char| is_punctuation(*c) && !"—–…".contains(*c);
    let next = outside.take(MAX_JOINER_LEN + 1).find(|c| !joins(c));
    is_unspaced_script(edge)
        || next.is_none_or(|c| c.is_whitespace() || is_punctuation(c) || is_unspaced_script(c))
}

/// Returns the text after `phrase`, if `text` starts with its words and a word ends there.
fn strip_phrase<'a>(text: &'a str, phrase: &str) -> Option<&'a str> {
    let mut words = phrase.split(' ');
    let mut remainder = text.strip_prefix(words.next()?)?;
    for word in words {
        remainder = remainder.strip_prefix(char::is_whitespace)?.trim_start().strip_prefix(word)?;
    }
    is_word_edge(phrase.chars().next_back()?, remainder.chars()).then_some(remainder)
}

impl PhraseTable {
    /// Adds a phrase whose words have single spaces between them. Of two equal phrases, the first is used.
    pub fn insert(&mut self, from: &str, to: String) {
        let Some(first) = from.chars().next() else { return };
        let phrases = self.0.entry(first).or_default();
        let position = phrases.partition_point(|(other, _)| other.len() >= from.len());
        phrases.insert(position, (from.into(), to));
    }

    /// Returns the replacement of the longest phrase at byte `at` of `text`, and the text after that phrase.
    fn match_at<'a>(&self, text: &'a str, at: usize, first: char) -> Option<(&str, &'a str)> {
        let (before, after) = text.split_at(at);
        if !is_word_edge(first, before.chars().rev()) {
            return None;
        }
        let mut phrases = self.0.get(&first)?.iter();
        phrases.find_map(|(from, to)| Some((&to[..], strip_phrase(after, from)?)))
    }

    pub fn replace_in<'a>(&self, text: Cow<'a, str>) -> Cow<'a, str> {
        if self.0.is_empty() {
            return text;
        }
        let mut replaced = String::with_capacity(text.len());
        let mut unread = &text[..];
        while let Some(c) = unread.chars().next() {
            match self.match_at(&text, text.len() - unread.len(), c) {
                // A word that is removed takes the white space on one side with it.
                Some(("", after)) if replaced.is_empty() => unread = after.trim_start(),
                Some(("", after)) => {
                    if after.chars().next().is_none_or(char::is_whitespace) {
                        replaced.truncate(replaced.trim_end().len());
                    }
                    unread = after;
                }
                Some((to, after)) => {
                    replaced += to;
                    unread = after;
                }
                None => {
                    replaced.push(c);
                    unread = &unread[c.len_utf8()..];
                }
            }
        }
        replaced.into()
    }
}
