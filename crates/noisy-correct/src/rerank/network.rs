//! The reranker's model: a perceptron with one hidden layer, which scores each reading.
//!
//! The observed text has the score 0, and a softmax turns the scores of a region into probabilities. The
//! network adds to the decoder's own log-odds, so with all weights 0 it follows Bayes' rule.

use super::features::{FEATURES, Features, LOG_ODDS};
use crate::settings::RerankerSettings;

pub(super) const HIDDEN_UNITS: usize = 32;

/// A value for each hidden unit. Unit 0 is linear, and the others are rectified.
pub(super) type Layer = [f32; HIDDEN_UNITS];

/// The rows of a network's weights are those from each feature, and then these two.
pub(super) const BIAS_ROW: usize = FEATURES;
pub(super) const OUTPUT_ROW: usize = FEATURES + 1;
pub(super) const ROWS: usize = FEATURES + 2;

#[derive(Clone, PartialEq)]
pub(crate) struct Network {
    pub(super) weights: Vec<Layer>,
}

impl Network {
    /// Returns the activations of the hidden units for standardised `inputs`.
    #[inline]
    pub(super) fn hidden(&self, inputs: &Features) -> Layer {
        let mut sums = self.weights[BIAS_ROW];
        for (input, row) in inputs.iter().zip(&self.weights) {
            for (sum, weight) in sums.iter_mut().zip(row) {
                *sum += input * weight;
            }
        }
        std::array::from_fn(|unit| if unit == 0 { sums[0] } else { sums[unit].max(0.0) })
    }

    /// Returns the score of a reading with these raw `features` and `hidden` activations.
    #[inline]
    pub(super) fn score(
        &self,
        features: &Features,
        hidden: &Layer,
        settings: &RerankerSettings,
    ) -> f32 {
        let output: f32 = hidden.iter().zip(&self.weights[OUTPUT_ROW]).map(|(h, w)| h * w).sum();
        settings.decoder_weight * features[LOG_ODDS] + output
    }
}

/// The mean of each feature, and the reciprocal of its standard deviation. That is 0 for a feature that is not
/// used.
#[derive(Clone, PartialEq)]
pub(crate) struct Standardization(pub(super) Vec<[f32; 2]>);

impl Standardization {
    pub(super) fn apply(&self, features: &Features, settings: &RerankerSettings) -> Features {
        std::array::from_fn(|index| {
            let [mean, scale] = self.0[index];
            ((features[index] - mean) * scale)
                .clamp(-settings.max_deviations, settings.max_deviations)
        })
    }
}

/// Replaces `scores` by their softmax.
pub(super) fn softmax(scores: &mut [f32]) {
    let max = scores.iter().copied().fold(f32::NEG_INFINITY, f32::max);
    let mut total = 0.0;
    for score in scores.iter_mut() {
        *score = (*score - max).exp();
        total += *score;
    }
    for score in scores {
        *score /= total;
    }
}

/// An ensemble of networks, whose scores are averaged.
#[derive(Clone, PartialEq)]
pub(crate) struct Reranker {
    pub(super) standardization: Standardization,
    pub(super) networks: Vec<Network>,
}

impl Reranker {
    /// Returns the probability that the observed text is the closest to the truth, followed by that of
    /// each reading. `logit_offset` is added to the score of every reading.
    pub fn probabilities(
        &self,
        readings: &[Features],
        logit_offset: f32,
        settings: &RerankerSettings,
    ) -> Vec<f32> {
        let score = |features: &Features| {
            let inputs = self.standardization.apply(features, settings);
            let scores =
                self.networks.iter().map(|net| net.score(features, &net.hidden(&inputs), settings));
            scores.sum::<f32>() / self.networks.len() as f32 + logit_offset
        };
        let mut scores = Vec::from_iter([0.0].into_iter().chain(readings.iter().map(score)));
        softmax(&mut scores);
        scores
    }

    /// Returns the reranker that consists of the network `index` alone.
    pub fn member(&self, index: usize) -> Self {
        let networks = vec![self.networks[index].clone()];
        Self { standardization: self.standardization.clone(), networks }
    }
}
