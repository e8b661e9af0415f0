//! The Levenshtein distance and edit script of two normalised texts by characters, and their scores.

use edit_core::{EditKind, Levenshtein, Metric, Script, Text, Unit};

use super::counts::{Agreement, ErrorRate, Scores};
use super::script_counts::{ALWAYS_ALIGNABLE, count_edits};
use crate::text::is_punctuation;

/// Returns [`Unit::Char`] for graphemes where the two are the same, because it is faster. In ASCII they
/// differ only at a carriage return followed by a line feed.
fn fastest_unit(texts: [&str; 2], unit: Unit) -> Unit {
    let graphemes_are_chars = texts.iter().all(|text| text.is_ascii() && !text.contains('\r'));
    if graphemes_are_chars && unit == Unit::Grapheme { Unit::Char } else { unit }
}

/// Returns a minimum-cost edit script, with ranges in bytes.
pub(super) fn align_characters(truth: &str, observed: &str, unit: Unit) -> Script {
    let unit = fastest_unit([truth, observed], unit);
    Levenshtein.by(unit).align(truth, observed).expect(ALWAYS_ALIGNABLE)
}

/// Returns the number of errors and the number of characters in the truth.
pub(crate) fn character_distance(truth: &str, observed: &str, unit: Unit) -> (usize, usize) {
    match fastest_unit([truth, observed], unit) {
        Unit::Char => (edit_core::levenshtein(truth, observed), truth.chars().count()),
        unit => {
            let distance = Levenshtein.by(unit).distance(truth, observed).expect(ALWAYS_ALIGNABLE);
            (distance as usize, truth.spans(unit).count())
        }
    }
}

/// The numbers of punctuation marks and of white-space characters.
#[derive(Default)]
struct ClassCounts {
    punctuation: usize,
    white_space: usize,
}

impl ClassCounts {
    #[inline]
    fn add(&mut self, character: &str) {
        if let Some(c) = character.chars().next().filter(|c| !c.is_ascii_alphanumeric()) {
            self.white_space += usize::from(c.is_whitespace());
            self.punctuation += usize::from(c != ' ' && is_punctuation(c));
        }
    }
}

/// Assembles the scores from the classes of the matched characters, and of the others on each side.
fn scores(characters: ErrorRate, [matched, truth, observed]: [ClassCounts; 3]) -> Scores {
    let agreement = |class: fn(&ClassCounts) -> usize| Agreement {
        truth: class(&matched) + class(&truth),
        observed: class(&matched) + class(&observed),
        correct: class(&matched),
    };
    let correct = characters.truth - characters.substitutions - characters.deletions;
    Scores {
        characters,
        symbols: Agreement { truth: characters.truth, observed: characters.observed, correct },
        punctuation: agreement(|counts| counts.punctuation),
        white_space: agreement(|counts| counts.white_space),
        ..Scores::default()
    }
}

/// Returns the scores that are counted from the edit script by characters. The others are 0.
pub(super) fn character_scores(script: &Script, truth: &str, observed: &str) -> Scores {
    let [mut matched, mut in_truth, mut in_observed]: [ClassCounts; 3] = Default::default();
    for edit in script.edits() {
        if edit.kind == EditKind::Match {
            matched.add(&truth[edit.truth.clone()]);
        } else {
            in_truth.add(&truth[edit.truth.clone()]);
            in_observed.add(&observed[edit.observed.clone()]);
        }
    }
    scores(count_edits(script), [matched, in_truth, in_observed])
}

/// Returns the [`character_scores`] of `text` against itself, which need no script.
pub(super) fn perfect_character_scores(text: &str, unit: Unit) -> Scores {
    let mut matched = ClassCounts::default();
    let mut length = 0;
    for span in text.spans(fastest_unit([text, ""], unit)) {
        matched.add(&text[span]);
        length += 1;
    }
    let characters = ErrorRate { truth: length, observed: length, ..ErrorRate::default() };
    scores(characters, [matched, ClassCounts::default(), ClassCounts::default()])
}
