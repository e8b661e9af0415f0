//! Oncina and Sebban's classification of handwritten digits (their Figures 6 and 7), on MNIST.

mod classifiers;
mod split;

use anyhow::Result;
use edit_core::ndarray::{Array2, Array3, Axis, aview1};
use transducer_em::Vote;

use self::classifiers::{
    CLASSIFIERS, FIXED_COSTS, JOINT, OUR_RULE, PAPER_RULE, SCHEMES, TUNED, Tuning,
};
use self::split::Split;
use super::options::Options;
use super::progress::Progress;
use crate::report::{Cell, Finding, Plot, Report, Series, Table};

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
    let work = SCHEMES.len() * SCHEME_TUNING_SIZE + (1 + 4 * repeats) * sizes.iter().sum::<usize>();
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
    for (step, &size) in sizes.iter().enumerate() {
        tunings.push(tune(size, scheme)?);
        for (split, mut repeat) in splits.iter().zip(accuracy.outer_iter_mut()) {
            let found =
                classifiers::accuracies(&split.training[..size], &split.test, tunings[step])?;
            repeat.row_mut(step).assign(&aview1(&found));
            progress.advance(4 * size, format!("testing with {size} strings"));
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
        let curves = CLASSIFIERS.iter().zip(values.columns());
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
    models.push("Transducer, our rule", 2, [accuracy[[0, 0, OUR_RULE]]]);
    models.push("DVHMM, our rule", 2, [dvhmm]);
    let tried = schemes.iter().map(|&tuning| (SCHEME_TUNING_SIZE, tuning));
    Ok(Report {
        method: format!(
            "Each digit is the chain code of its contour. A transducer learns from each training \
             string and its nearest neighbour in the same class, and a test digit takes the class \
             of its best prototype. The paper's rule ranks by p(prototype | test), and ours by \
             p(test | prototype). The tuned rule pairs more neighbours, pairs again with its own \
             model and lets several prototypes vote, as chosen on 2,000 validation digits. Each \
             figure is the mean over {repeats} training sets, on the same 2,000 test digits. The curves \
             of the joint model and the paper's rule coincide."
        ),
        data: vec![noisy_data::DIGITS_SOURCE.into()],
        findings: findings(&sizes, &mean),
        tables: vec![
            table("Test accuracy, percent", &mean),
            table("Variance of the test accuracy", &variance),
            models,
            tuning_table("Pairing schemes tried on the validation part", tried),
            tuning_table("The tuned rule at each size", sizes.iter().copied().zip(tunings)),
        ],
        plots: vec![
            plot("Figure 6: test accuracy", "Percent", &mean),
            plot("Figure 7: variance of the test accuracy", "Variance, percent squared", &variance),
        ],
        ..Report::default()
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

/// Checks the claims, given the mean accuracy at `[training size, classifier]`.
fn findings(sizes: &[usize], mean: &Array2<f64>) -> Vec<Finding> {
    // Returns the smallest and largest lead, over all sizes, of a classifier over the best of `others`.
    let leads = |classifier: usize, others: &[usize]| {
        let leads = mean.rows().into_iter().map(|row| {
            others.iter().map(|&other| row[classifier] - row[other]).fold(f64::MAX, f64::min)
        });
        leads.fold((f64::MAX, f64::MIN), |(low, high), lead| (low.min(lead), high.max(lead)))
    };
    let lead_finding = |claim: &str, paper: &str, (smallest, largest): (f64, f64)| Finding {
        claim: claim.into(),
        paper: paper.into(),
        measured: format!("ahead by {smallest:.1} to {largest:.1} points"),
        holds: smallest > 0.0,
    };
    let last = sizes.len() - 1;
    let describe = |step: usize| {
        let (ours, tuned) = (mean[[step, OUR_RULE]], mean[[step, TUNED]]);
        format!("{ours:.1}% at {} ({tuned:.1}% tuned)", sizes[step])
    };
    vec![
        lead_finding(
            "Our rule beats both fixed cost tables at every size.",
            "Figure 6: its conditional model does, by less as the set grows.",
            leads(OUR_RULE, &FIXED_COSTS),
        ),
        Finding {
            claim: "Our rule reaches 89% with 200 training strings and 95% with 6,000.".into(),
            paper: "Curves only, on NIST's 128 by 128 images.".into(),
            measured: format!("{}, {}", describe(0), describe(last)),
            holds: mean[[0, OUR_RULE]] >= 89.0 && mean[[last, OUR_RULE]] >= 95.0,
        },
        lead_finding(
            "On MNIST, unit costs beat the joint model and the paper's rule.",
            "Figure 6: fixed costs beat the joint model, but the paper's rule is best.",
            leads(FIXED_COSTS[0], &[JOINT, PAPER_RULE]),
        ),
    ]
}
