//! Character and word error rates, and the Levenshtein edit scripts from which they are counted.

use edit_core::{Script, Unit};

use super::characters::{align_characters, character_scores};
use super::counts::Scores;
use super::script_counts::{Surplus, count_edits};
use super::words::align_words;
use crate::text::{Normalization, Words};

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

/// Returns a function that maps ascending byte offsets in `text` to those in `text` without its white space.
fn offsets_without_white_space(text: &str) -> impl FnMut(usize) -> usize {
    let mut previous = 0;
    let mut removed = 0;
    move |offset| {
        removed += text[previous..offset].matches(char::is_whitespace).map(str::len).sum::<usize>();
        previous = offset;
        offset - removed
    }
}

impl Comparison {
    /// Normalises and aligns a truth and an observed text.
    pub(crate) fn new(
        texts: [&str; 2],
        normalization: &Normalization,
        unit: Unit,
        word_rule: Words,
    ) -> Self {
        let [truth, observed] = texts.map(|text| normalization.apply_for_words(text));
        let mut words = align_words(&truth, &observed, word_rule);
        let word_rate = count_edits(&words);
        let unordered_words = Surplus::of(&words, &truth, &observed).error_rate(&word_rate);
        if normalization.removes_white_space() {
            let mut in_truth = offsets_without_white_space(&truth);
            let mut in_observed = offsets_without_white_space(&observed);
            for edit in words.edits_mut() {
                edit.truth = in_truth(edit.truth.start)..in_truth(edit.truth.end);
                edit.observed = in_observed(edit.observed.start)..in_observed(edit.observed.end);
            }
        }
        let [truth, observed] =
            [truth, observed].map(|text| normalization.finish(text).into_owned());
        let characters = align_characters(&truth, &observed, unit);
        let scores = Scores {
            words: word_rate,
            unordered_words,
            ..character_scores(&characters, &truth, &observed)
        };
        Self { truth, observed, characters, words, scores }
    }
}
