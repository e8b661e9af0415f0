//! Trains the reranker.
//!
//! **Method.** The loss of a region is `-ln` of the total probability of its readings that are closest to
//! the truth. It is minimised by Adam (Kingma and Ba, 2015) with a Gaussian prior on the weights, which
//! keeps a reranker with little data close to the decoder. One network is trained without each fold, so
//! each can be tested on regions that it has not seen.
//!
//! **Complexity.** Linear in the number of readings.

use edit_core::engine::parallel;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::features::{FEATURES, Features};
use super::network::{
    BIAS_ROW, HIDDEN_UNITS, Layer, Network, OUTPUT_ROW, ROWS, Reranker, Standardization, softmax,
};

const BATCH_SIZE: usize = 64;
const EPOCHS: usize = 40;
const MIN_STEPS: usize = 100;
const MAX_STEPS: usize = 4000;
const LEARNING_RATE: f32 = 0.01;

/// The precision of the prior on each weight.
const PRIOR_PRECISION: f32 = 10.0;

/// The readings of one held-out region.
pub(crate) struct Example {
    pub fold: usize,
    /// Added to the score of each reading. It is 0 unless the example is known to be biased.
    pub offset: f32,
    pub features: Vec<Features>,
    /// For each reading, the number of errors that it removes, which is negative if it adds some.
    pub gains: Vec<i32>,
}

fn standardization(examples: &[&Example]) -> Standardization {
    /// Keeps a feature that hardly varies from being magnified.
    const MIN_DEVIATION: f64 = 0.3;
    let rows = || examples.iter().flat_map(|example| &example.features);
    let count = rows().count().max(1) as f64;
    let mut sums = [[0.0; 2]; FEATURES];
    for row in rows() {
        for (sums, &value) in sums.iter_mut().zip(row) {
            *sums = [sums[0] + f64::from(value), sums[1] + f64::from(value).powi(2)];
        }
    }
    Standardization(Vec::from(sums.map(|[sum, sum_of_squares]| {
        let mean = sum / count;
        let deviation = (sum_of_squares / count - mean * mean).max(0.0).sqrt();
        [mean as f32, deviation.max(MIN_DEVIATION).recip() as f32]
    })))
}

/// Returns an ensemble whose network `k` was trained on the examples outside fold `k`.
pub(crate) fn fit(examples: &[&Example], folds: usize) -> Reranker {
    let standardization = standardization(examples);
    let networks = parallel::map(folds, |fold| {
        let training = examples.iter().copied().filter(|example| example.fold != fold);
        train_network(training.collect(), &standardization, fold as u64)
    });
    Reranker { standardization, networks }
}

fn train_network(
    mut examples: Vec<&Example>,
    standardization: &Standardization,
    seed: u64,
) -> Network {
    let mut network = Network { weights: vec![[0.0; HIDDEN_UNITS]; ROWS] };
    if examples.is_empty() {
        return network;
    }
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    for weight in network.weights.as_flattened_mut() {
        *weight = random.random_range(-0.1..0.1);
    }
    let batch_size = BATCH_SIZE.min(examples.len());
    let prior_weight = PRIOR_PRECISION / examples.len() as f32;
    let mut gradient = vec![[0.0; HIDDEN_UNITS]; ROWS];
    // The moving averages of each weight's gradient and of its square.
    let mut moments = vec![[0f32; 2]; ROWS * HIDDEN_UNITS];
    let mut next = examples.len();
    let steps = MAX_STEPS.min(MIN_STEPS + EPOCHS * examples.len() / batch_size);
    for step in 0..steps {
        if next + batch_size > examples.len() {
            examples.shuffle(&mut random);
            next = 0;
        }
        gradient.fill([0.0; HIDDEN_UNITS]);
        for example in &examples[next..next + batch_size] {
            add_gradient(&network, standardization, example, &mut gradient);
        }
        next += batch_size;

        let bias_correction =
            (1.0 - 0.99f32.powi(step as i32 + 1)).sqrt() / (1.0 - 0.9f32.powi(step as i32 + 1));
        let rate = LEARNING_RATE * bias_correction * (1.0 - step as f32 / steps as f32);
        let weights = network.weights.as_flattened_mut().iter_mut();
        for ((weight, gradient), [mean, square]) in
            weights.zip(gradient.as_flattened()).zip(&mut moments)
        {
            // The constant keeps the weights of an unused unit from decaying into subnormal numbers.
            let gradient = gradient / batch_size as f32 + prior_weight * *weight + 1e-12;
            *mean = 0.9 * *mean + 0.1 * gradient;
            *square = 0.99 * *square + 0.01 * gradient * gradient + 1e-20;
            *weight -= rate * *mean / (square.sqrt() + 1e-6);
        }
    }
    network
}

/// Adds the gradient of the loss of `example` to `gradient`, by backpropagation.
fn add_gradient(
    network: &Network,
    standardization: &Standardization,
    example: &Example,
    gradient: &mut [Layer],
) {
    let activations = Vec::from_iter(example.features.iter().map(|features| {
        let inputs = standardization.apply(features);
        (inputs, network.hidden(&inputs))
    }));
    let scores = example
        .features
        .iter()
        .zip(&activations)
        .map(|(features, (_, hidden))| network.score(features, hidden) + example.offset);
    let mut probabilities = Vec::from_iter([0.0].into_iter().chain(scores));
    // The posterior among the closest readings. A reading that only ties with the observed text is not one.
    let best_gain = example.gains.iter().copied().fold(0, i32::max);
    let mut targets = probabilities.clone();
    for (target, &gain) in targets.iter_mut().zip([0].iter().chain(&example.gains)) {
        if gain < best_gain {
            *target = f32::NEG_INFINITY;
        }
    }
    if best_gain == 0 {
        targets[1..].fill(f32::NEG_INFINITY);
    }
    softmax(&mut probabilities);
    softmax(&mut targets);

    for (index, (inputs, hidden)) in activations.iter().enumerate() {
        let error = probabilities[index + 1] - targets[index + 1];
        if error.abs() < 1e-4 {
            continue;
        }
        let hidden_errors: Layer = std::array::from_fn(|unit| {
            let is_active = unit == 0 || hidden[unit] > 0.0;
            if is_active { error * network.weights[OUTPUT_ROW][unit] } else { 0.0 }
        });
        let add = |row: &mut Layer, factor: f32, values: &Layer| {
            for (sum, value) in row.iter_mut().zip(values) {
                *sum += factor * value;
            }
        };
        for (row, &input) in gradient.iter_mut().zip(inputs) {
            add(row, input, &hidden_errors);
        }
        add(&mut gradient[BIAS_ROW], 1.0, &hidden_errors);
        add(&mut gradient[OUTPUT_ROW], error, hidden);
    }
}
