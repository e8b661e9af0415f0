//! Training on pairs: the errors that are removed, the harm that is done, and how far confidences hold.

use std::ops::Range;

use anyhow::{Context, Result};
use edit_core::engine::parallel;
use noisy_correct::{Corrector, HeldOut};

use super::baseline::Replacements;
use super::datasets::{Dataset, OTHER_DOMAIN};
use super::findings::finding;
use super::measures::{best_choices, correct_all, errors_removed, outcomes, words_changed};
use crate::report::{Figure, Plot, Report, Series, Table};

/// A bin of confidence is plotted if it has at least this many changes.
const MIN_CHANGES_IN_BIN: usize = 15;

/// The greatest percentage of a correct text's words that may be changed, in the corrector's own
/// collection and in another.
const MAX_WORDS_CHANGED: f64 = 0.3;
const MAX_WORDS_CHANGED_ELSEWHERE: f64 = 0.5;

/// The results on one data set. A pair of percentages is for characters and for folded words.
struct Results {
    removed: [f64; 2],
    removed_by_baseline: [f64; 2],
    /// The percentage of character errors that the best choice among the alternatives removes.
    removed_by_best_choice: f64,
    held_out: HeldOut,
    /// The percentage of the words of the test's truth that are changed.
    words_changed: f64,
    /// The confidence of each proposed change, and whether it reduces the errors.
    outcomes: Vec<(f64, bool)>,
}

impl Results {
    /// Returns, for the changes whose confidence is in `range` but not at its start: their number, their
    /// mean confidence, and the share of them that reduce the errors.
    fn reliability(&self, range: Range<f64>) -> (usize, f64, f64) {
        let within = || {
            self.outcomes.iter().filter(|outcome| outcome.0 > range.start && outcome.0 <= range.end)
        };
        let count = within().count();
        let mean =
            |value: fn(&(f64, bool)) -> f64| within().map(value).sum::<f64>() / count.max(1) as f64;
        (count, mean(|outcome| outcome.0), mean(|outcome| f64::from(outcome.1)))
    }

    /// Returns the percentage of the changes with a confidence over 0.9 that reduce the errors.
    fn sure_changes_right(&self) -> f64 {
        100.0 * self.reliability(0.9..1.0).2
    }
}

fn evaluate(dataset: &Dataset) -> Result<(Results, Corrector)> {
    let (corrector, report) = dataset.trainer().train(&dataset.train)?;
    let (truths, observed) = dataset.sides();
    let replacements = Replacements::new(&dataset.train);
    let replaced = Vec::from_iter(observed.iter().map(|text| replacements.correct(text)));
    let proposed = correct_all(&corrector.clone().with_min_confidence(0.0)?, &observed).1;
    let results = Results {
        removed: errors_removed(&truths, &observed, &correct_all(&corrector, &observed).0),
        removed_by_baseline: errors_removed(&truths, &observed, &replaced),
        removed_by_best_choice: errors_removed(
            &truths,
            &observed,
            &best_choices(&truths, &observed, &proposed),
        )[0],
        held_out: report.held_out.unwrap_or_default(),
        words_changed: words_changed(&corrector, &truths),
        outcomes: outcomes(&truths, &observed, &proposed),
    };
    Ok((results, corrector))
}

fn reliability_plot(results: &[(&str, Results)]) -> Plot {
    let mut series = Vec::from_iter(results.iter().map(|(name, results)| {
        let bins = (1..10)
            .map(|tenth| results.reliability(f64::from(tenth) / 10.0..f64::from(tenth + 1) / 10.0));
        Series::of_points(
            name,
            bins.filter(|bin| bin.0 >= MIN_CHANGES_IN_BIN)
                .map(|(_, confidence, share)| (confidence, share)),
        )
    }));
    series.push(Series::of_points("Perfect calibration", [(0.0, 0.0), (1.0, 1.0)]));
    Plot {
        title: "How often a change reduces the errors, by its confidence".into(),
        x: "Mean confidence, in bins of 0.1",
        y: "Share that reduce the errors",
        series,
        ..Plot::default()
    }
}

/// Returns the corrector of each data set.
pub fn add_to_report(datasets: &[Dataset], report: &mut Report) -> Result<Vec<Corrector>> {
    let mut removed = Table::new(
        "Errors removed from the test set, percent",
        [
            "Set",
            "Characters",
            "Folded words",
            "Baseline, characters",
            "Baseline, words",
            "Best choice, characters",
        ],
    );
    let mut trust = Table::new(
        "Harm and confidence, percent",
        [
            "Set",
            "Words of the truth changed",
            "Changes over 0.9 that help",
            "Removed in cross-validation",
        ],
    );
    let mut all_results = Vec::new();
    let mut changed_elsewhere = None;
    let mut correctors = Vec::new();
    let evaluations = parallel::map(datasets.len(), |index| evaluate(&datasets[index]));
    for (dataset, evaluation) in datasets.iter().zip(evaluations) {
        let (results, corrector) = evaluation.context(dataset.name)?;
        let figures = results.removed.into_iter().chain(results.removed_by_baseline);
        removed.push(dataset.name, 1, figures.chain([results.removed_by_best_choice]));
        trust.push(dataset.name, 2, [results.words_changed]);
        trust.extend_row(
            1,
            [results.sure_changes_right(), 100.0 * results.held_out.errors_removed()],
        );
        let figures = [
            ("character errors removed", results.removed[0]),
            ("word errors removed", results.removed[1]),
            ("words of the truth changed", results.words_changed),
            ("changes over 0.9 that help", results.sure_changes_right()),
        ];
        let named = |(figure, value)| Figure::new(format!("{}: {figure}", dataset.name), value);
        report.figures.extend(figures.map(named));
        if let Some(other) =
            datasets.iter().find(|other| [dataset.name, other.name] == OTHER_DOMAIN)
        {
            changed_elsewhere = Some(words_changed(&corrector, &other.sides().0));
        }
        all_results.push((dataset.name, results));
        correctors.push(corrector);
    }

    let each =
        |figure: fn(&Results) -> f64| all_results.iter().map(move |(_, results)| figure(results));
    let mut findings = vec![
        finding(
            "The corrector removes more character errors than the baseline, on every set.",
            each(|results| results.removed[0] - results.removed_by_baseline[0]),
            " points more",
            |lead| lead > 0.0,
        ),
        finding(
            "Given the truth of its test set, it changes at most 0.3% of the words.",
            each(|results| results.words_changed),
            "%",
            |changed| changed <= MAX_WORDS_CHANGED,
        ),
        finding(
            "Of the changes with a confidence over 0.9, at least 90% reduce the errors.",
            each(Results::sure_changes_right),
            "%",
            |percent| percent >= 90.0,
        ),
    ];
    findings.extend(changed_elsewhere.map(|changed| {
        let claim =
            "The ICDAR corrector changes at most 0.5% of the words of the old books' truth.";
        finding(claim, [changed], "%", |changed| changed <= MAX_WORDS_CHANGED_ELSEWHERE)
    }));
    report.findings.extend(findings);
    report.tables.extend([removed, trust]);
    report.plots.push(reliability_plot(&all_results));
    Ok(correctors)
}
