//! The error counts of two texts of any length, without their edit scripts.
//!
//! **Method.** Long texts are cut at anchors by `crate::pieces`, once for words and once for characters.
//! The pieces are aligned in parallel, and their counts are summed.
//!
//! **Complexity.** Linear in the length of the texts, where they correspond.
//!
//! **Invariant.** The scripts of the pieces join into a script of the whole, so the sum of their errors is
//! an upper bound on the distance. The bag distance is a lower bound, and the sum is exact if the two meet.

use edit_core::Unit;
use edit_core::engine::parallel;

use super::characters::{align_characters, character_scores, perfect_character_scores};
use super::counts::{ErrorRate, Scores};
use super::script_counts::{Surplus, count_edits};
use super::words::align_words;
use crate::pieces::{CutRule, cut, is_grapheme_boundary};
use crate::text::{Normalization, Words};

/// Texts of up to this many bytes are aligned whole.
const MAX_WHOLE_LEN: usize = 4 << 20;

/// The counts of this many pieces are held at one time.
const PIECES_PER_BATCH: usize = 64;

/// The error rates of two texts. [`Evaluator::rates`](crate::Evaluator::rates) creates it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Rates {
    /// The error rates and the character counts. The counts for sentences and tokens are 0.
    pub scores: Scores,
    /// `true` if the numbers of errors are not proven to be the minimum, which happens only for texts of over
    /// 4 MiB. They are then rarely above the minimum, unless a long passage is missing or has moved.
    pub upper_bounds: bool,
}

/// The summed counts of the pieces of two texts.
struct Sum<'a> {
    scores: Scores,
    surplus: Surplus<'a>,
    was_cut: bool,
}

/// Cuts long texts where `rule` allows it, and sums what `count` returns for each piece.
fn sum_over_pieces<'a>(
    [truth, observed]: [&'a str; 2],
    rule: CutRule,
    count: impl Fn(&'a str, &'a str) -> (Scores, Surplus<'a>) + Send + Sync,
) -> Sum<'a> {
    if truth.len().max(observed.len()) <= MAX_WHOLE_LEN {
        let (scores, surplus) = count(truth, observed);
        return Sum { scores, surplus, was_cut: false };
    }
    let pieces = cut([truth, observed], rule, rule);
    let mut sum =
        Sum { scores: Scores::default(), surplus: Surplus::default(), was_cut: pieces.len() > 1 };
    for batch in pieces.chunks(PIECES_PER_BATCH) {
        for (scores, surplus) in parallel::map(batch.len(), |at| count(batch[at].0, batch[at].1)) {
            sum.scores += scores;
            sum.surplus += surplus;
        }
    }
    sum
}

impl Rates {
    /// Normalises a truth and an observed text, and counts the errors.
    pub(crate) fn new(
        texts: [&str; 2],
        normalization: &Normalization,
        unit: Unit,
        word_rule: Words,
    ) -> Self {
        let [truth, observed] = texts.map(|text| normalization.apply_for_words(text));
        let is_between_words = |text: &str, at| word_rule.allows_cut(text, at);
        let sum = sum_over_pieces([&truth, &observed], &is_between_words, |truth, observed| {
            let (words, surplus) = if truth == observed {
                let length = word_rule.count(truth);
                let words = ErrorRate { truth: length, observed: length, ..ErrorRate::default() };
                (words, Surplus::default())
            } else {
                let script = align_words(truth, observed, word_rule);
                (count_edits(&script), Surplus::of(&script, truth, observed))
            };
            (Scores { words, ..Scores::default() }, surplus)
        });
        let words = sum.scores.words;
        let unordered_words = sum.surplus.error_rate(&words);
        let words_are_exact = !sum.was_cut || words.errors == unordered_words.errors;

        let [truth, observed] = [truth, observed].map(|text| normalization.finish(text));
        let sum = sum_over_pieces([&truth, &observed], &is_grapheme_boundary, |truth, observed| {
            if truth == observed {
                return (perfect_character_scores(truth, unit), Surplus::default());
            }
            let script = align_characters(truth, observed, unit);
            (character_scores(&script, truth, observed), Surplus::of(&script, truth, observed))
        });
        let characters = sum.scores.characters;
        let characters_are_exact =
            !sum.was_cut || characters.errors == sum.surplus.error_rate(&characters).errors;
        Self {
            scores: Scores { words, unordered_words, ..sum.scores },
            upper_bounds: !(words_are_exact && characters_are_exact),
        }
    }
}
