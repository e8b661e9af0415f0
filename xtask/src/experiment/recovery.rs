//! Oncina and Sebban's simulation (their Figures 2 and 3): samples pairs from a known transducer,
//! trains on them, and measures how far the learned probabilities are from the known ones.

use anyhow::{Context, Result};
use edit_core::ndarray::Array2;
use edit_core::{Alphabet, Unit};
use rand::RngExt;
use rand::distr::Distribution;
use rand::distr::weighted::WeightedIndex;
use rand_chacha::ChaCha8Rng;
use transducer_em::kind::Kind;
use transducer_em::{Conditional, Corpus, Joint, Transducer};

use super::options::Options;
use super::progress::Progress;
use crate::report::{Agreement, Figure, Finding, Headline, Plot, Report, Series, Table};

/// The empty string stands for a gap.
const SYMBOLS: [&str; 5] = ["", "a", "b", "c", "d"];

/// The paper's Table 1: the joint probability of each edit, at `[truth][observed]`, in the order of `SYMBOLS`.
const TARGET: [[f64; 5]; 5] = [
    [0.00, 0.05, 0.08, 0.02, 0.02],
    [0.01, 0.04, 0.01, 0.01, 0.01],
    [0.02, 0.01, 0.16, 0.04, 0.01],
    [0.01, 0.02, 0.01, 0.15, 0.00],
    [0.01, 0.01, 0.01, 0.01, 0.28],
];

/// The distributions from which the letters of a truth are drawn.
const INPUT_DISTRIBUTIONS: [(&str, [f64; 4]); 3] = [
    ("The target's marginal", [0.08, 0.24, 0.19, 0.32]),
    ("Uniform", [0.25; 4]),
    ("0.6, 0.2, 0.1, 0.1", [0.6, 0.2, 0.1, 0.1]),
];

/// The probability that a truth ends before each next letter.
const STOP_PROBABILITY: f64 = 0.1;

/// A model has recovered the target if its difference from it is at most this.
const TOLERANCE: f64 = 0.02;

/// Returns the target as a conditional transducer. The printed joint table has no stop probability,
/// so it cannot be sampled directly.
fn conditional_target() -> Result<Conditional> {
    let row_sum = |row: usize| TARGET[row].iter().sum::<f64>();
    let stop = 1.0 - row_sum(0);
    let operations = (1..25).map(|cell| {
        let (from, to) = (cell / 5, cell % 5);
        let scale = if from == 0 { 1.0 } else { stop / row_sum(from) };
        (SYMBOLS[from], SYMBOLS[to], TARGET[from][to] * scale)
    });
    Ok(Conditional::from_operations(Unit::Char, stop, operations)?)
}

fn sample(letters: [f64; 4], count: usize, mut rng: ChaCha8Rng) -> Result<Vec<(String, String)>> {
    let channel = conditional_target()?;
    let letters = WeightedIndex::new(letters)?;
    let mut sampler = channel.sampler(rng.random());
    let pair = |_| {
        let mut truth = String::new();
        while !rng.random_bool(STOP_PROBABILITY) {
            truth += SYMBOLS[1 + letters.sample(&mut rng)];
        }
        let observed =
            sampler.sample(&truth).context("a truth has a letter that the target lacks")?;
        Ok((truth, observed))
    };
    (0..count).map(pair).collect()
}

/// Trains without smoothing, as the paper does. With no pairs, returns EM's initial model.
fn train<K: Kind>(pairs: &[(String, String)]) -> Result<Transducer<K>> {
    if pairs.is_empty() {
        let mut alphabet = Alphabet::default();
        alphabet.intern(SYMBOLS.concat());
        return Ok(Transducer::untrained(&alphabet)?);
    }
    // The likelihood is nearly flat between deletions and substitutions, so EM converges slowly.
    let mut trainer = Transducer::trainer().smoothing(0.0).tolerance(1e-7).max_passes(1000);
    Ok(trainer.train(&Corpus::from_pairs(pairs)?)?.0)
}

/// Returns the model's probabilities in the layout of `TARGET`, with the stop probability at `[0, 0]`.
fn probabilities<K: Kind>(model: &Transducer<K>) -> Array2<f64> {
    Array2::from_shape_fn((5, 5), |(from, to)| model.operation(SYMBOLS[from], SYMBOLS[to]))
}

/// Returns the total variation distance from the target, after the stop probability is removed and
/// the other probabilities are renormalised.
fn joint_difference(model: &Joint) -> f64 {
    let mut learned = probabilities(model);
    learned[[0, 0]] = 0.0;
    learned /= learned.sum();
    (learned - Array2::from(TARGET.to_vec())).abs().sum() / 2.0
}

/// Returns the total variation distance from the target, averaged over the four truth symbols. The
/// distribution for a symbol covers its own edits, the insertions and stopping.
fn conditional_difference(model: &Conditional, target: &Conditional) -> f64 {
    let differences = (probabilities(model) - probabilities(target)).abs();
    let insertions = differences.row(0).sum();
    (differences.sum() - insertions + 4.0 * insertions) / (2.0 * 4.0)
}

pub fn run(options: &Options) -> Result<Report> {
    let sizes: Vec<usize> = match options.full {
        true => (0..=4000).step_by(100).collect(),
        false => vec![0, 100, 250, 500, 1000, 2000, 3000, 4000],
    };
    let repeats = if options.full { 10 } else { 5 };
    let last = sizes.len() - 1;
    let target = conditional_target()?;
    let progress = Progress::new("recovery", INPUT_DISTRIBUTIONS.len() * repeats);
    // The mean difference from the target, at `[input distribution, training size]`.
    let [mut joint, mut conditional] =
        [(); 2].map(|()| Array2::zeros((INPUT_DISTRIBUTIONS.len(), sizes.len())));
    for (input, (name, letters)) in INPUT_DISTRIBUTIONS.into_iter().enumerate() {
        for repeat in 0..repeats {
            let pairs = sample(
                letters,
                sizes[last],
                options.rng(repeat * INPUT_DISTRIBUTIONS.len() + input),
            )?;
            for (step, &size) in sizes.iter().enumerate() {
                let pairs = &pairs[..size];
                joint[[input, step]] += joint_difference(&train(pairs)?) / repeats as f64;
                conditional[[input, step]] +=
                    conditional_difference(&train(pairs)?, &target) / repeats as f64;
            }
            progress.advance(1, name.to_lowercase());
        }
    }

    let columns = ["Input distribution", "Joint", "Conditional"];
    let mut table = Table::new("Difference from the target after 4,000 pairs", columns);
    for (input, (name, _)) in INPUT_DISTRIBUTIONS.into_iter().enumerate() {
        table.push(name, 3, [joint[[input, last]], conditional[[input, last]]]);
    }
    let plot = |title: &str, differences: &Array2<f64>| {
        let curves = INPUT_DISTRIBUTIONS.iter().zip(differences.rows());
        let series = curves.map(|((name, _), row)| Series::new(name, &sizes, row.to_vec()));
        let series = series.collect();
        Plot {
            title: title.into(),
            x: "Training pairs",
            y: "Difference from the target",
            series,
            ..Plot::default()
        }
    };
    let [final_joint, final_conditional] =
        [&joint, &conditional].map(|all| all.column(last).to_vec());
    let findings = findings(&final_joint, &final_conditional);
    let worst = |differences: &[f64]| differences.iter().copied().fold(0.0, f64::max);
    Ok(Report {
        headline: Some(Headline {
            source: "Oncina and Sebban: learned conditional distributions",
            paper: "The conditional model recovers a known transducer from any distribution of \
                    inputs. The joint model does so only from the target's own.",
            measured: format!(
                "The conditional model is within {:.3} of the target. The joint model is within \
                 {:.3} for the target's own inputs, and up to {:.3} away for others.",
                worst(&final_conditional),
                final_joint[0],
                worst(&final_joint[1..])
            ),
            agreement: Agreement::of(findings.iter().map(|finding| finding.holds)),
            differences: "The paper gives curves, and no numbers.".into(),
        }),
        figures: vec![
            Figure::new("Conditional model, largest difference", worst(&final_conditional)),
            Figure::new("Joint model, difference for the target's marginal", final_joint[0]),
        ],
        method: format!(
            "Truths are drawn letter by letter from three distributions, and end with the \
             probability {STOP_PROBABILITY}. The paper's Table 1 turns each into an observed string. \
             Both kinds of transducer are then trained without smoothing, and compared with the \
             table: 0 is equal and 1 is disjoint. Each figure is the mean of {repeats} samples."
        ),
        data: vec!["Pairs sampled from Table 1 of Oncina and Sebban (2006)".into()],
        findings,
        tables: vec![table],
        plots: vec![
            plot("Figure 2: the joint transducer", &joint),
            plot("Figure 3: the conditional transducer", &conditional),
        ],
        ..Report::default()
    })
}

/// Checks the claims, given the difference at the largest training size for each input distribution.
fn findings(joint: &[f64], conditional: &[f64]) -> Vec<Finding> {
    let list = |all: &[f64]| all.iter().map(|d| format!("{d:.3}")).collect::<Vec<_>>().join(", ");
    vec![
        Finding {
            claim: format!(
                "The conditional model is within {TOLERANCE} of the target for every input."
            ),
            paper: "Figure 3: every curve falls toward 0. It gives no numbers.".into(),
            measured: list(conditional),
            holds: conditional.iter().all(|&difference| difference <= TOLERANCE),
        },
        Finding {
            claim: format!("The joint model is within {TOLERANCE} only for the target's marginal."),
            paper: "Figure 2: only that curve comes near 0. It gives no numbers.".into(),
            measured: list(joint),
            holds: joint[0] <= TOLERANCE
                && joint[1..].iter().all(|&difference| difference > TOLERANCE),
        },
    ]
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;

    use super::*;

    #[test]
    fn a_skewed_input_biases_only_the_joint_model() {
        let pairs = sample(INPUT_DISTRIBUTIONS[2].1, 2000, ChaCha8Rng::seed_from_u64(1)).unwrap();
        let target = conditional_target().unwrap();
        assert_eq!(conditional_difference(&target, &target), 0.0);
        assert!(conditional_difference(&train(&[]).unwrap(), &target) > 0.2);
        assert!(conditional_difference(&train(&pairs).unwrap(), &target) < 0.04);
        assert!(joint_difference(&train(&pairs).unwrap()) > 0.4);
    }
}
