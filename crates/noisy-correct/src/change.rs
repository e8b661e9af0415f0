//! A change to a text, and how one is made from the decoder's readings.

use std::ops::Range;

use edit_core::engine::characters::is_word_character;

use crate::channel::EditTable;
use crate::decode::Reading;
use crate::rerank::{Candidates, Decision};
use crate::text::Symbols;

/// The replacement of a word, or of a few adjacent words.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Change {
    /// The number of the line in which the change starts, counted from 1.
    pub line: usize,
    /// The bytes of the observed text that are replaced.
    #[cfg_attr(feature = "serde", serde(flatten))]
    pub range: Range<usize>,
    /// The text in `range`. It has a line break only if a word is hyphenated there.
    pub observed: String,
    /// The text that replaces it, with the same line breaks.
    pub corrected: String,
    /// The estimated probability that the change reduces the number of character errors.
    pub confidence: f64,
    /// Other replacements for the same text, the likeliest first.
    pub alternatives: Vec<Alternative>,
}

/// A replacement that was not chosen.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Alternative {
    /// The text that would replace [`Change::observed`].
    pub text: String,
    /// The estimated probability that this is the closest to the truth of all the replacements.
    pub confidence: f64,
}

/// Rounds to four decimals, which is more than an estimate is worth.
pub(crate) fn rounded(confidence: f32) -> f64 {
    (f64::from(confidence) * 1e4).round() / 1e4
}

/// A block of text, with what is needed to write its changes.
pub(crate) struct Source<'a> {
    pub text: &'a str,
    pub symbols: &'a Symbols,
    pub edits: &'a EditTable,
    pub min_alternative_confidence: f32,
}

impl Source<'_> {
    /// Returns the source of the symbols in `range`, with the errors of `reading` undone.
    fn render(&self, range: &Range<usize>, reading: &Reading) -> String {
        let source = |range: Range<usize>| &self.text[self.symbols.source_range(range)];
        let mut rendered = String::new();
        let mut copied = range.start;
        for &(at, id) in &reading.edits {
            let edit = self.edits.get(id);
            rendered.push_str(source(copied..at));
            rendered.extend(edit.truth.iter());
            copied = at + edit.observed.len();
        }
        rendered + source(copied..range.end)
    }

    /// Returns the change that `decision` makes. Its `line` is left at 0.
    pub fn change(
        &self,
        candidates: &Candidates,
        probabilities: &[f32],
        decision: Decision,
    ) -> Change {
        let bytes = self.symbols.source_range(candidates.range.clone());
        let observed = &self.text[bytes.clone()];
        let render = |index: usize| self.render(&candidates.range, &candidates.readings[index]);
        let corrected = render(decision.reading);
        let (prefix, suffix) = unchanged_ends(observed, &corrected);
        let trim = |text: &str| Some(text.strip_prefix(prefix)?.strip_suffix(suffix)?.to_owned());
        let mut alternatives = Vec::from_iter(probabilities[1..].iter().enumerate().filter_map(
            |(index, &probability)| {
                let is_listed =
                    index != decision.reading && probability >= self.min_alternative_confidence;
                let text = trim(&is_listed.then(|| render(index))?)?;
                Some(Alternative { text, confidence: rounded(probability) })
            },
        ));
        alternatives.sort_by(|a, b| b.confidence.total_cmp(&a.confidence));
        let inner = |text: &str| text[prefix.len()..text.len() - suffix.len()].to_owned();
        Change {
            line: 0,
            range: bytes.start + prefix.len()..bytes.end - suffix.len(),
            observed: inner(observed),
            corrected: inner(&corrected),
            confidence: rounded(decision.confidence),
            alternatives,
        }
    }
}

/// Returns a prefix and a suffix that `observed` and `corrected` share. They are the longest that cut no
/// word, not even a hyphenated one, and that leave part of a word in between if there is any.
fn unchanged_ends<'a>(observed: &'a str, corrected: &str) -> (&'a str, &'a str) {
    let may_cut = |before: &str, after: &str| {
        let is_hyphen = edit_core::engine::hyphenation::is_hyphen;
        let in_word = |c: char| is_word_character(c) || is_hyphen(c);
        let divides_word = before.ends_with(in_word) && after.starts_with(in_word);
        let is_in_space =
            before.ends_with(char::is_whitespace) && after.starts_with(char::is_whitespace);
        let follows_hyphen = before.trim_end().ends_with(is_hyphen) && !after.is_empty();
        !(divides_word || is_in_space || follows_hyphen)
    };
    let is_enough = |rest: &str| rest.contains(is_word_character) && rest.trim() == rest;
    let both = |test: &dyn Fn(&str) -> bool| test(observed) && test(corrected);
    let boundaries = || observed.char_indices().map(|(at, _)| at);
    let prefix_len = boundaries()
        .take_while(|&len| corrected.starts_with(&observed[..len]))
        .filter(|&len| both(&|text| may_cut(&text[..len], &text[len..]) && is_enough(&text[len..])))
        .last()
        .unwrap_or(0);
    let suffix =
        boundaries().filter(|&at| at > prefix_len).map(|at| &observed[at..]).find(|suffix| {
            both(&|text| {
                text[prefix_len..]
                    .strip_suffix(suffix)
                    .is_some_and(|inner| may_cut(inner, suffix) && is_enough(inner))
            })
        });
    (&observed[..prefix_len], suffix.unwrap_or(""))
}

/// Returns `text` with `changes` made. Their offsets are those of a text in which `text` starts at `offset`.
pub(crate) fn apply(text: &str, offset: usize, changes: &[Change]) -> String {
    let mut corrected = String::with_capacity(text.len());
    let mut copied = 0;
    for change in changes {
        corrected.push_str(&text[copied..change.range.start - offset]);
        corrected.push_str(&change.corrected);
        copied = change.range.end - offset;
    }
    corrected + &text[copied..]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_change_is_trimmed_to_whole_words() {
        for (observed, corrected, expected) in [
            ("(tbe,", "(the,", ("(", ",")),
            ("of tbe old", "of the old", ("of ", " old")),
            ("to gether", "together", ("", "")),
            ("a word ,", "a word,", ("a ", "")),
            ("word,", "word.", ("", "")),
            ("mar-\n  kct.", "mar-\n  ket.", ("", ".")),
            ("rnar-\nket", "mar-\nket", ("", "")),
            ("", "的", ("", "")),
        ] {
            assert_eq!(unchanged_ends(observed, corrected), expected, "{observed}");
        }
    }
}
