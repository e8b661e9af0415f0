//! Makes the examples to which the estimate of quality is fitted.

use super::segment_pairs::SegmentPair;
use crate::model::Models;
use crate::quality::{Baseline, Example, line_features};
use crate::settings::RegressionSettings;

/// Returns examples that are made of `pairs`, which `models` have not seen. Text that the engine skipped cannot be
/// noticed, so misaligned pairs are left out.
pub(super) fn examples(
    models: Models,
    baseline: Baseline,
    pairs: &[SegmentPair],
    settings: &RegressionSettings,
) -> Vec<Example> {
    let aligned = Vec::from_iter(pairs.iter().filter(|pair| !pair.is_misaligned));
    let groups = || aligned.chunks(settings.segments_in_example);
    let lines = groups().map(|group| {
        String::from_iter(group.iter().map(|pair| pair.observed.replace('\n', " "))) + "\n"
    });
    let features = line_features(models, baseline, &String::from_iter(lines));
    let errors = groups().map(|group| group.iter().map(|pair| pair.errors).sum());
    features
        .into_iter()
        .zip(errors)
        .map(|(features, errors)| Example { features, errors })
        .collect()
}
