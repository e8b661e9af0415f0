//! Oncina and Sebban's classification of handwritten digits (their Figures 6 and 7), on MNIST.

mod claims;
mod classifiers;
mod split;

use anyhow::Result;
use edit_core::ndarray::{Array2, Array3, Axis, aview1};
use transducer_em::Vote;

use self::classifiers::{CLASSIFIERS, REVERSED_PAIRS, SCHEMES, Tuning};
use self::split::Split;
use super::options::Options;
use super::progress::Progress;
use crate::report::{Cell, Plot, Report, Series, Table};

/// The pairing scheme is chosen once, with a training set of this size.
const SCHEME_TUNING_SIZE: usize = 1000;

pub fn run(options: &Options) -> Result<Report> {
    let sizes: Vec<usize> = match options.full {
        true => (200..=6000).step_by(200).collect(),
        false => vec![200, 400, 1000, 2000, 6000],
    };
    let repeats = if options.full { 5 } else { 3 };
    let splits: Vec<Split> = (0..repeats).map(|repeat| Split::new(options, repeat)).collect();
    // A unit of progress is one training string that is searched with one learned model.
    let work = SCHEMES.len() * SCHEME_TUNING_SIZE + (1 + 5 * repeats) * sizes.iter().sum::<usize>();
    let progress = Progress::new("digits", work);
    let tune = |size: usize, scheme| {
        let tuning = classifiers::tune(&splits[0].training[..size], &splits[0].validation, scheme);
        progress.advance(size, format!("tuning with {size} strings"));
        tuning
    };

    let schemes = SCHEMES.iter().map(|&scheme| tune(SCHEME_TUNING_SIZE, scheme));
    let schemes = schemes.collect::<Result<Vec<_>>>()?;
    let scheme = classifiers::most_accurate(schemes.iter().copied()).scheme;
    let mut tunings = Vec::new();
    let mut accuracy = Array3::zeros((repeats, sizes.len(), CLASSIFIERS.len()));
    let mut joint_equals_printed = 100.0_f64;
    for (step, &size) in sizes.iter().enumerate() {
        tunings.push(tune(size, scheme)?);
        for (split, mut repeat) in splits.iter().zip(accuracy.outer_iter_mut()) {
            let found = classifiers::test(&split.training[..size], &split.test, tunings[step])?;
            repeat.row_mut(step).assign(&aview1(&found.accuracies));
            joint_equals_printed = joint_equals_printed.min(found.joint_equals_printed);
            progress.advance(5 * size, format!("testing with {size} strings"));
        }
    }
    let mean = accuracy.sum_axis(Axis(0)) / repeats as f64;
    let variance = accuracy.var_axis(Axis(0), 1.0);

    let table = |title: &str, values: &Array2<f64>| {
        let mut table = Table::new(title, ["Training strings"].into_iter().chain(CLASSIFIERS));
        for (&size, row) in sizes.iter().zip(values.rows()) {
            table.push(size, 2, row.to_vec());
        }
        table
    };
    let plot = |title: &str, y, values: &Array2<f64>| {
        // The curve of the reversed pairs would hide that of the corrected rule.
        let curves = CLASSIFIERS.iter().zip(values.columns());
        let curves = curves.filter(|(name, _)| **name != CLASSIFIERS[REVERSED_PAIRS]);
        let series = curves.map(|(name, curve)| Series::new(name, &sizes, curve.to_vec()));
        Plot {
            title: title.into(),
            x: "Training strings",
            y,
            series: series.collect(),
            ..Plot::default()
        }
    };
    let title = format!("One training set of {} strings: test accuracy, percent", sizes[0]);
    let mut models = Table::new(title, ["Model", "Accuracy"]);
    let dvhmm = classifiers::dvhmm_accuracy(&splits[0].training[..sizes[0]], &splits[0].test)?;
    models.push("Transducer, reversed pairs", 2, [accuracy[[0, 0, REVERSED_PAIRS]]]);
    models.push("DVHMM, reversed pairs", 2, [dvhmm]);
    let tried = schemes.iter().map(|&tuning| (SCHEME_TUNING_SIZE, tuning));
    Ok(Report {
        method: format!(
            "Each digit is the chain code of its contour. A transducer learns from each training \
             string, as input, and its nearest neighbour in the same class, as output. A test digit \
             takes the class of its best prototype. The paper prints the rule p(prototype | test), \
             which is probably a misprint: that is the joint probability divided by p(test), so it \
             ranks the prototypes as the joint model does, and their curves coincide. Yet the paper's \
             Figure 6 has one above fixed costs and the other below. The corrected rule is \
             p(test | prototype), with the same model. The reversed pairs have the neighbour as input. \
             The tuned classifier also pairs more neighbours, pairs again with its own model and lets \
             several prototypes vote, as chosen on 2,000 validation digits. Each figure is the mean \
             over {repeats} training sets, on the same 2,000 test digits."
        ),
        data: vec![noisy_data::DIGITS_SOURCE.into()],
        tables: vec![
            table("Test accuracy, percent", &mean),
            table("Variance of the test accuracy", &variance),
            models,
            tuning_table("Pairing schemes tried on the validation part", tried),
            tuning_table("The tuned classifier at each size", sizes.iter().copied().zip(tunings)),
        ],
        plots: vec![
            plot("Figure 6: test accuracy", "Percent", &mean),
            plot("Figure 7: variance of the test accuracy", "Variance, percent squared", &variance),
        ],
        ..claims::report(&sizes, &mean, joint_equals_printed)
    })
}

fn tuning_table(title: &str, tunings: impl Iterator<Item = (usize, Tuning)>) -> Table {
    let mut table = Table::new(title, ["Strings", "Neighbours", "Rounds", "Vote", "Validation"]);
    for (size, Tuning { scheme, vote, accuracy }) in tunings {
        let vote = match vote {
            Vote::Majority(1) => "nearest".into(),
            Vote::Majority(k) => format!("{k}, equal"),
            Vote::Weighted(k) => format!("{k}, weighted"),
            other => format!("{other:?}"),
        };
        let accuracy = Cell::Number { value: accuracy, decimals: 2 };
        table.rows.push(vec![
            size.into(),
            scheme.neighbours.into(),
            scheme.rounds.into(),
            Cell::Text(vote),
            accuracy,
        ]);
    }
    table
}
