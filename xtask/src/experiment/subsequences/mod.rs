//! Oommen and Loke's noisy subsequences (Tables IV to VI, Figure I).

mod sets;

use anyhow::Result;
use constrained_gt::{Constrained, Constraints};
use dvhmm::Dvhmm;
use edit_core::{CostTable, Keep, Match, Metric};

pub use self::sets::FILES;
use self::sets::Set;
use super::Options;
use super::progress::Progress;
use crate::report::{Finding, Plot, Report, Series, Table};

/// Table V: `Kt`, and the paper's accuracy.
const WEIGHTS: [(f64, f64); 15] = [
    (1.0, 85.4),
    (1.3, 88.4),
    (1.5, 90.0),
    (1.7, 91.6),
    (2.0, 92.4),
    (2.3, 92.8),
    (2.5, 93.0),
    (2.7, 93.2),
    (3.0, 93.4),
    (3.3, 93.4),
    (3.6, 93.8),
    (4.0, 94.0),
    (4.3, 93.6),
    (4.5, 93.4),
    (5.0, 93.4),
];

/// Table VI, with the paper's accuracy.
const ALGORITHMS: [(&str, f64); 4] = [
    ("Wagner and Fischer", 64.2),
    ("Lowrance and Wagner", 75.6),
    ("Unconstrained, Kt = 1", 74.6),
    ("Constrained, Kt = 4", 94.0),
];
const CONSTRAINED: usize = 3;

/// Table IV.
const ERRORS: [(&str, f64); 6] = [
    ("Insertions", 2.142),
    ("Deletions", 30.442),
    ("Substitutions", 3.220),
    ("Transpositions", 5.410),
    ("All errors", 41.214),
    ("Percent of the length", 68.69),
];

/// The paper's stand-in: the mean cost of each kind of edit, and the cheapest swap that those allow.
fn lowrance_wagner(costs: &CostTable) -> Result<CostTable> {
    let letters = || costs.alphabet().iter();
    let mean = |edits: Vec<(&str, &str)>| {
        edits.iter().filter_map(|(from, to)| costs.cost(from, to)).sum::<f64>() / edits.len() as f64
    };
    let (insertion, deletion) =
        (mean(letters().map(|b| ("", b)).collect()), mean(letters().map(|a| (a, "")).collect()));
    let changes = letters().flat_map(|a| letters().map(move |b| (a, b))).filter(|(a, b)| a != b);
    let builder = CostTable::builder().insertion(insertion).deletion(deletion);
    Ok(builder
        .substitution(mean(changes.collect()))
        .damerau_transposition((insertion + deletion) / 2.0)
        .build()?)
}

impl Set {
    fn queries(&self) -> impl Iterator<Item = &String> {
        self.pairs.iter().map(|pair| &pair.1)
    }

    fn percent_right(&self, found: Vec<Vec<Match>>) -> f64 {
        let winners = found.iter().map(|best| best.first().map(|hit| &self.lines[hit.index]));
        let right = winners.zip(&self.pairs).filter(|(winner, pair)| *winner == Some(&pair.0));
        100.0 * right.count() as f64 / self.pairs.len() as f64
    }

    fn accuracy(&self, metric: impl Metric) -> f64 {
        self.percent_right(
            metric.dictionary(&self.lines).search_many(self.queries(), Keep::all().best(1)),
        )
    }

    fn with_transpositions(&self, weight: f64, constraints: Constraints) -> Result<f64> {
        let builder = Constrained::builder(&self.costs).transposition_cost(1.0, weight);
        let metric = builder.constraints(constraints).nearest_feasible(true).build()?;
        Ok(self.percent_right(
            metric.dictionary(&self.lines).search_many(self.queries(), Keep::all().best(1))?,
        ))
    }

    fn constrained(&self, weight: f64) -> Result<f64> {
        self.with_transpositions(weight, Constraints::new().insertions(1..=3).transpositions(4..=6))
    }

    /// In the order of `ALGORITHMS`.
    fn accuracies(&self) -> Result<[f64; 4]> {
        Ok([
            self.accuracy(&self.costs),
            self.accuracy(lowrance_wagner(&self.costs)?),
            self.with_transpositions(1.0, Constraints::new())?,
            self.constrained(4.0)?,
        ])
    }
}

pub fn run(options: &Options) -> Result<Report> {
    let (generated, errors) = sets::generated(options)?;
    let printed = options.data.as_deref().map(sets::printed).transpose()?.flatten();
    let sets: Vec<Set> = [generated].into_iter().chain(printed).collect();
    let progress = Progress::new("subsequences", 2 * sets.len());
    let (mut by_algorithm, mut by_weight) = (Vec::new(), Vec::new());
    for set in &sets {
        by_algorithm.push(set.accuracies()?);
        progress.advance(1, set.name.into());
        by_weight.push(
            WEIGHTS
                .iter()
                .map(|&(weight, _)| set.constrained(weight))
                .collect::<Result<Vec<_>>>()?,
        );
        progress.advance(1, set.name.into());
    }

    let columns = |first| [first, "Paper"].into_iter().chain(sets.iter().map(|set| set.name));
    let mut noise = Table::new("Table IV: mean errors in a noisy string", columns("Error").take(3));
    ERRORS.iter().zip(errors).for_each(|(&(name, paper), ours)| noise.push(name, 2, [paper, ours]));
    let mut weights =
        Table::new("Table V: accuracy of the constrained distance, percent", columns("Kt"));
    for (row, (weight, paper)) in WEIGHTS.into_iter().enumerate() {
        weights.push(
            &*format!("{weight:.1}"),
            1,
            [paper].into_iter().chain(by_weight.iter().map(|set| set[row])),
        );
    }
    let mut algorithms = Table::new("Table VI: accuracy, percent", columns("Algorithm"));
    for (row, (name, paper)) in ALGORITHMS.into_iter().enumerate() {
        algorithms.push(
            name,
            1,
            [paper].into_iter().chain(by_algorithm.iter().map(|set| set[row])),
        );
    }
    let model = Dvhmm::train(sets::training(options, &sets[0].lines))?;
    let learned: Vec<f64> = sets.iter().map(|set| set.accuracy(&model)).collect();
    algorithms.push("Learned DVHMM", 1, learned.clone());
    algorithms.rows[ALGORITHMS.len()].insert(1, "".into());
    let mut findings = findings(&sets, &by_algorithm, errors);
    findings.push(Finding {
        claim: "A DVHMM trained on other lines from the same generator reaches 97%.".into(),
        paper: "It learns nothing.".into(),
        measured: format!("{:.1}%", learned[0]),
        holds: learned[0] >= 97.0,
    });
    let curves = sets.iter().zip(&by_weight).map(|(set, curve)| {
        Series::of_points(set.name, WEIGHTS.iter().map(|point| point.0).zip(curve.iter().copied()))
    });
    let series = [Series::of_points("Paper", WEIGHTS)].into_iter().chain(curves).collect();
    Ok(Report {
        method:
            "A line of 40 to 80 letters loses about half of them, in runs, and the rest is typed \
                 with insertions, deletions, slips and transpositions. The nearest of 100 lines is \
                 the answer. The constrained distance allows 1 to 3 insertions and 4 to 6 \
                 transpositions. The paper gives neither those ranges nor its generator."
                .into(),
        data: sets.iter().map(|set| set.credit.clone()).collect(),
        findings,
        tables: vec![algorithms, noise, weights],
        plots: vec![Plot {
            title: "Figure I: accuracy of the constrained distance".into(),
            x: "Kt",
            y: "Percent",
            series,
            ..Plot::default()
        }],
        ..Report::default()
    })
}

fn findings(sets: &[Set], accuracies: &[[f64; 4]], errors: [f64; 6]) -> Vec<Finding> {
    let furthest = ERRORS
        .iter()
        .zip(errors)
        .map(|(paper, ours)| (ours / paper.1 - 1.0).abs())
        .fold(0.0, f64::max);
    let (ours, others) = (accuracies[0][CONSTRAINED], &accuracies[0][..CONSTRAINED]);
    let next = others.iter().copied().fold(0.0, f64::max);
    let mut findings = vec![
        Finding {
            claim: "The generated strings have the paper's mean errors, to within a tenth.".into(),
            paper: "Table IV.".into(),
            measured: format!("the furthest is off by {:.1}%", 100.0 * furthest),
            holds: furthest <= 0.1,
        },
        Finding {
            claim: "On generated strings, the constrained distance beats the other three.".into(),
            paper: "Table VI: 94.0% against 75.6%.".into(),
            measured: format!("{ours:.1}% against {next:.1}%"),
            holds: ours > next,
        },
    ];
    if let (Some(set), Some(accuracy)) = (sets.get(1), accuracies.get(1)) {
        let right =
            accuracy.map(|percent| (percent * set.pairs.len() as f64 / 100.0).round() as usize);
        findings.push(Finding {
            claim:
                "Of the strings that the paper prints, the constrained distance misses at most 2."
                    .into(),
            paper: "Table III has the strings, but not the results for them.".into(),
            measured: format!(
                "{} of {} right; Wagner and Fischer, {}",
                right[CONSTRAINED],
                set.pairs.len(),
                right[0]
            ),
            holds: right[CONSTRAINED] + 2 >= set.pairs.len(),
        });
    }
    findings
}
