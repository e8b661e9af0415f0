//! Turns the features of a line into a number of errors.
//!
//! **Method.** The estimate is a weighted sum of the features. The weights are fitted to held-out pairs by
//! weighted least squares, with a ridge penalty towards their defaults, by coordinate descent.
//!
//! **Invariant.** No weight falls below a share of its default. So junk is rated as bad even if the pairs
//! had none.

use super::baseline::Baseline;
use super::features::{FEATURES, Features};
use crate::settings::{QualitySettings, RegressionSettings};

/// A text whose number of errors is known.
pub(crate) struct Example {
    pub features: Features,
    pub errors: usize,
}

#[derive(Clone, PartialEq)]
pub(crate) struct Regression {
    pub baseline: Baseline,
    pub weights: [f32; FEATURES],
}

fn weighted_sum(weights: &[f32; FEATURES], features: &Features) -> f32 {
    weights.iter().zip(features.values).map(|(weight, feature)| weight * feature).sum()
}

impl Regression {
    /// Fits the weights to `examples`, whose features were computed against `baseline`.
    pub fn fit(baseline: Baseline, examples: &[Example], settings: &RegressionSettings) -> Self {
        // The variance of a count of errors grows with its mean.
        let precision = |example: &Example| {
            1.0 / (1.0 + weighted_sum(&settings.default_weights, &example.features))
        };
        let mut weights = settings.default_weights;
        for feature in (0..FEATURES).cycle().take(settings.iterations * FEATURES) {
            let (mut gradient, mut curvature) = (0.0, 0.0);
            for example in examples {
                let value = example.features.values[feature];
                let residual = example.errors as f32 - weighted_sum(&weights, &example.features);
                gradient += precision(example) * value * residual;
                curvature += precision(example) * value * value;
            }
            let default = settings.default_weights[feature];
            let ridge = settings.prior_examples * curvature / examples.len().max(1) as f32
                + default.powi(-2);
            let step = (gradient + ridge * (default - weights[feature])) / (curvature + ridge);
            weights[feature] = (weights[feature] + step)
                .clamp(settings.min_weight_factor * default, settings.max_weight_factor * default);
        }
        Self { baseline, weights }
    }

    /// Returns the estimated number of errors in a line, which is at most its number of characters.
    pub fn errors(&self, features: &Features, settings: &QualitySettings) -> f64 {
        let errors = weighted_sum(&self.weights, features)
            .max(settings.foreign_error_rate * features.foreign);
        f64::from(errors).min(features.characters as f64)
    }

    #[cfg(feature = "serde")]
    pub fn is_valid(&self) -> bool {
        self.baseline.is_valid() && self.weights.iter().all(|weight| (0.0..=1e3).contains(weight))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn many_examples_decide_a_weight_and_an_absent_feature_keeps_its_default() {
        let example = |count: usize| {
            let mut features = Features { characters: 300, ..Features::default() };
            features.values[0] = (count % 10) as f32;
            Example { features, errors: 3 * (count % 10) }
        };
        let settings = &RegressionSettings::default();
        let baseline = Baseline::new(0.0, std::iter::empty(), settings);
        let weights =
            Regression::fit(baseline, &Vec::from_iter((0..1000).map(example)), settings).weights;
        assert!((weights[0] - 3.0).abs() < 0.05, "{weights:?}");
        assert_eq!(weights[1..], settings.default_weights[1..]);
        assert_eq!(Regression::fit(baseline, &[], settings).weights, settings.default_weights);
    }
}
