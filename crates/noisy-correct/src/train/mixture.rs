//! Collects the held-out predictions to which the language model's interpolation weights are fitted.

use crate::language::{Context, Mixture, Prediction};
use crate::passes::cache_model;
use crate::settings::Settings;

/// Returns what the components of `language` and a cache model predict for the symbols of some of `segments`.
pub(super) fn predictions(
    language: Mixture,
    segments: &[Vec<char>],
    settings: &Settings,
) -> Vec<Prediction> {
    let cache_settings = &settings.correction.cache;
    let mut predictions = Vec::new();
    for fold in 0..settings.training.language.weight_folds {
        let cache = cache_model(segments, fold, cache_settings);
        let language = language.with_cache(&cache);
        for segment in segments.iter().skip(fold).step_by(cache_settings.folds) {
            let mut context = Context::default();
            predictions
                .extend(segment.iter().map(|&symbol| language.predict(&mut context, symbol)));
        }
    }
    predictions
}
