//! Precision and recall of word search in real OCR output.
//!
//! A (word, line) pair is relevant if the line's truth contains the word, and retrieved if the search
//! finds the word in the observed line. No cost bound is chosen on the test lines.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use anyhow::{Result, ensure};
use dvhmm::Dvhmm;
use edit_core::Levenshtein;
use noisy_correct::{Corrector, NoisySample, Trainer};
use noisy_data::files::{read_lines, read_pairs, read_text_files};
use noisy_data::ocr;
use transducer_em::Conditional;
use tree_match::{Finder, FinderBuilder, Scoring};

use crate::experiment::options::Options;
use crate::report::{Figure, Finding, Plot, Report, Series, Table};

/// The paths under `--data` of the query words, the training lines and the test lines.
pub const FILES: [&str; 3] =
    ["old-books/search-words.txt", "old-books/ocropus-train.tsv", "old-books/ocropus-test.tsv"];

/// The tuned bound is the loosest whose precision on the training lines exceeds `TARGET_PRECISION` by
/// `MARGIN` standard errors.
const TARGET_PRECISION: f64 = 0.95;
const MARGIN: f64 = 2.0;

/// The precision that the tuned bound must keep on the test lines.
const MIN_TEST_PRECISION: f64 = 0.9;

/// Query words that are drawn from a text have at least this many letters.
const MIN_QUERY_LENGTH: usize = 6;

/// The number of words in a line of the embedded data set.
const WORDS_PER_LINE: usize = 12;

/// The truth of a line, and what OCR read.
type Line = (String, String);

struct Dataset {
    name: &'static str,
    credit: &'static str,
    queries: Vec<String>,
    train: Vec<Line>,
    test: Vec<Line>,
    /// What a model with no truth learns the language from.
    clean_text: Vec<String>,
}

/// Returns the distinct words of the truths that are long enough to be queries, in sorted order.
fn query_words(lines: &[Line]) -> Vec<String> {
    let words = lines.iter().flat_map(|line| line.0.split(|c: char| !c.is_alphabetic()));
    let distinct: BTreeSet<&str> =
        words.filter(|word| word.chars().count() >= MIN_QUERY_LENGTH).collect();
    distinct.into_iter().map(String::from).collect()
}

fn embedded() -> Dataset {
    let (name, reading) = ocr::READINGS[4];
    let word_pairs: Vec<_> = ocr::pages(reading)
        .into_iter()
        .flat_map(|(truth, observed)| ocr::word_pairs(truth, observed))
        .collect();
    let join = |pairs: &[(String, String)]| {
        let (truth, observed): (Vec<&str>, Vec<&str>) =
            pairs.iter().map(|(truth, observed)| (&**truth, &**observed)).unzip();
        (truth.join(" "), observed.join(" "))
    };
    let mut train: Vec<Line> = word_pairs.chunks(WORDS_PER_LINE).map(join).collect();
    let test = train.split_off(2 * train.len() / 3);
    let clean_text = vec![train.iter().map(|(truth, _)| format!("{truth}\n")).collect()];
    Dataset { name, credit: ocr::SOURCE, queries: query_words(&test), train, test, clean_text }
}

/// Reads OCRopus's output for the old books, or returns `None` if `folder` does not have it.
fn external(folder: &Path) -> Result<Option<Dataset>> {
    let [queries, train, test] = FILES.map(|file| folder.join(file));
    let prose = folder.join("prose/en");
    if !queries.exists() {
        return Ok(None);
    }
    Ok(Some(Dataset {
        name: "OCRopus",
        credit: "Pedro Barcha's old-books-dataset",
        queries: read_lines(&queries)?,
        train: read_pairs(&train)?,
        test: read_pairs(&test)?,
        clean_text: if prose.is_dir() { read_text_files(&prose)? } else { Vec::new() },
    }))
}

#[derive(Clone, Copy)]
struct Accuracy {
    recall: f64,
    precision: f64,
    /// The standard error of the precision. Query words are the unit of sampling, because one word that
    /// resembles a common one gives many false hits together.
    precision_error: f64,
}

/// A (word, line) pair that a search retrieved.
struct Hit {
    /// The cost of the word's best match in the line.
    cost: f64,
    word_index: usize,
    word_length: usize,
    is_relevant: bool,
}

/// The outcome of one search, from which the accuracy under any tighter bound follows.
struct Retrieval {
    hits: Vec<Hit>,
    relevant_count: usize,
}

impl Retrieval {
    fn new(
        builder: FinderBuilder,
        scoring: &dyn Scoring,
        queries: &[String],
        lines: &[Line],
    ) -> Result<Self> {
        let finder = builder.join_lines(false).build(queries, scoring)?;
        let mut hits = Vec::new();
        let mut relevant_count = 0;
        for (truth, observed) in lines {
            let mut matches = finder.find(observed);
            matches.sort_by(|a, b| a.index.cmp(&b.index).then(a.cost.total_cmp(&b.cost)));
            matches.dedup_by_key(|found| found.index);
            hits.extend(matches.iter().map(|found| Hit {
                cost: found.cost,
                word_index: found.index,
                word_length: found.word.chars().count(),
                is_relevant: truth.contains(found.word),
            }));
            relevant_count += queries.iter().filter(|word| truth.contains(*word)).count();
        }
        Ok(Self { hits, relevant_count })
    }

    /// Returns the accuracy when a word of `n` characters may cost `constant + per_character * n`.
    fn accuracy_within(&self, constant: f64, per_character: f64) -> Accuracy {
        let is_within = |hit: &&Hit| hit.cost - per_character * hit.word_length as f64 <= constant;
        let retrieved = || self.hits.iter().filter(is_within);
        let true_positives = retrieved().filter(|hit| hit.is_relevant).count() as f64;
        let count = retrieved().count().max(1) as f64;
        let precision = true_positives / count;
        // The linearised variance of a ratio estimator under cluster sampling.
        let mut residuals = BTreeMap::new();
        for hit in retrieved() {
            *residuals.entry(hit.word_index).or_insert(0.0) +=
                f64::from(hit.is_relevant) - precision;
        }
        let sum_of_squares: f64 = residuals.values().map(|residual| residual * residual).sum();
        Accuracy {
            recall: true_positives / self.relevant_count.max(1) as f64,
            precision,
            precision_error: sum_of_squares.sqrt() / count,
        }
    }

    fn accuracy(&self) -> Accuracy {
        self.accuracy_within(f64::INFINITY, 0.0)
    }
}

/// A learned model, and the family of bounds `constant + per_character * n` that is tried with it.
struct Method {
    name: &'static str,
    train: fn(&[Line]) -> Result<Box<dyn Scoring>>,
    /// This is the same as in the model's default bound.
    per_character: f64,
    max_constant: f64,
}

const TRANSDUCER: Method = Method {
    name: "Transducer",
    train: |lines| Ok(Box::new(Conditional::train(lines)?)),
    per_character: 0.0,
    max_constant: 8.0,
};

const DVHMM: Method = Method {
    name: "DVHMM",
    train: |lines| Ok(Box::new(Dvhmm::train(lines)?)),
    per_character: 0.5,
    max_constant: 4.0,
};

impl Method {
    /// Returns 61 values of the bound's constant, 0.1 apart and rising, each with its accuracy.
    fn curve(
        &self,
        model: &dyn Scoring,
        queries: &[String],
        lines: &[Line],
    ) -> Result<Vec<(f64, Accuracy)>> {
        let loosest =
            Finder::builder().max_cost(self.max_constant).cost_per_character(self.per_character);
        let retrieval = Retrieval::new(loosest, model, queries, lines)?;
        let constants = (0..=60).rev().map(|step| self.max_constant - f64::from(step) / 10.0);
        let point = |constant| (constant, retrieval.accuracy_within(constant, self.per_character));
        Ok(constants.map(point).collect())
    }

    /// Returns the position on [`Self::curve`] of the loosest bound that reaches the target
    /// precision on training lines with a margin, or of the tightest bound if none does.
    ///
    /// The lines are searched for an evenly spaced sample of their own words. Precision depends on
    /// the amount of text and the kind of query, so there are no more lines or words than the test
    /// has, and the words have capitals only if the test's queries do. The bound is tuned for
    /// `model` itself, because precision falls abruptly at costs that differ from model to model.
    fn tune(&self, model: &dyn Scoring, dataset: &Dataset) -> Result<usize> {
        let lines = &dataset.train[dataset.train.len().saturating_sub(dataset.test.len())..];
        let has_capital = |word: &String| word.chars().any(char::is_uppercase);
        let mut words = query_words(lines);
        if !dataset.queries.iter().any(has_capital) {
            words.retain(|word| !has_capital(word));
        }
        ensure!(
            !words.is_empty(),
            "the training lines of {} have no word of {MIN_QUERY_LENGTH} letters or more to choose a \
             search bound with; add more lines",
            dataset.name
        );
        let count = words.len().min(dataset.queries.len());
        let queries: Vec<String> =
            (0..count).map(|index| words[index * words.len() / count].clone()).collect();
        let curve = self.curve(model, &queries, lines)?;
        let is_precise = |(_, found): &(f64, Accuracy)| {
            found.precision - MARGIN * found.precision_error >= TARGET_PRECISION
        };
        Ok(curve.iter().rposition(is_precise).unwrap_or(0))
    }

    fn describe_bound(&self, constant: f64) -> String {
        match self.per_character {
            0.0 => format!("{constant:.1}"),
            per_character => format!("{constant:.1} + {per_character} n"),
        }
    }
}

/// Returns the channel that is learned from the clean text and the observed side of the test lines.
fn train_without_truth(dataset: &Dataset) -> Result<Dvhmm> {
    let mut sample = NoisySample::default();
    sample.push_text(&String::from_iter(
        dataset.test.iter().map(|(_, observed)| format!("{observed}\n")),
    ));
    let trainer =
        dataset.clean_text.iter().map(String::as_str).fold(Corrector::trainer(), Trainer::text);
    Ok(trainer.noisy(sample).train_without_pairs()?.0.channel().clone())
}

fn plot_series(name: &str, points: impl IntoIterator<Item = Accuracy>) -> Series {
    Series::of_points(name, points.into_iter().map(|point| (point.recall, point.precision)))
}

fn figures(search: &str, accuracy: Accuracy) -> [Figure; 2] {
    [("recall", accuracy.recall), ("precision", accuracy.precision)]
        .map(|(measure, value)| Figure::new(format!("{search}, {measure}"), value))
}

fn evaluate(dataset: &Dataset, report: &mut Report) -> Result<()> {
    let Dataset { name, credit, queries, train, test, clean_text } = dataset;
    let mut table = Table::new(format!("Search in {name}"), ["Search", "Recall", "Precision"]);
    let mut add_row = |label: &str, accuracy: Accuracy| {
        table.push(label, 4, [accuracy.recall, accuracy.precision])
    };
    let with_default_bound = |scoring: &dyn Scoring| {
        Retrieval::new(Finder::builder(), scoring, queries, test).map(|found| found.accuracy())
    };

    let two_edits = Retrieval::new(Finder::builder().max_cost(2.0), &Levenshtein, queries, test)?;
    let by_edits = [0.0, 1.0, 2.0].map(|edits| two_edits.accuracy_within(edits, 0.0));
    for (label, accuracy) in ["Exact", "One edit", "Two edits"].into_iter().zip(by_edits) {
        add_row(label, accuracy);
    }
    add_row("Plain edits, default bound", with_default_bound(&Levenshtein)?);
    let [exact, ..] = by_edits;

    let mut series = vec![plot_series("0, 1 and 2 edits", by_edits)];
    let mut tuned_points = Vec::new();
    for method in [TRANSDUCER, DVHMM] {
        let model = (method.train)(train)?;
        let tuned_position = method.tune(&*model, dataset)?;
        let curve = method.curve(&*model, queries, test)?;
        let (constant, tuned) = curve[tuned_position];
        let bound = method.describe_bound(constant);
        let by_default = with_default_bound(&*model)?;
        report
            .figures
            .extend(figures(&format!("{name}: {}, default bound", method.name), by_default));
        report.figures.extend(figures(&format!("{name}: {}, tuned bound", method.name), tuned));
        add_row(&format!("{}, default bound", method.name), by_default);
        add_row(&format!("{}, tuned bound {bound}", method.name), tuned);
        series.push(plot_series(method.name, curve.iter().map(|point| point.1)));
        tuned_points.push(plot_series(&format!("{}, tuned bound", method.name), [tuned]));
        report.findings.push(Finding {
            claim: format!(
                "{} on {name}: the bound tuned on training lines has a precision of at least \
                 {MIN_TEST_PRECISION}, and a higher recall than exact search.",
                method.name
            ),
            paper: "It reports no accuracy.".into(),
            measured: format!(
                "precision {:.3} at recall {:.3}; exact search has recall {:.3}",
                tuned.precision, tuned.recall, exact.recall
            ),
            holds: tuned.precision >= MIN_TEST_PRECISION && tuned.recall > exact.recall,
        });
    }
    if !clean_text.is_empty() {
        // With no truth there is nothing to tune a bound on.
        let model = train_without_truth(dataset)?;
        let (label, by_default) =
            ("DVHMM with no truth, default bound", with_default_bound(&model)?);
        add_row(label, by_default);
        report.figures.extend(figures(&format!("{name}: {label}"), by_default));
        let curve = DVHMM.curve(&model, queries, test)?;
        series.push(plot_series("DVHMM with no truth", curve.iter().map(|point| point.1)));
    }
    series.extend(tuned_points);

    report.data.push(format!(
        "{} query words and {} lines of: {credit}",
        queries.len(),
        test.len()
    ));
    let title = format!("Precision against recall on the test lines: {name}");
    report.plots.push(Plot { title, x: "Recall", y: "Precision", series, ..Plot::default() });
    report.tables.push(table);
    Ok(())
}

/// Adds a table, a plot and findings for each data set to `report`.
pub fn add_to_report(options: &Options, report: &mut Report) -> Result<()> {
    let mut datasets = vec![embedded()];
    if let Some(folder) = &options.data {
        datasets.extend(external(folder)?);
    }
    for dataset in &datasets {
        evaluate(dataset, report)?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_word_counts_once_in_a_line_and_a_looser_bound_trades_precision_for_recall() {
        let lines = [("barn barn", "barn barn"), ("barn", "born"), ("burn", "burn")];
        let lines = lines.map(|(truth, observed)| (truth.into(), observed.into()));
        let builder = Finder::builder().max_cost(1.0);
        let found = Retrieval::new(builder, &Levenshtein, &["barn".into()], &lines).unwrap();
        let exact = found.accuracy_within(0.0, 0.0);
        assert_eq!((exact.recall, exact.precision), (0.5, 1.0));
        let one_edit = found.accuracy_within(0.0, 0.25);
        assert_eq!((one_edit.recall, one_edit.precision), (1.0, 2.0 / 3.0));
    }

    #[test]
    fn false_hits_of_one_word_make_the_precision_less_certain_than_those_of_many() {
        let error = |word_of_false_hit: fn(usize) -> usize| {
            let hit = |word_index, is_relevant| Hit {
                cost: 0.0,
                word_index,
                word_length: 6,
                is_relevant,
            };
            let true_hits = (0..4).map(|word| hit(word, true));
            let hits =
                true_hits.chain((0..4).map(|at| hit(word_of_false_hit(at), false))).collect();
            Retrieval { hits, relevant_count: 4 }.accuracy().precision_error
        };
        assert_eq!(error(|at| at), 0.0);
        assert_eq!(error(|_| 0), 3.0_f64.sqrt() / 8.0);
    }
}
