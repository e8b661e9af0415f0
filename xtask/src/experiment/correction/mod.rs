//! Isolated-word correction: each method ranks a whole word list for each misread test word.

mod counted;
mod datasets;
mod frequencies;
mod ranking;
mod tuning;

use anyhow::{Context, Result};
use dvhmm::{Corpus, Dvhmm, Objective, Topology};
use edit_core::{Levenshtein, Metric};
use transducer_em::Conditional;

use self::counted::{EditCounts, EditLength};
use self::datasets::Dataset;
pub use self::datasets::tesseract;
use self::frequencies::{PROSE_FOLDER, WordCounts};
use self::ranking::{Preprocessing, Ranker};
use self::tuning::{ShortlistCosts, Tuner};
use super::options::Options;
use super::progress::Progress;
use crate::report::{Cell, Figure, Finding, Report, Table};

/// The columns of the result tables, in the order in which [`evaluate`] runs them.
const METHODS: [&str; 8] = [
    "Levenshtein",
    "Folded",
    "Counted 1:1",
    "Counted 2:2",
    "Transducer",
    "DVHMM4",
    "DVHMM6",
    "Default DVHMM",
];
const LEVENSHTEIN_METHODS: [usize; 2] = [0, 1];
const COUNTED_METHODS: [usize; 2] = [2, 3];
const TRANSDUCER: usize = 4;
const TAKASU_METHODS: [usize; 2] = [5, 6];
const DEFAULT_DVHMM: usize = 7;

/// Returns the paths under `--data` that each optional input needs.
pub fn required_files() -> impl Iterator<Item = Vec<&'static str>> {
    datasets::required_files().chain([vec![PROSE_FOLDER]])
}

/// Returns the percentage of test words whose truth ranks first, without word frequencies.
pub fn accuracy(metric: impl Metric, dataset: &Dataset) -> f64 {
    Ranker::new(metric, Preprocessing::None, &dataset.words, None).accuracy(&dataset.test, 0.0)
}

/// The results on one data set. The lists of accuracies and weights follow [`METHODS`].
#[derive(Default)]
struct Results {
    accuracies: Vec<f64>,
    /// This is empty if the data set has no word frequencies, and so is `prior_weights`.
    accuracies_with_prior: Vec<f64>,
    prior_weights: Vec<f64>,
    /// The smoothing that was chosen for each counted model.
    pseudocounts: Vec<f64>,
    tuning_word_count: usize,
}

/// Trains, tunes and tests every method. Also returns the default DVHMM.
fn evaluate(
    dataset: &Dataset,
    word_counts: Option<&WordCounts>,
    progress: &Progress,
) -> Result<(Results, Dvhmm)> {
    let word_counts = word_counts.filter(|_| dataset.is_english);
    let prior_costs = word_counts.map(|counts| counts.prior_costs(&dataset.words));
    let prior_costs = prior_costs.as_deref();
    let edit_counts = EditCounts::new(&dataset.train)?;
    let tuner = Tuner::new(dataset, &edit_counts, prior_costs)?;
    let mut results = Results { tuning_word_count: tuner.word_count(), ..Results::default() };

    let mut test = |metric: &(dyn Metric + Sync),
                    preprocessing: Preprocessing,
                    cross_validated: Option<ShortlistCosts>| {
        let ranker = |prior_costs| Ranker::new(metric, preprocessing, &dataset.words, prior_costs);
        results.accuracies.push(ranker(None).accuracy(&dataset.test, 0.0));
        if prior_costs.is_some() {
            let costs = cross_validated.unwrap_or_else(|| tuner.score([metric; 2], preprocessing));
            let weight = tuner.best_prior_weight(&costs);
            results.prior_weights.push(weight);
            results.accuracies_with_prior.push(ranker(prior_costs).accuracy(&dataset.test, weight));
        }
        progress.advance(1, dataset.name.into());
    };

    test(&Levenshtein, Preprocessing::None, None);
    test(&Levenshtein, Preprocessing::Fold, None);
    for length in [EditLength::OneToOne, EditLength::TwoToTwo] {
        let (pseudocount, costs) = tuner.best_pseudocount(length)?;
        results.pseudocounts.push(pseudocount);
        test(&edit_counts.cost_table(length, pseudocount)?, Preprocessing::None, Some(costs));
    }
    let corpus = Corpus::from_pairs(&dataset.train)?;
    test(&Conditional::trainer().train(&corpus)?.0, Preprocessing::None, None);
    for topology in [Topology::dvhmm4(), Topology::dvhmm6()] {
        let mut trainer = Dvhmm::trainer().topology(topology).objective(Objective::Joint);
        test(&trainer.train(&corpus)?.0.takasu(), Preprocessing::None, None);
    }
    let default_model = Dvhmm::trainer().train(&corpus)?.0;
    test(&default_model, Preprocessing::None, None);
    Ok((results, default_model))
}

/// Formats the model's five most common errors of one symbol, and its five of several symbols.
fn common_errors(model: &Dvhmm) -> [Cell; 2] {
    let errors = model.errors();
    let visible = |text: &str| if text.is_empty() { "ε".into() } else { text.replace(' ', "␣") };
    [false, true].map(|multi_symbol| {
        let selected = errors.iter().filter(|error| {
            multi_symbol == [&error.from, &error.to].iter().any(|side| side.chars().count() > 1)
        });
        let formatted = selected.take(5).map(|error| {
            let percent = 100.0 * error.probability;
            format!("{}→{} {percent:.1}%", visible(&error.from), visible(&error.to))
        });
        Cell::Text(formatted.collect::<Vec<_>>().join(" · "))
    })
}

/// Checks that in every row of accuracies, the default DVHMM's lead over the best of `rivals` is
/// more than `min_lead` points.
fn lead_finding(claim: &str, rows: &[&[f64]], rivals: [usize; 2], min_lead: f64) -> Finding {
    let leads = || rows.iter().map(|row| row[DEFAULT_DVHMM] - row[rivals[0]].max(row[rivals[1]]));
    let smallest = leads().fold(f64::INFINITY, f64::min);
    let largest = leads().fold(f64::NEG_INFINITY, f64::max);
    Finding {
        claim: claim.into(),
        paper: "It reports speed, and no accuracy.".into(),
        measured: format!("the DVHMM's lead is from {smallest:+.1} to {largest:+.1} points"),
        holds: smallest > min_lead,
    }
}

fn findings(results: &[Results]) -> Vec<Finding> {
    let rows: Vec<&[f64]> = results
        .iter()
        .flat_map(|result| [&result.accuracies[..], &result.accuracies_with_prior])
        .filter(|row| !row.is_empty())
        .collect();
    let rows_without_prior: Vec<&[f64]> =
        results.iter().map(|result| &result.accuracies[..]).collect();
    vec![
        lead_finding(
            "The default DVHMM beats Levenshtein, folded or not, in every row.",
            &rows,
            LEVENSHTEIN_METHODS,
            0.0,
        ),
        lead_finding(
            "Without word frequencies, the default DVHMM beats the paper's two models on every set.",
            &rows_without_prior,
            TAKASU_METHODS,
            0.0,
        ),
        lead_finding(
            "Where a counted model beats the default DVHMM, it does so by less than 3 points.",
            &rows,
            COUNTED_METHODS,
            -3.0,
        ),
    ]
}

const METHOD_DESCRIPTION: &str = "Each method ranks the whole word list for each misread test word, \
    and ties share the credit. Folded is Levenshtein after NFKC, with curly quotes made straight. \
    The counted models take their edit probabilities from Levenshtein alignments of the training \
    pairs, for edits of one character or of up to two. DVHMM4 and DVHMM6 have the paper's states \
    and score, and our smoothing. The transducer and the default DVHMM are trained with their \
    default options. Where word frequencies are used, a weight times -ln p(word) is added to each \
    cost. Those weights and the counted models' smoothing are chosen on the training pairs.";

pub fn run(options: &Options) -> Result<Report> {
    let mut datasets = datasets::embedded();
    let mut word_counts = None;
    if let Some(folder) = &options.data {
        datasets.extend(datasets::external(folder)?);
        word_counts = WordCounts::read(folder)?;
    }
    let progress = Progress::new("correction", METHODS.len() * datasets.len());

    let method_table = |title| Table::new(title, ["Errors of"].into_iter().chain(METHODS));
    let mut without_prior = method_table("Truth ranked first, percent: no word frequencies");
    let mut with_prior = method_table("Truth ranked first, percent: with word frequencies");
    let mut weights = method_table("Weight of the word frequencies, chosen on training data");
    let mut smoothing = Table::new(
        "Pseudocount of the counted models, chosen on training data",
        ["Errors of", "Counted 1:1", "Counted 2:2", "Words tuned on"],
    );
    let mut errors = Table::new(
        "The most common errors that the default DVHMM learned, with p(observed | truth)",
        ["Errors of", "One symbol", "Several symbols"],
    );
    let mut credits = Vec::new();
    let mut figures = Vec::new();
    let mut all_results = Vec::new();
    for dataset in &datasets {
        let name = dataset.name;
        let (results, model) = evaluate(dataset, word_counts.as_ref(), &progress).context(name)?;
        without_prior.push(name, 1, results.accuracies.iter().copied());
        if !results.prior_weights.is_empty() {
            with_prior.push(name, 1, results.accuracies_with_prior.iter().copied());
            weights.push(name, 2, results.prior_weights.iter().copied());
        }
        for method in [TRANSDUCER, DEFAULT_DVHMM] {
            let name = format!("{name}: {}", METHODS[method]);
            figures.push(Figure::new(&name, results.accuracies[method]));
            let with_prior = results.accuracies_with_prior.get(method);
            figures.extend(with_prior.map(|&value| Figure::new(name + " with frequencies", value)));
        }
        smoothing.push(name, 3, results.pseudocounts.iter().copied());
        smoothing.extend_row(0, [results.tuning_word_count as f64]);
        errors.rows.push([name.into()].into_iter().chain(common_errors(&model)).collect());
        credits.push(format!(
            "{name}: {} training pairs, {} test words and a list of {} words ({})",
            dataset.train.len(),
            dataset.test.len(),
            dataset.words.len(),
            dataset.credit
        ));
        all_results.push(results);
    }
    if let Some(counts) = &word_counts {
        credits.push(format!("Word frequencies from {} words in {PROSE_FOLDER}", counts.total()));
    }

    let mut tables = vec![without_prior, with_prior, weights, smoothing, errors];
    tables.retain(|table| !table.rows.is_empty());
    Ok(Report {
        method: METHOD_DESCRIPTION.into(),
        data: credits,
        findings: findings(&all_results),
        figures,
        tables,
        ..Report::default()
    })
}
