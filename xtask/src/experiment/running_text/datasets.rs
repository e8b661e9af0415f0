//! The data sets of the running-text experiment.

use std::path::Path;

use anyhow::Result;
use noisy_correct::{Corrector, NoisySample, Trainer};
use noisy_data::{files, ocr};

/// A truth and the text that was observed for it.
pub type Pair = (String, String);

/// The number of characters that is taken for a page.
pub const PAGE_CHARACTERS: usize = 2000;

pub struct Dataset {
    pub name: &'static str,
    pub credit: &'static str,
    pub train: Vec<Pair>,
    pub test: Vec<Pair>,
    /// The folder of its clean text under `--data`, if it has any.
    pub prose: Option<&'static str>,
    /// The files of that folder.
    clean_text: Vec<String>,
    pub is_tried_without_truth: bool,
    pub has_learning_curve: bool,
}

impl Dataset {
    /// Returns the truths and the observed texts of the test set.
    pub fn sides(&self) -> (Vec<&str>, Vec<&str>) {
        self.test.iter().map(|(truth, observed)| (&truth[..], &observed[..])).unzip()
    }

    /// Returns a trainer that has the clean text.
    pub fn trainer(&self) -> Trainer<'static> {
        self.clean_text.iter().fold(Corrector::trainer(), |trainer, text| trainer.text(text))
    }

    /// Returns the clean text, or the truth of the training pairs if there is none.
    pub fn clean_text_without_pairs(&self) -> Vec<&str> {
        if self.clean_text.is_empty() {
            self.train.iter().map(|(truth, _)| &truth[..]).collect()
        } else {
            self.clean_text.iter().map(String::as_str).collect()
        }
    }

    /// Trains a corrector on that clean text, on `pairs` and on the `noisy` rows.
    pub fn train_on(&self, pairs: &[Pair], noisy: &[&str]) -> Result<Corrector> {
        let mut sample = NoisySample::default();
        sample.push_text(&noisy.join("\n"));
        let trainer =
            self.clean_text_without_pairs().into_iter().fold(Corrector::trainer(), Trainer::text);
        Ok(trainer.noisy(sample).train(pairs)?.0)
    }
}

/// Indices in [`ocr::READINGS`] of one output of each engine.
const EMBEDDED_READINGS: [usize; 2] = [0, 4];

/// Returns the data sets that are in the repository. The first two thirds of the pages are the training
/// pairs, and the others the test.
pub fn embedded() -> Vec<Dataset> {
    let dataset = |index: usize| {
        let (name, reading) = ocr::READINGS[index];
        let mut train =
            Vec::from_iter(ocr::pages(reading).into_iter().map(|(x, y)| (x.into(), y.into())));
        let test = train.split_off(2 * train.len() / 3);
        Dataset {
            name,
            credit: ocr::SOURCE,
            train,
            test,
            prose: None,
            clean_text: Vec::new(),
            is_tried_without_truth: index == EMBEDDED_READINGS[1],
            has_learning_curve: true,
        }
    };
    EMBEDDED_READINGS.map(dataset).into()
}

/// The description of a data set under `--data`.
struct External {
    name: &'static str,
    credit: &'static str,
    /// The paths of the training pairs and of the test pairs.
    files: [&'static str; 2],
    prose: Option<&'static str>,
}

/// The set whose corrector is also tried on the truth of another collection, and that collection.
pub const OTHER_DOMAIN: [&str; 2] = ["ICDAR 2017", "Books, OCRopus"];

/// The names of the sets whose truth is rewritten, to check training with no truth.
pub struct CheckedSets {
    pub english: &'static str,
    pub german: &'static str,
}

pub const NO_TRUTH_CHECKS: CheckedSets =
    CheckedSets { english: OTHER_DOMAIN[1], german: "Grenzboten" };

const OLD_BOOKS_CREDIT: &str = "Pedro Barcha's old-books-dataset; novels from ELTeC";

const EXTERNAL: [External; 5] = [
    External {
        name: OTHER_DOMAIN[0],
        credit: "English periodicals, by Chiron, Doucet, Coustaty and Moreux, as curated for HIPE-OCRepair; novels from ELTeC",
        files: ["running-text/icdar2017-en/train.tsv", "running-text/icdar2017-en/test.tsv"],
        prose: Some("prose/en"),
    },
    External {
        name: NO_TRUTH_CHECKS.german,
        credit: "German Fraktur, from CIS at LMU Munich, with Kay Würzner's truth; novels from ELTeC",
        files: ["running-text/grenzboten-de/train.tsv", "running-text/grenzboten-de/test.tsv"],
        prose: Some("prose/de"),
    },
    External {
        name: "Zonaras",
        credit: "Polytonic Greek, from CIS at LMU Munich, with Federico Boschetti's truth",
        files: ["running-text/zonaras-grc/train.tsv", "running-text/zonaras-grc/test.tsv"],
        prose: None,
    },
    External {
        name: OTHER_DOMAIN[1],
        credit: OLD_BOOKS_CREDIT,
        files: ["old-books/ocropus-train.tsv", "old-books/ocropus-test.tsv"],
        prose: Some("prose/en"),
    },
    External {
        name: "Books, Tesseract",
        credit: OLD_BOOKS_CREDIT,
        files: ["old-books/tesseract-train.tsv", "old-books/tesseract-test.tsv"],
        prose: Some("prose/en"),
    },
];

/// Returns the paths under `--data` that each external data set needs, starting with its test pairs.
pub fn required_files() -> impl Iterator<Item = Vec<&'static str>> {
    EXTERNAL.iter().map(|set| [set.files[1], set.files[0]].into_iter().chain(set.prose).collect())
}

/// Reads every data set that is present in the `--data` folder.
pub fn external(folder: &Path) -> Result<Vec<Dataset>> {
    let present = EXTERNAL.into_iter().filter(|set| folder.join(set.files[1]).exists());
    let read = |External { name, credit, files, prose }| {
        let [train, test] = files.map(|file: &str| files::read_pairs(&folder.join(file)));
        let clean_text = match prose {
            Some(prose) => files::read_text_files(&folder.join(prose))?,
            None => Vec::new(),
        };
        Ok(Dataset {
            name,
            credit,
            train: train?,
            test: test?,
            prose,
            clean_text,
            is_tried_without_truth: prose.is_some(),
            has_learning_curve: [OTHER_DOMAIN[0], NO_TRUTH_CHECKS.german].contains(&name),
        })
    };
    present.map(read).collect()
}
