//! The data sets of the correction experiment: training pairs, test words and word lists.

use std::collections::BTreeSet;
use std::path::Path;

use anyhow::Result;
use hier_align::{Evaluator, Unit};
use noisy_data::files::{read_lines, read_pairs};
use noisy_data::ocr;

/// A truth and the text that was observed for it.
pub type Pair = (String, String);

pub struct Dataset {
    pub name: &'static str,
    pub credit: String,
    /// Lines or words to train on. Many of them may have no error.
    pub train: Vec<Pair>,
    /// Words that were observed with an error.
    pub test: Vec<Pair>,
    /// The word list that is ranked for each test word.
    pub words: Vec<String>,
    /// Whether `words` are English words, so that frequencies from English prose apply to them.
    pub is_english: bool,
}

/// Indices in [`ocr::READINGS`] of the OCR outputs with the most varied errors.
const EMBEDDED_READINGS: [usize; 3] = [2, 3, 4];

/// Returns the data sets that are in the repository. The lines of the first two thirds of the pages
/// are the training pairs, and the misread words of the other pages are the test.
pub fn embedded() -> Vec<Dataset> {
    let words: BTreeSet<&str> =
        ocr::TRUTH.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).collect();
    let line_pairs = |&(truth, observed): &(&str, &str)| -> Vec<Pair> {
        let comparison = Evaluator::new().unit(Unit::Char).compare(truth, observed);
        comparison.pairs().pairs.into_iter().map(|(x, y)| (x.into(), y.into())).collect()
    };
    let dataset = |index: usize| {
        let (name, reading) = ocr::READINGS[index];
        let pages = ocr::pages(reading);
        let (train_pages, test_pages) = pages.split_at(2 * pages.len() / 3);
        let test = test_pages
            .iter()
            .flat_map(|(truth, observed)| ocr::word_pairs(truth, observed))
            .filter(|(truth, observed)| truth != observed && words.contains(&**truth));
        Dataset {
            name,
            credit: ocr::SOURCE.into(),
            train: train_pages.iter().flat_map(line_pairs).collect(),
            test: test.collect(),
            words: words.iter().copied().map(String::from).collect(),
            is_english: true,
        }
    };
    EMBEDDED_READINGS.map(dataset).into()
}

/// The description of an English data set under `--data`.
struct External {
    name: &'static str,
    credit: &'static str,
    /// The paths of the training pairs, the test pairs and the word list.
    files: [&'static str; 3],
}

const OLD_BOOKS_CREDIT: &str = "Pedro Barcha's old-books-dataset; words from SCOWL";

const OCROPUS: External = External {
    name: "OCRopus",
    credit: OLD_BOOKS_CREDIT,
    files: [
        "old-books/ocropus-train.tsv",
        "old-books/ocropus-test-words.tsv",
        "spelling/words.txt",
    ],
};

const TESSERACT: External = External {
    name: "Tesseract",
    credit: OLD_BOOKS_CREDIT,
    files: [
        "old-books/tesseract-train.tsv",
        "old-books/tesseract-test-words.tsv",
        "spelling/words.txt",
    ],
};

const MISSPELLINGS: External = External {
    name: "Misspellings",
    credit: "codespell and Wikipedia contributors; Kevin Atkinson's Aspell and SCOWL",
    files: ["spelling/train.tsv", "spelling/test.tsv", "spelling/words-lower.txt"],
};

const ENGLISH: [External; 3] = [OCROPUS, TESSERACT, MISSPELLINGS];

const NAMES_FILE: &str = "names/translit-en-ru.tsv";

/// Every 100th name is held out for the test.
const NAMES_TEST_INTERVAL: usize = 100;

impl External {
    fn read(&self, folder: &Path) -> Result<Dataset> {
        let [train, test, words] = self.files.map(|file| folder.join(file));
        Ok(Dataset {
            name: self.name,
            credit: self.credit.into(),
            train: read_pairs(&train)?,
            test: read_pairs(&test)?,
            words: read_lines(&words)?,
            is_english: true,
        })
    }
}

/// Returns the paths under `--data` that each external data set needs.
pub fn required_files() -> impl Iterator<Item = Vec<&'static str>> {
    ENGLISH.iter().map(|dataset| dataset.files.to_vec()).chain([vec![NAMES_FILE]])
}

/// Reads Tesseract's output for the old books from the `--data` folder.
pub fn tesseract(folder: &Path) -> Result<Dataset> {
    TESSERACT.read(folder)
}

fn transliterated_names(folder: &Path) -> Result<Dataset> {
    let pairs = read_pairs(&folder.join(NAMES_FILE))?;
    let names: BTreeSet<String> = pairs.iter().map(|pair| pair.0.clone()).collect();
    let test_names: BTreeSet<&String> = names.iter().step_by(NAMES_TEST_INTERVAL).collect();
    let (test, train) = pairs.into_iter().partition(|pair| test_names.contains(&pair.0));
    Ok(Dataset {
        name: "Names in Cyrillic",
        credit: "Merhav and Ash's transliterations from Wikidata".into(),
        train,
        test,
        words: Vec::from_iter(names),
        is_english: false,
    })
}

/// Reads every data set that is present in the `--data` folder.
pub fn external(folder: &Path) -> Result<Vec<Dataset>> {
    let mut datasets = Vec::new();
    for dataset in ENGLISH {
        if folder.join(dataset.files[0]).exists() {
            datasets.push(dataset.read(folder)?);
        }
    }
    if folder.join(NAMES_FILE).exists() {
        datasets.push(transliterated_names(folder)?);
    }
    Ok(datasets)
}
