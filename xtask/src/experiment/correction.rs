//! Learning real errors, then ranking a word list for each misread word.

use anyhow::{Context, Result};
use edit_core::{Levenshtein, Metric};
use noisy_data::files::{read_lines, read_pairs};
use transducer_em::Conditional;

use super::Options;
use super::progress::Progress;
use crate::report::{Report, Table};

/// Files under `--data`.
struct Set {
    name: &'static str,
    credit: &'static str,
    train: &'static str,
    test: &'static str,
    words: &'static str,
}

const OLD_BOOKS: &str = "Pedro Barcha's old-books-dataset; words from SCOWL";

const SETS: [Set; 3] = [
    Set {
        name: "OCRopus",
        credit: OLD_BOOKS,
        train: "old-books/ocropus-train.tsv",
        test: "old-books/ocropus-test-words.tsv",
        words: "spelling/words.txt",
    },
    Set {
        name: "Tesseract",
        credit: OLD_BOOKS,
        train: "old-books/tesseract-train.tsv",
        test: "old-books/tesseract-test-words.tsv",
        words: "spelling/words.txt",
    },
    Set {
        name: "Misspellings",
        credit: "codespell and Wikipedia contributors; Kevin Atkinson's Aspell and SCOWL",
        train: "spelling/train.tsv",
        test: "spelling/test.tsv",
        words: "spelling/words-lower.txt",
    },
];

pub fn files() -> impl Iterator<Item = Vec<&'static str>> {
    SETS.iter().map(|set| vec![set.train, set.test, set.words])
}

/// The percentage of pairs whose truth ranks first. Ties share the credit.
fn accuracy(metric: impl Metric, words: &[String], pairs: &[(String, String)]) -> f64 {
    let dictionary = metric.dictionary(words);
    let credit = |(truth, observed): &(String, String)| {
        let tied = dictionary.within(observed, dictionary.nearest(observed)?.cost);
        let right = tied.iter().filter(|hit| words[hit.index] == *truth).count();
        Some(right as f64 / tied.len() as f64)
    };
    100.0 * pairs.iter().filter_map(credit).fold(0.0, |sum, share| sum + share) / pairs.len() as f64
}

pub fn run(options: &Options) -> Result<Report> {
    let folder = options.data.as_deref().context("there is no --data")?;
    let sets: Vec<&Set> = SETS.iter().filter(|set| folder.join(set.train).exists()).collect();
    let progress = Progress::new("correction", sets.len());
    let columns = ["Errors of", "Levenshtein", "Conditional transducer"];
    let mut table = Table::new("Truth ranked first, percent", columns);
    let mut data = Vec::new();
    for set in sets {
        let train = read_pairs(&folder.join(set.train))?;
        let test = read_pairs(&folder.join(set.test))?;
        let words = read_lines(&folder.join(set.words))?;
        let model = Conditional::train(&train).context(set.train)?;
        let scores = [accuracy(Levenshtein, &words, &test), accuracy(model, &words, &test)];
        table.push(set.name, 1, scores);
        data.push(format!(
            "{} pairs of {}, {} of {} and {} words of {} ({})",
            train.len(),
            set.train,
            test.len(),
            set.test,
            words.len(),
            set.words,
            set.credit
        ));
        progress.advance(1, set.name.into());
    }
    let method = "A model is trained with the default options, then ranks the whole word list for \
                  each wrong word of the test file. No word frequencies are used, and ties share \
                  the credit.";
    Ok(Report { method: method.into(), data, tables: vec![table], ..Report::default() })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ties_share_the_credit() {
        let words = ["cat", "cot", "dog"].map(String::from);
        let pairs = [("cat", "cut"), ("dog", "dig")].map(|(a, b)| (a.into(), b.into()));
        assert_eq!(accuracy(Levenshtein, &words, &pairs), 75.0);
    }
}
