//! Trains a corrector with given settings on one split, and measures it.

use anyhow::Result;
use noisy_correct::settings::Settings;

use super::heuristics::Training;
use crate::experiment::running_text::{
    Dataset, correct_all, errors_removed, outcomes, with_early_modern_spelling, words_changed,
};

/// The headings of the figures that [`run`] returns, which are all percentages.
pub const FIGURES: [&str; 4] = [
    "Character errors removed",
    "Word errors removed",
    "Changes that do not help",
    "Correct words changed",
];

pub type Figures = [f64; FIGURES.len()];

pub fn run(split: &Dataset, training: Training, settings: &Settings) -> Result<Figures> {
    let (truths, observed) = split.sides();
    let learn_from = |noisy: &[&str]| {
        split.noisy_trainer(noisy).settings(settings.clone()).train_without_pairs()
    };
    let (corrector, harm) = match training {
        Training::WithPairs => {
            let (corrector, _) = split.trainer().settings(settings.clone()).train(&split.train)?;
            let harm = words_changed(&corrector, &truths);
            (corrector, harm)
        }
        // Several of these heuristics exist to protect a spelling that the clean text does not have.
        Training::WithNoTruth => {
            let respelled = Vec::from_iter(truths.iter().copied().map(with_early_modern_spelling));
            let respelled = Vec::from_iter(respelled.iter().map(String::as_str));
            (learn_from(&observed)?.0, words_changed(&learn_from(&respelled)?.0, &respelled))
        }
    };
    let (corrected, changes) = correct_all(&corrector, &observed);
    let [characters, words] = errors_removed(&truths, &observed, &corrected);
    let outcomes = outcomes(&truths, &observed, &changes);
    let unhelpful = outcomes.iter().filter(|(_, helps)| !helps).count();
    Ok([characters, words, 100.0 * unhelpful as f64 / outcomes.len().max(1) as f64, harm])
}
