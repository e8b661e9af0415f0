//! Chooses a region's reading by minimum Bayes risk, with the Levenshtein distance as the loss.
//!
//! The likeliest reading is not always the best to write. If the probable readings agree on one of two
//! edits, making that one alone removes more errors on average.

use edit_core::{Levenshtein, Metric};

use crate::decode::Reading;
use crate::settings::RerankerSettings;

/// The chosen reading of a region.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Decision {
    /// Its index among the readings.
    pub reading: usize,
    /// The probability that it is closer to the truth than the observed text is.
    pub confidence: f32,
}

/// Returns the reading that is expected to remove the most errors. `probabilities` has that of `observed`
/// first, and then one for each reading.
pub(crate) fn decide(
    observed: &[char],
    readings: &[Reading],
    probabilities: &[f32],
    settings: &RerankerSettings,
) -> Option<Decision> {
    if 1.0 - probabilities[0] <= settings.min_proposed_confidence {
        return None;
    }
    let texts = [observed].into_iter().chain(readings.iter().map(|reading| &reading.text[..]));
    let texts = Vec::from_iter(texts.map(String::from_iter));
    let distances_from = |text: &String| {
        Vec::from_iter(
            texts.iter().map(|truth| Levenshtein.distance(truth, text).unwrap_or(0.0) as f32),
        )
    };
    let errors_before = distances_from(&texts[0]);
    let mut best: Option<(f32, Decision)> = None;
    for (reading, text) in texts[1..].iter().enumerate() {
        let (mut expected_gain, mut confidence) = (0.0, 0.0);
        for ((before, after), probability) in
            errors_before.iter().zip(distances_from(text)).zip(probabilities)
        {
            expected_gain += probability * (before - after);
            if after < *before {
                confidence += probability;
            }
        }
        let merit =
            if settings.minimizes_risk { expected_gain } else { probabilities[reading + 1] };
        if best.is_none_or(|(best_merit, _)| merit > best_merit) {
            best = Some((merit, Decision { reading, confidence: confidence.min(1.0) }));
        }
    }
    Some(best?.1).filter(|decision| decision.confidence > settings.min_proposed_confidence)
}
