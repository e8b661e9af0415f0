//! Chooses a corrector's default threshold from its held-out changes.

use crate::settings::ThresholdSettings;

/// The highest threshold that is tried, in percent.
const MAX_PERCENT: usize = 99;

/// The changes that were proposed in cross-validation.
#[derive(Default)]
pub(super) struct HeldOutChanges {
    /// The confidence of each change to the observed text, and the number of errors that it removes.
    pub on_observed: Vec<(f32, i32)>,
    /// The confidence of each change that was proposed when the input was the truth.
    pub on_truth: Vec<f32>,
    /// The number of words in the truth.
    pub words: usize,
}

/// Returns the default threshold.
///
/// A threshold is safe if it changes few enough words of the truth. Of the safe ones, those count as equally
/// good that remove nearly as many errors as the best. The lowest of them that reaches the preferred threshold
/// is chosen, or else the highest. If there is none, the result is the highest threshold of all.
pub(super) fn choose(changes: &HeldOutChanges, settings: &ThresholdSettings) -> f64 {
    let changes_to_truth = |threshold: f64| {
        changes.on_truth.iter().filter(|&&confidence| f64::from(confidence) > threshold).count()
    };
    let gain = |threshold: f64| -> f64 {
        let made = changes.on_observed.iter().filter(|change| f64::from(change.0) > threshold);
        made.map(|&(_, gain)| f64::from(gain)).sum()
    };
    // One change is always allowed, so that a tiny corpus does not force the highest threshold.
    let max_changes = (settings.max_changes_to_truth * changes.words as f64).max(1.0) as usize;
    let thresholds = (settings.min_percent..=MAX_PERCENT).map(|percent| percent as f64 / 100.0);
    let safe =
        Vec::from_iter(thresholds.filter(|&threshold| changes_to_truth(threshold) <= max_changes));
    let best_gain = safe.iter().map(|&threshold| gain(threshold)).fold(0.0, f64::max);
    let mut near_best =
        safe.into_iter().filter(|&threshold| gain(threshold) >= settings.near_best * best_gain);
    (near_best.clone().find(|&threshold| threshold >= settings.preferred))
        .or_else(|| near_best.next_back())
        .unwrap_or(MAX_PERCENT as f64 / 100.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn threshold(on_observed: &[(f32, i32)], on_truth: &[f32]) -> f64 {
        let changes = HeldOutChanges {
            on_observed: on_observed.into(),
            on_truth: on_truth.into(),
            words: 1000,
        };
        choose(&changes, &ThresholdSettings::default())
    }

    #[test]
    fn one_half_is_kept_unless_another_threshold_is_clearly_better_or_it_is_unsafe() {
        assert_eq!(threshold(&[(0.9, 1000), (0.455, 4)], &[0.9, 0.9]), 0.5);
        assert_eq!(threshold(&[(0.9, 1000), (0.455, 6)], &[]), 0.45);
        assert_eq!(threshold(&[(0.9, 1000), (0.655, -6)], &[]), 0.66);
        assert_eq!(threshold(&[(0.9, 1000)], &[0.9, 0.9, 0.725]), 0.73);
        assert_eq!(threshold(&[(0.9, 1000)], &[1.0; 3]), 0.99);
    }
}
