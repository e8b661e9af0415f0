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

use super::features::{FEATURES, Features, feature_names};
use super::network::{
    BIAS_ROW, HIDDEN_UNITS, Layer, Network, OUTPUT_ROW, ROWS, Reranker, Standardization, softmax,
};
use crate::settings::{NetworkSettings, RerankerSettings, Settings};

/// A reading whose probability is this close to its target adds too little to be worth backpropagating.
const NEGLIGIBLE_ERROR: f32 = 1e-4;

/// The readings of one held-out region.
pub(crate) struct Example {
    pub fold: usize,
    /// Added to the score of each reading. It corrects for the different error rate of synthetic pairs, and is
    /// 0 for real ones.
    pub logit_offset: f32,
    pub features: Vec<Features>,
    /// For each reading, the number of errors that it removes, which is negative if it adds some.
    pub gains: Vec<i32>,
}

fn standardization(examples: &[&Example], settings: &NetworkSettings) -> Standardization {
    let rows = || examples.iter().flat_map(|example| &example.features);
    let count = rows().count().max(1) as f64;
    let mut sums = [[0.0; 2]; FEATURES];
    for row in rows() {
        for (sums, &value) in sums.iter_mut().zip(row) {
            *sums = [sums[0] + f64::from(value), sums[1] + f64::from(value).powi(2)];
        }
    }
    let moments =
        sums.into_iter().zip(feature_names()).map(|([sum, sum_of_squares], [group, _])| {
            let mean = sum / count;
            let deviation = (sum_of_squares / count - mean * mean).max(0.0).sqrt();
            let is_unused = settings.unused_features.iter().any(|unused| unused == group);
            let scale = if is_unused { 0.0 } else { deviation.max(settings.min_deviation).recip() };
            [mean as f32, scale as f32]
        });
    Standardization(moments.collect())
}

/// Returns an ensemble whose network `k` was trained on the examples outside fold `k`.
pub(crate) fn fit(examples: &[&Example], settings: &Settings) -> Reranker {
    let standardization = standardization(examples, &settings.training.network);
    let networks = parallel::map(settings.training.validation.folds, |fold| {
        let training = examples.iter().copied().filter(|example| example.fold != fold);
        train_network(training.collect(), &standardization, fold, settings)
    });
    Reranker { standardization, networks }
}

fn train_network(
    mut examples: Vec<&Example>,
    standardization: &Standardization,
    fold: usize,
    settings: &Settings,
) -> Network {
    let (scoring, settings) = (&settings.correction.reranker, &settings.training.network);
    let mut network = Network { weights: vec![[0.0; HIDDEN_UNITS]; ROWS] };
    if examples.is_empty() {
        return network;
    }
    let mut random = ChaCha8Rng::seed_from_u64(settings.seed + fold as u64);
    for weight in network.weights.as_flattened_mut() {
        *weight = random.random_range(-settings.max_initial_weight..settings.max_initial_weight);
    }
    let batch_size = settings.batch_size.min(examples.len());
    let prior_weight = settings.prior_precision / examples.len() as f32;
    let mut gradient = vec![[0.0; HIDDEN_UNITS]; ROWS];
    // The moving averages of each weight's gradient and of its square.
    let mut moments = vec![[0f32; 2]; ROWS * HIDDEN_UNITS];
    let mut next = examples.len();
    let steps =
        settings.max_steps.min(settings.min_steps + settings.epochs * examples.len() / batch_size);
    for step in 0..steps {
        if next + batch_size > examples.len() {
            examples.shuffle(&mut random);
            next = 0;
        }
        gradient.fill([0.0; HIDDEN_UNITS]);
        for example in &examples[next..next + batch_size] {
            add_gradient(&network, standardization, example, scoring, &mut gradient);
        }
        next += batch_size;

        let bias_correction =
            (1.0 - 0.99f32.powi(step as i32 + 1)).sqrt() / (1.0 - 0.9f32.powi(step as i32 + 1));
        let rate = settings.learning_rate * bias_correction * (1.0 - step as f32 / steps as f32);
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
    settings: &RerankerSettings,
    gradient: &mut [Layer],
) {
    let activations = Vec::from_iter(example.features.iter().map(|features| {
        let inputs = standardization.apply(features, settings);
        (inputs, network.hidden(&inputs))
    }));
    let scores = example.features.iter().zip(&activations).map(|(features, (_, hidden))| {
        network.score(features, hidden, settings) + example.logit_offset
    });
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
        if error.abs() < NEGLIGIBLE_ERROR {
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

#[cfg(test)]
mod tests {
    use super::*;

    /// The loss by its definition, from the probabilities that correction uses.
    fn loss(reranker: &Reranker, example: &Example, settings: &RerankerSettings) -> f64 {
        let probabilities =
            reranker.probabilities(&example.features, example.logit_offset, settings);
        let best_gain = example.gains.iter().copied().max().unwrap();
        let readings = example.gains.iter().zip(&probabilities[1..]);
        let closest = readings.filter(|&(&gain, _)| gain == best_gain).map(|(_, &p)| f64::from(p));
        -(if best_gain > 0 { closest.sum() } else { f64::from(probabilities[0]) }).ln()
    }

    #[test]
    fn backpropagation_agrees_with_finite_differences() {
        const STEP: f32 = 0.002;
        let settings = &RerankerSettings::default();
        let mut random = ChaCha8Rng::seed_from_u64(1);
        let mut checked = 0;
        // The observed text is best, ties with a reading, loses to one, and loses to two.
        for gains in [vec![-1, -2], vec![0, -1], vec![1, 2, -1], vec![1, -1, 1]] {
            let mut uniform = |bound: f32| random.random_range(-bound..bound);
            let features = gains.iter().map(|_| std::array::from_fn(|_| uniform(2.0))).collect();
            let example = Example { fold: 0, logit_offset: uniform(1.0), features, gains };
            let moments = (0..FEATURES).map(|_| [uniform(0.5), 1.0 + uniform(0.5)]).collect();
            let weights = (0..ROWS).map(|_| std::array::from_fn(|_| uniform(0.2))).collect();
            let (standardization, network) = (Standardization(moments), Network { weights });
            let mut gradient = vec![[0.0; HIDDEN_UNITS]; ROWS];
            add_gradient(&network, &standardization, &example, settings, &mut gradient);

            for (index, &derivative) in gradient.as_flattened().iter().enumerate() {
                let [lower, upper] = [-STEP, STEP].map(|step| {
                    let mut network = network.clone();
                    network.weights.as_flattened_mut()[index] += step;
                    Reranker { standardization: standardization.clone(), networks: vec![network] }
                });
                // The loss has no derivative where a rectified unit turns on or off.
                let is_smooth = example.features.iter().all(|features| {
                    let inputs = standardization.apply(features, settings);
                    let active = |net: &Reranker| net.networks[0].hidden(&inputs).map(|h| h != 0.0);
                    active(&lower) == active(&upper)
                });
                if is_smooth {
                    let rise = loss(&upper, &example, settings) - loss(&lower, &example, settings);
                    let slope = rise / f64::from(2.0 * STEP);
                    assert!((slope - f64::from(derivative)).abs() < 1e-3, "{index}: {slope}");
                    checked += usize::from(slope.abs() > 0.01);
                }
            }
        }
        assert!(checked > ROWS * HIDDEN_UNITS, "only {checked} derivatives were not near 0");
    }
}
