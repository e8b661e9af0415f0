//! Oommen and Loke's recognition of noisy subsequences (their Tables IV to VI, and Figure I).
//!
//! `Kt` is the paper's weight on the substitutions inside a generalized transposition.

mod datasets;

use anyhow::Result;
use constrained_gt::{Constrained, Constraints};
use dvhmm::Dvhmm;
use edit_core::{CostTable, Keep, Match, Metric};

use self::datasets::Dataset;
pub use self::datasets::FILES;
use super::options::Options;
use super::progress::Progress;
use crate::report::{Finding, Plot, Report, Series, Table};

/// Table V: each value of `Kt`, and the accuracy that the paper reports for it.
const PAPER_ACCURACY_BY_KT: [(f64, f64); 15] = [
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

/// Table VI: each algorithm, and the accuracy that the paper reports for it.
const PAPER_ACCURACY_BY_ALGORITHM: [(&str, f64); 4] = [
    ("Wagner and Fischer", 64.2),
    ("Lowrance and Wagner", 75.6),
    ("Unconstrained, Kt = 1", 74.6),
    ("Constrained, the paper's Kt = 4", 94.0),
];
const WAGNER_FISCHER: usize = 0;
const CONSTRAINED: usize = 3;

/// Table IV: the mean errors in one of the paper's noisy strings.
const PAPER_MEAN_ERRORS: [(&str, f64); 6] = [
    ("Insertions", 2.142),
    ("Deletions", 30.442),
    ("Substitutions", 3.220),
    ("Transpositions", 5.410),
    ("All errors", 41.214),
    ("Percent of the length", 68.69),
];

/// Returns the costs of the paper's Lowrance–Wagner baseline: the mean cost of each kind of edit,
/// and the lowest transposition cost that the algorithm allows with those.
fn lowrance_wagner_costs(costs: &CostTable) -> Result<CostTable> {
    let letters = || costs.alphabet().iter();
    let mean_cost = |edits: Vec<(&str, &str)>| {
        edits.iter().filter_map(|(from, to)| costs.cost(from, to)).sum::<f64>() / edits.len() as f64
    };
    let insertion = mean_cost(letters().map(|to| ("", to)).collect());
    let deletion = mean_cost(letters().map(|from| (from, "")).collect());
    let letter_pairs = letters().flat_map(|from| letters().map(move |to| (from, to)));
    let substitution = mean_cost(letter_pairs.filter(|(from, to)| from != to).collect());
    Ok(CostTable::builder()
        .insertion(insertion)
        .deletion(deletion)
        .substitution(substitution)
        .damerau_transposition((insertion + deletion) / 2.0)
        .build()?)
}

/// Each accuracy is the percentage of noisy strings whose nearest line is the true one.
impl Dataset {
    fn queries(&self) -> impl Iterator<Item = &String> {
        self.pairs.iter().map(|pair| &pair.1)
    }

    fn percent_correct(&self, results: Vec<Vec<Match>>) -> f64 {
        let answers = results.iter().map(|hits| hits.first().map(|hit| &self.lines[hit.index]));
        let correct = answers.zip(&self.pairs).filter(|(answer, pair)| *answer == Some(&pair.0));
        100.0 * correct.count() as f64 / self.pairs.len() as f64
    }

    fn accuracy(&self, metric: impl Metric) -> f64 {
        let dictionary = metric.dictionary(&self.lines);
        self.percent_correct(dictionary.search_many(self.queries(), Keep::all().best(1)))
    }

    fn accuracy_with_transpositions(&self, kt: f64, constraints: Constraints) -> Result<f64> {
        let builder = Constrained::builder(&self.costs).transposition_cost(1.0, kt);
        let metric = builder.constraints(constraints).nearest_feasible(true).build()?;
        let dictionary = metric.dictionary(&self.lines);
        Ok(self.percent_correct(dictionary.search_many(self.queries(), Keep::all().best(1))?))
    }

    fn constrained_accuracy(&self, kt: f64) -> Result<f64> {
        let constraints = Constraints::new().insertions(1..=3).transpositions(4..=6);
        self.accuracy_with_transpositions(kt, constraints)
    }

    /// Returns the accuracies in the order of [`PAPER_ACCURACY_BY_KT`].
    fn accuracy_by_kt(&self) -> Result<Vec<f64>> {
        PAPER_ACCURACY_BY_KT.iter().map(|&(kt, _)| self.constrained_accuracy(kt)).collect()
    }

    /// Returns the accuracies in the order of [`PAPER_ACCURACY_BY_ALGORITHM`].
    fn accuracy_by_algorithm(&self) -> Result<[f64; 4]> {
        Ok([
            self.accuracy(&self.costs),
            self.accuracy(lowrance_wagner_costs(&self.costs)?),
            self.accuracy_with_transpositions(1.0, Constraints::new())?,
            self.constrained_accuracy(4.0)?,
        ])
    }
}

/// The accuracies on one data set.
struct Results {
    dataset: Dataset,
    by_algorithm: [f64; 4],
    by_kt: Vec<f64>,
    /// The constrained distance with the `Kt` that is best on the training strings.
    tuned: f64,
    dvhmm: f64,
}

const METHOD_DESCRIPTION: &str = "A line of 40 to 80 letters loses about half of them, in runs, and \
    the remainder is typed with insertions, deletions, substitutions and transpositions. The nearest \
    of 100 lines is the answer. The constrained distance allows 1 to 3 insertions and 4 to 6 \
    transpositions. The paper gives neither those ranges nor its generator. Kt weights the \
    substitutions inside a transposition. The paper's Kt = 4 is the best on its own test strings, so \
    Kt is also chosen on generated training strings from other lines.";

pub fn run(options: &Options) -> Result<Report> {
    let (generated, mean_errors) = datasets::generated(options)?;
    let training_pairs = datasets::training_pairs(options, &generated.lines);
    let mut test_sets = vec![generated];
    if let Some(folder) = &options.data {
        test_sets.extend(datasets::from_paper(folder)?);
    }
    let progress = Progress::new("subsequences", 1 + test_sets.len());

    // Of several equally accurate values of Kt, the smallest is chosen.
    let training_curve = datasets::tuning_set(&training_pairs)?.accuracy_by_kt()?;
    let tuned_index = (0..training_curve.len())
        .min_by(|&a, &b| training_curve[b].total_cmp(&training_curve[a]))
        .unwrap_or(0);
    let model = Dvhmm::train(&training_pairs)?;
    progress.advance(1, "training".into());

    let mut results = Vec::new();
    for dataset in test_sets {
        let by_algorithm = dataset.accuracy_by_algorithm()?;
        let by_kt = dataset.accuracy_by_kt()?;
        let dvhmm = dataset.accuracy(&model);
        progress.advance(1, dataset.name.into());
        results.push(Results { dataset, by_algorithm, tuned: by_kt[tuned_index], by_kt, dvhmm });
    }

    let mut series = vec![Series::of_points("Paper", PAPER_ACCURACY_BY_KT)];
    for result in &results {
        let kts = PAPER_ACCURACY_BY_KT.iter().map(|point| point.0);
        series.push(Series::of_points(result.dataset.name, kts.zip(result.by_kt.iter().copied())));
    }
    Ok(Report {
        method: METHOD_DESCRIPTION.into(),
        data: results.iter().map(|result| result.dataset.credit.clone()).collect(),
        findings: findings(&results, mean_errors),
        tables: tables(&results, mean_errors, PAPER_ACCURACY_BY_KT[tuned_index].0),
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

fn tables(results: &[Results], mean_errors: [f64; 6], tuned_kt: f64) -> Vec<Table> {
    let columns = |first| {
        [first, "Paper"].into_iter().chain(results.iter().map(|result| result.dataset.name))
    };

    let mut algorithms = Table::new("Table VI: accuracy, percent", columns("Algorithm"));
    for (row, (name, paper)) in PAPER_ACCURACY_BY_ALGORITHM.into_iter().enumerate() {
        algorithms.push(name, 1, [paper]);
        algorithms.extend_row(1, results.iter().map(|result| result.by_algorithm[row]));
    }
    let tuned_label = format!("Constrained, Kt = {tuned_kt} chosen on training strings");
    algorithms.rows.push(vec![tuned_label.as_str().into(), "".into()]);
    algorithms.extend_row(1, results.iter().map(|result| result.tuned));
    algorithms.rows.push(vec!["Learned DVHMM".into(), "".into()]);
    algorithms.extend_row(1, results.iter().map(|result| result.dvhmm));

    let mut errors =
        Table::new("Table IV: mean errors in a noisy string", ["Error", "Paper", "Generated"]);
    for ((name, paper), ours) in PAPER_MEAN_ERRORS.into_iter().zip(mean_errors) {
        errors.push(name, 2, [paper, ours]);
    }

    let mut by_kt =
        Table::new("Table V: accuracy of the constrained distance, percent", columns("Kt"));
    for (row, (kt, paper)) in PAPER_ACCURACY_BY_KT.into_iter().enumerate() {
        by_kt.push(&*format!("{kt:.1}"), 1, [paper]);
        by_kt.extend_row(1, results.iter().map(|result| result.by_kt[row]));
    }
    vec![algorithms, errors, by_kt]
}

/// Checks the claims. `results` has the generated strings first, and then the paper's if present.
fn findings(results: &[Results], mean_errors: [f64; 6]) -> Vec<Finding> {
    let generated = &results[0];
    let max_relative_error = PAPER_MEAN_ERRORS
        .iter()
        .zip(mean_errors)
        .map(|(paper, ours)| (ours / paper.1 - 1.0).abs())
        .fold(0.0, f64::max);
    let best_baseline = generated.by_algorithm[..CONSTRAINED].iter().copied().fold(0.0, f64::max);
    let mut findings = vec![
        Finding {
            claim: "The generated strings have the paper's mean errors, to within 10%.".into(),
            paper: "Table IV.".into(),
            measured: format!("the largest difference is {:.1}%", 100.0 * max_relative_error),
            holds: max_relative_error <= 0.1,
        },
        Finding {
            claim: "On generated strings, the constrained distance with Kt chosen on training \
                    strings beats the paper's three baselines."
                .into(),
            paper: "Table VI: 94.0% against 75.6%.".into(),
            measured: format!("{:.1}% against {best_baseline:.1}%", generated.tuned),
            holds: generated.tuned > best_baseline,
        },
    ];
    if let Some(printed) = results.get(1) {
        let total = printed.dataset.pairs.len();
        let count = |percent: f64| (percent * total as f64 / 100.0).round() as usize;
        let correct = count(printed.by_algorithm[CONSTRAINED]);
        findings.push(Finding {
            claim: "With the paper's Kt, the constrained distance misses at most 2 of the strings \
                    that the paper prints."
                .into(),
            paper: "Table III has the strings, but not the results for them.".into(),
            measured: format!(
                "{correct} of {total} are correct; {} with our Kt; {} for Wagner and Fischer",
                count(printed.tuned),
                count(printed.by_algorithm[WAGNER_FISCHER])
            ),
            holds: correct + 2 >= total,
        });
    }
    findings.push(Finding {
        claim: "A DVHMM trained on other lines from the same generator reaches 97%.".into(),
        paper: "It trains no model.".into(),
        measured: format!("{:.1}%", generated.dvhmm),
        holds: generated.dvhmm >= 97.0,
    });
    findings
}
