//! Precision against recall on real OCR.

use std::collections::BTreeSet;
use std::path::Path;

use anyhow::Result;
use dvhmm::Dvhmm;
use edit_core::Levenshtein;
use noisy_data::files::{read_lines, read_pairs};
use noisy_data::ocr;
use transducer_em::Conditional;
use tree_match::{Finder, FinderBuilder, Scoring};

use crate::experiment::Options;
use crate::report::{Finding, Plot, Report, Series, Table};

/// Under `--data`.
pub const FILES: [&str; 3] =
    ["old-books/search-words.txt", "old-books/ocropus-train.tsv", "old-books/ocropus-test.tsv"];

const PRECISION: f64 = 0.95;

struct Task {
    name: &'static str,
    credit: &'static str,
    /// The recall that the default model should reach at that precision.
    target: Option<f64>,
    words: Vec<String>,
    train: Vec<(String, String)>,
    test: Vec<(String, String)>,
}

fn embedded() -> Task {
    let (name, reading) = ocr::READINGS[4];
    let pairs: Vec<_> =
        ocr::pages(reading).into_iter().flat_map(|(a, b)| ocr::word_pairs(a, b)).collect();
    let line = |pairs: &[(String, String)]| {
        let (truth, observed): (Vec<&str>, Vec<&str>) =
            pairs.iter().map(|(a, b)| (&**a, &**b)).unzip();
        (truth.join(" "), observed.join(" "))
    };
    let mut train: Vec<_> = pairs.chunks(12).map(line).collect();
    let test = train.split_off(2 * train.len() / 3);
    let words = test.iter().flat_map(|line| line.0.split(|c: char| !c.is_alphabetic()));
    let words: BTreeSet<String> = words.filter(|word| word.len() >= 6).map(String::from).collect();
    Task { name, credit: ocr::SOURCE, target: None, words: Vec::from_iter(words), train, test }
}

fn outside(folder: &Path) -> Result<Option<Task>> {
    let [words, train, test] = FILES.map(|file| folder.join(file));
    if !words.exists() {
        return Ok(None);
    }
    let (words, train, test) = (read_lines(&words)?, read_pairs(&train)?, read_pairs(&test)?);
    Ok(Some(Task {
        name: "OCRopus",
        credit: "Pedro Barcha's old-books-dataset",
        target: Some(0.97),
        words,
        train,
        test,
    }))
}

impl Task {
    /// Recall and precision under each of `bounds`, raised by `slope` for each
    /// character. `options` must not be tighter.
    fn curve(
        &self,
        options: FinderBuilder,
        scoring: &dyn Scoring,
        (slope, bounds): (f64, &[f64]),
    ) -> Result<Vec<(f64, f64)>> {
        let finder = options.join_lines(false).build(&self.words, scoring)?;
        let mut found = Vec::new();
        for (truth, observed) in &self.test {
            let mut here = finder.find(observed);
            here.sort_by(|a, b| a.index.cmp(&b.index).then(a.cost.total_cmp(&b.cost)));
            here.dedup_by_key(|hit| hit.index);
            found.extend(here.iter().map(|hit| {
                (hit.cost - slope * hit.word.chars().count() as f64, truth.contains(hit.word))
            }));
        }
        let relevant: usize = self
            .test
            .iter()
            .map(|line| self.words.iter().filter(|word| line.0.contains(*word)).count())
            .sum();
        let point = |&bound: &f64| {
            let within = || found.iter().filter(|hit| hit.0 <= bound);
            let right = within().filter(|hit| hit.1).count() as f64;
            (right / relevant.max(1) as f64, right / within().count().max(1) as f64)
        };
        Ok(bounds.iter().map(point).collect())
    }
}

pub fn add(options: &Options, report: &mut Report) -> Result<()> {
    let outside = options.data.as_deref().map(outside).transpose()?.flatten();
    for task in [embedded()].into_iter().chain(outside) {
        let (transducer, model) = (Conditional::train(&task.train)?, Dvhmm::train(&task.train)?);
        let any = Finder::builder();
        let edits = task.curve(any.max_cost(2.0), &Levenshtein, (0.0, &[0.0, 1.0, 2.0]))?;
        let mut table =
            Table::new(format!("Search in {}", task.name), ["Search", "Recall", "Precision"]);
        let mut row = |name: &str, (recall, precision)| table.push(name, 4, [recall, precision]);
        ["Exact", "One edit", "Two edits"]
            .into_iter()
            .zip(&edits)
            .for_each(|(name, &point)| row(name, point));
        row("Plain edits, default bound", task.curve(any, &Levenshtein, (0.0, &[f64::MAX]))?[0]);
        let (mut series, mut best) =
            (vec![Series::of_points("0, 1 and 2 edits", edits.clone())], (0.0, 0.0));
        for (name, scoring, slope) in
            [("Transducer", &transducer as &dyn Scoring, 0.0), ("DVHMM", &model, 0.5)]
        {
            let loosest = 8.0 - 8.0 * slope;
            let costs: Vec<f64> =
                (0..=60).map(|step| loosest - f64::from(60 - step) / 10.0).collect();
            let curve = task.curve(
                any.max_cost(loosest).cost_per_character(slope),
                scoring,
                (slope, &costs),
            )?;
            best = curve.iter().copied().rfind(|point| point.1 >= PRECISION).unwrap_or(curve[0]);
            row(
                &format!("{name}, default bound"),
                task.curve(any, scoring, (0.0, &[f64::MAX]))?[0],
            );
            row(&format!("{name}, loosest at a precision of {PRECISION}"), best);
            series.push(Series::of_points(name, curve));
        }
        report.findings.push(Finding {
            claim: match task.target {
                Some(recall) => format!("In {}, the default model reaches a recall of {recall} at a precision of {PRECISION}.", task.name),
                None => format!("In {}, the default model finds more than exact search at a precision of {PRECISION}.", task.name),
            },
            paper: "It reports no accuracy.".into(),
            measured: format!("{:.3} at {:.3}; exact search has {:.3}", best.0, best.1, edits[0].0),
            holds: best.1 >= PRECISION && best.0 > edits[0].0 && best.0 >= task.target.unwrap_or(0.0),
        });
        report.data.push(format!(
            "{} words in {} lines of: {}",
            task.words.len(),
            task.test.len(),
            task.credit
        ));
        let title = format!("Precision against recall: {}", task.name);
        report.plots.push(Plot { title, x: "Recall", y: "Precision", series, ..Plot::default() });
        report.tables.push(table);
    }
    Ok(())
}
