//! Character and word error rates, and the Levenshtein edit scripts from which they are counted.

use std::ops::Range;

use edit_core::{EditKind, Levenshtein, Metric, Script, Unit};
use foldhash::HashMap;

use super::counts::{Agreement, ErrorRate, Scores};
use crate::text::{Words, is_punctuation};

/// Two normalised texts with their minimum-cost edit scripts, which are exact for texts of any
/// size. [`Evaluator::compare`](crate::Evaluator::compare) creates it.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Comparison {
    /// The truth after normalisation.
    pub truth: String,
    /// The observed text after normalisation.
    pub observed: String,
    /// The edit script by characters. Its ranges are bytes of `truth` and `observed`.
    pub characters: Script,
    /// The edit script by words. Its ranges are bytes of `truth` and `observed`.
    pub words: Script,
    /// The error rates and the character counts. The counts for sentences and tokens are 0.
    pub scores: Scores,
}

/// Counts the errors of a unit-cost script, and the lengths of its two sides.
fn error_rate(script: &Script) -> ErrorRate {
    let count_except = |kind| script.edits().iter().filter(|edit| edit.kind != kind).count();
    ErrorRate {
        truth: count_except(EditKind::Insert),
        observed: count_except(EditKind::Delete),
        errors: script.errors().count(),
    }
}

/// Converts a range of word indices into a byte range. `words` holds the byte range of each word. An
/// empty range is placed at the end of the preceding word.
fn byte_range(words: &[Range<usize>], indices: &Range<usize>) -> Range<usize> {
    let end = indices.end.checked_sub(1).map_or(0, |last| words[last].end);
    let start = if indices.is_empty() { end } else { words[indices.start].start };
    start..end
}

const ALWAYS_ALIGNABLE: &str = "unit costs allow an edit script between any two strings";

/// Returns the edit script by words, with ranges in bytes, and the number of word errors if order is
/// ignored.
fn compare_words(truth: &str, observed: &str, rule: Words) -> (Script, usize) {
    let truth_words = rule.split(truth);
    let observed_words = rule.split(observed);
    let mut word_ids = HashMap::default();
    // For each distinct word, its count in the truth minus its count in the observed text.
    let mut count_differences: Vec<isize> = Vec::new();
    let sides = [(truth, &truth_words, 1), (observed, &observed_words, -1)];
    let [truth_ids, observed_ids] = sides.map(|(text, words, sign)| {
        let intern = |word: &Range<usize>| {
            let id = *word_ids.entry(&text[word.clone()]).or_insert(count_differences.len());
            count_differences.resize(word_ids.len(), 0);
            count_differences[id] += sign;
            id as u32
        };
        words.iter().map(intern).collect::<Vec<_>>()
    });
    let mut script = Metric::<str>::kernel(&Levenshtein)
        .align(&truth_ids, &observed_ids)
        .expect(ALWAYS_ALIGNABLE);
    for edit in script.edits_mut() {
        edit.truth = byte_range(&truth_words, &edit.truth);
        edit.observed = byte_range(&observed_words, &edit.observed);
    }
    let missing: usize = count_differences.iter().map(|&count| count.max(0) as usize).sum();
    let extra = missing + observed_ids.len() - truth_ids.len();
    (script, missing.max(extra))
}

impl Comparison {
    /// Aligns two texts that have already been normalised.
    pub(crate) fn new(truth: String, observed: String, unit: Unit, word_rule: Words) -> Self {
        // Splitting into code points is faster than into graphemes, and in ASCII the two differ
        // only at a carriage return followed by a line feed.
        let graphemes_are_chars =
            [&truth, &observed].iter().all(|text| text.is_ascii() && !text.contains('\r'));
        let unit = if graphemes_are_chars && unit == Unit::Grapheme { Unit::Char } else { unit };
        let characters = Levenshtein.by(unit).align(&truth, &observed).expect(ALWAYS_ALIGNABLE);
        let (words, unordered_errors) = compare_words(&truth, &observed, word_rule);

        // Counts the characters of one class on each side, and how many of them the script matches.
        let agreement = |is_in_class: fn(char) -> bool| {
            let mut agreement = Agreement::default();
            for edit in characters.edits() {
                let in_truth = truth[edit.truth.clone()].starts_with(is_in_class);
                let in_observed = observed[edit.observed.clone()].starts_with(is_in_class);
                agreement += Agreement {
                    truth: in_truth.into(),
                    observed: in_observed.into(),
                    correct: (in_truth && edit.kind == EditKind::Match).into(),
                };
            }
            agreement
        };
        let scores = Scores {
            characters: error_rate(&characters),
            words: error_rate(&words),
            unordered_words: ErrorRate { errors: unordered_errors, ..error_rate(&words) },
            symbols: agreement(|_| true),
            punctuation: agreement(is_punctuation),
            white_space: agreement(char::is_whitespace),
            ..Scores::default()
        };
        Self { truth, observed, characters, words, scores }
    }
}
