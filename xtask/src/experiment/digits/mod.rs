//! Oncina and Sebban's handwritten digits (Figures 6 and 7), on MNIST.

mod rules;
mod split;

use anyhow::Result;
use edit_core::ndarray::{Array2, Array3, Axis, aview1};
use transducer_em::Vote;

use self::rules::{FIXED, JOINT, OURS, PRINTED, RULES, SCHEMES, TUNED, Tuning};
use self::split::Split;
use super::Options;
use super::progress::Progress;
use crate::report::{Cell, Finding, Plot, Report, Series, Table};

/// The pairing scheme is chosen once, with so many learning strings.
const SCHEME_CHOSEN_AT: usize = 1000;

pub fn run(options: &Options) -> Result<Report> {
    let sizes: Vec<usize> = match options.full {
        true => (200..=6000).step_by(200).collect(),
        false => vec![200, 400, 1000, 2000, 6000],
    };
    let repeats = if options.full { 5 } else { 3 };
    let splits: Vec<Split> = (0..repeats).map(|repeat| Split::new(options, repeat)).collect();
    // Counted in learning strings searched with a model.
    let work = SCHEMES.len() * SCHEME_CHOSEN_AT + (1 + 4 * repeats) * sizes.iter().sum::<usize>();
    let progress = Progress::new("digits", work);
    let tune = |size: usize, scheme| {
        let tuning = rules::tune(&splits[0].learning[..size], &splits[0].validation, scheme);
        progress.advance(size, format!("tuning with {size} strings"));
        tuning
    };

    let schemes = SCHEMES.iter().map(|&scheme| tune(SCHEME_CHOSEN_AT, scheme));
    let schemes = schemes.collect::<Result<Vec<_>>>()?;
    let scheme = rules::best(schemes.iter().copied()).scheme;
    let mut tunings = Vec::new();
    let mut accuracy = Array3::zeros((repeats, sizes.len(), RULES.len()));
    for (step, &size) in sizes.iter().enumerate() {
        tunings.push(tune(size, scheme)?);
        for (split, mut repeat) in splits.iter().zip(accuracy.outer_iter_mut()) {
            let found = rules::accuracies(&split.learning[..size], &split.test, tunings[step])?;
            repeat.row_mut(step).assign(&aview1(&found));
            progress.advance(4 * size, format!("testing with {size} strings"));
        }
    }
    let mean = accuracy.sum_axis(Axis(0)) / repeats as f64;
    let variance = accuracy.var_axis(Axis(0), 1.0);

    let table = |title: &str, values: &Array2<f64>| {
        let mut table = Table::new(title, ["Learning strings"].into_iter().chain(RULES));
        sizes.iter().zip(values.rows()).for_each(|(&size, row)| table.push(size, 2, row.to_vec()));
        table
    };
    let plot = |title: &str, y, values: &Array2<f64>| {
        let curves = RULES.iter().zip(values.columns());
        let series = curves.map(|(name, curve)| Series::new(name, &sizes, curve.to_vec()));
        Plot {
            title: title.into(),
            x: "Learning strings",
            y,
            series: series.collect(),
            ..Plot::default()
        }
    };
    let title = format!("One learning set of {} strings: test accuracy, percent", sizes[0]);
    let mut models = Table::new(title, ["Model", "Accuracy"]);
    let dvhmm = rules::dvhmm_accuracy(&splits[0].learning[..sizes[0]], &splits[0].test)?;
    models.push("Transducer, our rule", 2, [accuracy[[0, 0, OURS]]]);
    models.push("DVHMM, our rule", 2, [dvhmm]);
    let tried = schemes.iter().map(|&tuning| (SCHEME_CHOSEN_AT, tuning));
    Ok(Report {
        method: format!(
            "Each digit is the chain code of its contour. A transducer learns from each learning \
             string and its nearest neighbour in the same class, and a test digit takes the class \
             of its best prototype. The printed rule ranks by p(prototype | test), and ours by \
             p(test | prototype). The tuned rule pairs more neighbours, pairs again with its own \
             model and lets several prototypes vote, as chosen on 2,000 validation digits. Each \
             figure is over {repeats} learning sets, on the same 2,000 test digits. The curves \
             of the joint model and the printed rule lie on each other."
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
    for (size, Tuning { scheme: (neighbours, rounds), vote, accuracy }) in tunings {
        let vote = match vote {
            Vote::Majority(1) => "nearest".into(),
            Vote::Majority(voters) => format!("{voters}, equal"),
            Vote::Weighted(voters) => format!("{voters}, weighted"),
            other => format!("{other:?}"),
        };
        let accuracy = Cell::Number { value: accuracy, decimals: 2 };
        table.rows.push(vec![
            size.into(),
            neighbours.into(),
            rounds.into(),
            Cell::Text(vote),
            accuracy,
        ]);
    }
    table
}

/// From the mean accuracy at `[size, rule]`.
fn findings(sizes: &[usize], mean: &Array2<f64>) -> Vec<Finding> {
    // The least and the greatest lead of one rule over the best of some others.
    let leads = |rule: usize, others: &[usize]| {
        let leads = mean
            .rows()
            .into_iter()
            .map(|row| others.iter().map(|&other| row[rule] - row[other]).fold(f64::MAX, f64::min));
        leads.fold((f64::MAX, f64::MIN), |(low, high), lead| (low.min(lead), high.max(lead)))
    };
    let ahead = |claim: &str, paper: &str, (least, most): (f64, f64)| Finding {
        claim: claim.into(),
        paper: paper.into(),
        measured: format!("ahead by {least:.1} to {most:.1} points"),
        holds: least > 0.0,
    };
    let last = sizes.len() - 1;
    let at = |step: usize| {
        let (ours, tuned) = (mean[[step, OURS]], mean[[step, TUNED]]);
        format!("{ours:.1}% at {} ({tuned:.1}% tuned)", sizes[step])
    };
    vec![
        ahead(
            "Our rule beats both fixed cost tables at every size.",
            "Figure 6: its conditional model does, by less as the set grows.",
            leads(OURS, &FIXED),
        ),
        Finding {
            claim: "Our rule reaches 89% with 200 learning strings and 95% with 6,000.".into(),
            paper: "Curves only, on NIST's 128 by 128 images.".into(),
            measured: format!("{}, {}", at(0), at(last)),
            holds: mean[[0, OURS]] >= 89.0 && mean[[last, OURS]] >= 95.0,
        },
        ahead(
            "On MNIST, unit costs beat the joint model and the printed rule.",
            "Figure 6: fixed costs beat the joint model, but the printed rule is best.",
            leads(FIXED[0], &[JOINT, PRINTED]),
        ),
    ]
}
