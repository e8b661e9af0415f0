//! The reranker's model: a perceptron with one hidden layer, which scores each reading.
//!
//! The observed text has the score 0, and a softmax turns the scores of a region into probabilities. The
//! network adds to the decoder's own log-odds, so with all weights 0 it follows Bayes' rule.

use super::features::{FEATURES, Features};

pub(super) const HIDDEN_UNITS: usize = 32;

/// The weight of the decoder's log-odds in a score. It is below 1 because the decoder is overconfident.
const DECODER_WEIGHT: f32 = 0.5;

/// A standardised feature is clamped to this many standard deviations.
const MAX_DEVIATIONS: f32 = 4.0;

/// A value for each hidden unit. Unit 0 is linear, and the others are rectified.
pub(super) type Layer = [f32; HIDDEN_UNITS];

/// The rows of a network's weights are those from each feature, and then these two.
pub(super) const BIAS_ROW: usize = FEATURES;
pub(super) const OUTPUT_ROW: usize = FEATURES + 1;
pub(super) const ROWS: usize = FEATURES + 2;

#[derive(Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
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
    pub(super) fn score(&self, features: &Features, hidden: &Layer) -> f32 {
        let output: f32 = hidden.iter().zip(&self.weights[OUTPUT_ROW]).map(|(h, w)| h * w).sum();
        DECODER_WEIGHT * features[0] + output
    }
}

/// The mean of each feature, and the reciprocal of its standard deviation.
#[derive(Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Standardization(pub(super) Vec<[f32; 2]>);

impl Standardization {
    pub(super) fn apply(&self, features: &Features) -> Features {
        std::array::from_fn(|index| {
            let [mean, scale] = self.0[index];
            ((features[index] - mean) * scale).clamp(-MAX_DEVIATIONS, MAX_DEVIATIONS)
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
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Reranker {
    pub(super) standardization: Standardization,
    pub(super) networks: Vec<Network>,
}

impl Reranker {
    /// Returns the probability that the observed text is the closest to the truth, followed by that of
    /// each reading. `offset` is added to the score of every reading.
    pub fn probabilities(&self, readings: &[Features], offset: f32) -> Vec<f32> {
        let score = |features: &Features| {
            let inputs = self.standardization.apply(features);
            let scores = self.networks.iter().map(|net| net.score(features, &net.hidden(&inputs)));
            scores.sum::<f32>() / self.networks.len() as f32 + offset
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

    /// Returns `true` if there is a network, and all weights are present and of a sane size.
    #[cfg(feature = "serde")]
    pub fn is_valid(&self) -> bool {
        let is_sane = |values: &[f32]| values.iter().all(|value| value.abs() <= 1e6);
        let Standardization(standardization) = &self.standardization;
        standardization.len() == FEATURES
            && is_sane(standardization.as_flattened())
            && !self.networks.is_empty()
            && (self.networks.iter())
                .all(|net| net.weights.len() == ROWS && is_sane(net.weights.as_flattened()))
    }
}
