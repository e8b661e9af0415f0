//! Prepares the training pairs.

use dvhmm::Pair;

use super::pieces::{Piece, cut};
use super::report::Report;
use crate::error::Error;
use crate::model::Background;
use crate::text::{hash_folded, words};

/// The least truth and the fewest errors that training accepts.
const MIN_CHARACTERS: usize = 500;
const MIN_ERRORS: usize = 10;

/// The most pieces of the pairs that are learned from, which is about 5 million characters.
const MAX_PIECES: usize = 100_000;

/// Beyond that, an even sample is taken, in runs of this many pieces.
const SAMPLED_RUN_LEN: usize = 100;

/// Aligns and cuts the pairs, and takes a sample if they are too many.
pub(super) fn pieces_of(
    pairs: impl IntoIterator<Item: Pair<Text = str>>,
    report: &mut Report,
) -> Result<Vec<Piece>, Error> {
    let mut pieces = Vec::new();
    for (index, pair) in pairs.into_iter().enumerate() {
        let (truth, observed, weight) = pair.parts();
        report.pairs += 1;
        dvhmm::transducer_em::engine::check_amount("the weight of a pair", weight)?;
        if weight == 0.0 || truth.trim().is_empty() || observed.trim().is_empty() {
            report.skipped.push(index);
        } else {
            pieces.extend(cut(truth, observed, weight));
        }
    }
    report.truth_characters = pieces.iter().map(|piece| piece.truth.chars().count()).sum();

    // Whole runs of pieces are kept, so that most of them keep their context.
    let runs = pieces.len().div_ceil(SAMPLED_RUN_LEN);
    let kept_runs = runs.min(MAX_PIECES / SAMPLED_RUN_LEN);
    let mut runs_of_pieces = (0..).map(|index| index / SAMPLED_RUN_LEN);
    pieces.retain(|_| runs_of_pieces.next().is_some_and(|run| run * kept_runs % runs < kept_runs));
    report.truth_characters_used = pieces.iter().map(|piece| piece.truth.chars().count()).sum();
    Ok(pieces)
}

/// Checks that `pieces` are enough to learn from.
pub(super) fn check_size(pieces: &[Piece]) -> Result<(), Error> {
    let aligned = || pieces.iter().filter(|piece| !piece.is_misaligned);
    let characters =
        aligned().map(|piece| piece.truth.trim_end_matches('\n').chars().count()).sum();
    let errors = aligned().map(|piece| piece.errors).sum();
    if characters < MIN_CHARACTERS || errors < MIN_ERRORS {
        return Err(Error::TooLittleData {
            characters,
            errors,
            min_characters: MIN_CHARACTERS,
            min_errors: MIN_ERRORS,
        });
    }
    Ok(())
}

/// Returns `true` if the observed texts of `pieces` look more like the clean text than their truths do.
pub(super) fn seem_swapped(pieces: &[Piece], background: &Background) -> bool {
    /// The least excess of unknown words on the truth side: in all, and for each character error.
    const MIN_EXCESS: usize = 10;
    const MIN_EXCESS_PER_ERROR: f64 = 0.05;
    /// With a smaller language model, nearly every word is unknown, and merged words would count for fewer.
    const MIN_NGRAMS_TO_JUDGE: usize = 10_000;
    let unknown_words = |text: &str| {
        let symbols = Vec::from_iter(text.chars());
        words(&symbols).filter(|word| background.words.unigrams.get(hash_folded(word)) == 0).count()
    };
    let (mut in_truth, mut in_observed, mut errors) = (0, 0, 0);
    for piece in pieces.iter().filter(|piece| piece.errors > 0 && !piece.is_misaligned) {
        in_truth += unknown_words(&piece.truth);
        in_observed += unknown_words(&piece.observed);
        errors += piece.errors;
    }
    let min_excess = MIN_EXCESS.max((MIN_EXCESS_PER_ERROR * errors as f64) as usize);
    background.characters.len() >= MIN_NGRAMS_TO_JUDGE && in_truth >= in_observed + min_excess
}
