//! Turns the features of a line into a number of errors.
//!
//! **Method.** The estimate is a weighted sum of the features. The weights are fitted to held-out pairs by
//! weighted least squares, with a ridge penalty towards their defaults, by coordinate descent.
//!
//! **Invariant.** No weight falls below a share of its default. So junk is rated as bad even if the pairs
//! had none.

use super::baseline::Baseline;
use super::features::{FEATURES, Features};

/// The weights of a corrector that has no pairs, in the order of the [features](super::features).
/// They were chosen on the training parts of three
/// collections of real OCR.
const DEFAULT_WEIGHTS: [f32; FEATURES] = [1.35, 1.5, 0.6, 0.2, 0.01, 0.38];

/// The least share of its default that a weight keeps.
const MIN_SHARE_OF_DEFAULT: f32 = 0.3;

/// The defaults count for as much as this many examples.
const PRIOR_EXAMPLES: f32 = 10.0;

/// The error rate that text in another language is given, so that it is ranked among the worst.
const FOREIGN_ERROR_RATE: f32 = 0.5;

const ITERATIONS: usize = 200;

/// A passage whose number of errors is known.
pub(crate) struct Example {
    pub features: Features,
    pub errors: usize,
}

#[derive(Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Regression {
    pub baseline: Baseline,
    pub weights: [f32; FEATURES],
}

fn weighted_sum(weights: &[f32; FEATURES], features: &Features) -> f32 {
    weights.iter().zip(features.values).map(|(weight, feature)| weight * feature).sum()
}

impl Regression {
    /// Fits the weights to `examples`, whose features were computed against `baseline`.
    pub fn fit(baseline: Baseline, examples: &[Example]) -> Self {
        // The variance of a count of errors grows with its mean.
        let precision =
            |example: &Example| 1.0 / (1.0 + weighted_sum(&DEFAULT_WEIGHTS, &example.features));
        let mut weights = DEFAULT_WEIGHTS;
        for feature in (0..FEATURES).cycle().take(ITERATIONS * FEATURES) {
            let (mut gradient, mut curvature) = (0.0, 0.0);
            for example in examples {
                let value = example.features.values[feature];
                let residual = example.errors as f32 - weighted_sum(&weights, &example.features);
                gradient += precision(example) * value * residual;
                curvature += precision(example) * value * value;
            }
            let default = DEFAULT_WEIGHTS[feature];
            let ridge =
                PRIOR_EXAMPLES * curvature / examples.len().max(1) as f32 + default.powi(-2);
            let step = (gradient + ridge * (default - weights[feature])) / (curvature + ridge);
            weights[feature] =
                (weights[feature] + step).clamp(MIN_SHARE_OF_DEFAULT * default, 100.0 * default);
        }
        Self { baseline, weights }
    }

    /// Returns the estimated number of errors in a line, which is at most its number of characters.
    pub fn errors(&self, features: &Features) -> f64 {
        let errors =
            weighted_sum(&self.weights, features).max(FOREIGN_ERROR_RATE * features.foreign);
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
        let baseline = Baseline::new(0.0, std::iter::empty());
        let weights = Regression::fit(baseline, &Vec::from_iter((0..1000).map(example))).weights;
        assert!((weights[0] - 3.0).abs() < 0.05, "{weights:?}");
        assert_eq!(weights[1..], DEFAULT_WEIGHTS[1..]);
        assert_eq!(Regression::fit(baseline, &[]).weights, DEFAULT_WEIGHTS);
    }
}
