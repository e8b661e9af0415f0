//! Two texts at one level: the error rates, and the scripts behind them.

use std::ops::Range;

use edit_core::{EditKind, Levenshtein, Metric, Script, Unit};
use foldhash::HashMap;

use crate::text::is_punctuation;
use crate::{Agreement, ErrorRate, Scores, Words};

/// Two normalised texts with their cheapest scripts. Made by
/// [`Evaluator::compare`](crate::Evaluator::compare), and exact at any size.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Comparison {
    /// The truth, as it was compared.
    pub truth: String,
    /// The observed text, likewise.
    pub observed: String,
    /// The script by characters. Its ranges are bytes of those two.
    pub characters: Script,
    /// The script by words, likewise.
    pub words: Script,
    /// The error rates, and the counts of characters. Those of sentences and tokens are 0.
    pub scores: Scores,
}

fn error_rate(script: &Script) -> ErrorRate {
    let lacking = |kind| script.edits().iter().filter(|edit| edit.kind != kind).count();
    ErrorRate {
        truth: lacking(EditKind::Insert),
        observed: lacking(EditKind::Delete),
        errors: script.errors().count(),
    }
}

/// Turns places in a list of words into their bytes.
fn locate<'a>(words: &[Range<usize>], ranges: impl Iterator<Item = &'a mut Range<usize>>) {
    for range in ranges {
        let end = range.end.checked_sub(1).map_or(0, |last| words[last].end);
        *range = if range.start == range.end { end } else { words[range.start].start }..end;
    }
}

impl Comparison {
    pub(crate) fn new(truth: String, observed: String, unit: Unit, words: Words) -> Self {
        const ALWAYS: &str = "any two texts have a script";
        // In ASCII only a carriage return with a line feed is a grapheme of two characters.
        let simple = [&truth, &observed].iter().all(|text| text.is_ascii() && !text.contains('\r'));
        let characters = Levenshtein
            .by(if simple && unit == Unit::Grapheme { Unit::Char } else { unit })
            .align(&truth, &observed)
            .expect(ALWAYS);

        let (places, mut numbers) =
            ([&truth, &observed].map(|text| words.of(text)), HashMap::default());
        let mut surplus: Vec<isize> = Vec::new();
        let [x, y] =
            [(&truth, &places[0], 1), (&observed, &places[1], -1)].map(|(text, places, sign)| {
                let number = |word: &Range<usize>| {
                    let number = *numbers.entry(&text[word.clone()]).or_insert(surplus.len());
                    surplus.resize(numbers.len(), 0);
                    surplus[number] += sign;
                    number as u32
                };
                places.iter().map(number).collect::<Vec<_>>()
            });
        let mut words = Metric::<str>::kernel(&Levenshtein).align(&x, &y).expect(ALWAYS);
        locate(&places[0], words.edits_mut().iter_mut().map(|edit| &mut edit.truth));
        locate(&places[1], words.edits_mut().iter_mut().map(|edit| &mut edit.observed));
        let missing: usize = surplus.iter().map(|&count| count.max(0) as usize).sum();

        let agreement = |counts: fn(char) -> bool| {
            let mut agreement = Agreement::default();
            for edit in characters.edits() {
                let in_truth = truth[edit.truth.clone()].starts_with(counts);
                let correct = in_truth && edit.kind == EditKind::Match;
                let observed = observed[edit.observed.clone()].starts_with(counts).into();
                agreement +=
                    Agreement { truth: in_truth.into(), observed, correct: correct.into() };
            }
            agreement
        };
        let scores = Scores {
            characters: error_rate(&characters),
            words: error_rate(&words),
            unordered_words: ErrorRate {
                errors: missing + y.len().saturating_sub(x.len()),
                ..error_rate(&words)
            },
            symbols: agreement(|_| true),
            punctuation: agreement(is_punctuation),
            white_space: agreement(char::is_whitespace),
            ..Scores::default()
        };
        Self { truth, observed, characters, words, scores }
    }
}
