//! Prepares the training pairs.

use dvhmm::Pair;

use super::report::Report;
use super::segment_pairs::{SegmentPair, cut};
use crate::error::Error;
use crate::model::Background;
use crate::settings::PairSettings;
use crate::text::{hash_folded, words};

/// Aligns and cuts the pairs, and takes a sample if they are too many.
pub(super) fn segment_pairs_of(
    given: impl IntoIterator<Item: Pair<Text = str>>,
    settings: &PairSettings,
    report: &mut Report,
) -> Result<Vec<SegmentPair>, Error> {
    let mut pairs = Vec::new();
    for (index, pair) in given.into_iter().enumerate() {
        let (truth, observed, weight) = pair.parts();
        report.pairs += 1;
        dvhmm::transducer_em::engine::check_amount("the weight of a pair", weight)?;
        if weight == 0.0 || truth.trim().is_empty() || observed.trim().is_empty() {
            report.skipped.push(index);
        } else {
            pairs.extend(cut(truth, observed, weight, settings));
        }
    }
    report.truth_characters = pairs.iter().map(|pair| pair.truth.chars().count()).sum();

    // Consecutive segments are kept together, so that most of them keep their context.
    let runs = pairs.len().div_ceil(settings.sampled_together);
    let kept_runs = runs.min(settings.max_segments / settings.sampled_together);
    let mut run_numbers = (0..).map(|index| index / settings.sampled_together);
    pairs.retain(|_| run_numbers.next().is_some_and(|run| run * kept_runs % runs < kept_runs));
    report.truth_characters_used = pairs.iter().map(|pair| pair.truth.chars().count()).sum();
    Ok(pairs)
}

/// Checks that `pairs` are enough to learn from.
pub(super) fn check_size(pairs: &[SegmentPair], settings: &PairSettings) -> Result<(), Error> {
    let aligned = || pairs.iter().filter(|pair| !pair.is_misaligned);
    let characters = aligned().map(|pair| pair.truth.trim_end_matches('\n').chars().count()).sum();
    let errors = aligned().map(|pair| pair.errors).sum();
    if characters < settings.min_characters || errors < settings.min_errors {
        return Err(Error::TooLittleData {
            characters,
            errors,
            min_characters: settings.min_characters,
            min_errors: settings.min_errors,
        });
    }
    Ok(())
}

/// Returns `true` if the observed texts of `pairs` look more like the clean text than their truths do.
pub(super) fn seem_swapped(
    pairs: &[SegmentPair],
    background: &Background,
    settings: &PairSettings,
) -> bool {
    let unknown_words = |text: &str| {
        let symbols = Vec::from_iter(text.chars());
        words(&symbols).filter(|word| background.words.unigrams.get(hash_folded(word)) == 0).count()
    };
    let (mut in_truth, mut in_observed, mut errors) = (0, 0, 0);
    for pair in pairs.iter().filter(|pair| pair.errors > 0 && !pair.is_misaligned) {
        in_truth += unknown_words(&pair.truth);
        in_observed += unknown_words(&pair.observed);
        errors += pair.errors;
    }
    let min_excess = settings
        .min_swapped_excess
        .max((settings.min_swapped_excess_per_error * errors as f64) as usize);
    background.characters.len() >= settings.min_ngrams_to_judge_sides
        && in_truth >= in_observed + min_excess
}
