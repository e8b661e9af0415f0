//! The data sets of the running-text experiment.

use std::path::Path;

use anyhow::Result;
use noisy_correct::{Corrector, NoisySample, Trainer};
use noisy_data::{files, ocr};

/// A truth and the text that was observed for it.
pub type Pair = (String, String);

/// The number of characters that is taken for a page.
pub const PAGE_CHARACTERS: usize = 2000;

/// A validation split has this many characters of clean text for each of its truth.
const CLEAN_TEXT_RATIO: usize = 40;

/// A sample of pairs is made of this many runs of consecutive ones.
const SAMPLED_RUNS: usize = 8;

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

    /// Returns a trainer that has that clean text and the `noisy` rows.
    pub fn noisy_trainer(&self, noisy: &[&str]) -> Trainer<'static> {
        let mut sample = NoisySample::default();
        sample.push_text(&noisy.join("\n"));
        let trainer =
            self.clean_text_without_pairs().into_iter().fold(Corrector::trainer(), Trainer::text);
        trainer.noisy(sample)
    }

    /// Trains a corrector on that clean text, on `pairs` and on the `noisy` rows.
    pub fn train_on(&self, pairs: &[Pair], noisy: &[&str]) -> Result<Corrector> {
        Ok(self.noisy_trainer(noisy).train(pairs)?.0)
    }

    /// Returns a data set that is made of the training pairs alone. It trains on their first half and tests on
    /// the second. Each half is sampled down to about `max_characters` of truth, and the clean text in proportion.
    pub fn validation_split(&self, max_characters: usize) -> Self {
        let (train, test) = self.train.split_at(self.train.len() / 2);
        let file_len = CLEAN_TEXT_RATIO * max_characters / self.clean_text.len().max(1);
        let clean_text = self.clean_text.iter().map(|text| text.chars().take(file_len).collect());
        let [train, test] = [train, test].map(|pairs| sample(pairs, max_characters));
        Self { train, test, clean_text: clean_text.collect(), ..*self }
    }

    pub fn describe(&self) -> String {
        let Self { name, credit, train, test, prose, .. } = self;
        let prose = prose.unwrap_or("no clean text");
        format!(
            "{name}: {} training pairs, {} test pairs and {prose} ({credit})",
            train.len(),
            test.len()
        )
    }
}

/// Returns evenly spaced runs of `pairs`, which have about `max_characters` of truth, or all if they have fewer.
fn sample(pairs: &[Pair], max_characters: usize) -> Vec<Pair> {
    let characters: usize = pairs.iter().map(|(truth, _)| truth.chars().count()).sum();
    let runs = pairs.chunks(pairs.len().div_ceil(SAMPLED_RUNS).max(1));
    let kept = |run: &[Pair]| (run.len() * max_characters).div_ceil(characters.max(1));
    runs.flat_map(|run| run.iter().take(kept(run))).cloned().collect()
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_validation_split_has_only_training_pairs_and_none_in_both_parts() {
        let pairs =
            |name: &str| Vec::from_iter((0..160).map(|n| (format!("{name}{n:09}"), String::new())));
        let dataset = Dataset { train: pairs("a"), test: pairs("b"), ..embedded().remove(0) };
        for (max_characters, len) in [(400, 40), (10_000, 80)] {
            let Dataset { train, test, .. } = dataset.validation_split(max_characters);
            assert_eq!([train.len(), test.len()], [len; 2]);
            assert!(train.iter().all(|pair| dataset.train[..80].contains(pair)));
            assert!(test.iter().all(|pair| dataset.train[80..].contains(pair)));
        }
    }
}
