//! The dictionaries and noisy strings: those we generate, and those that the paper prints.

use std::ops::RangeInclusive;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use constrained_gt::{ConfusionMatrix, Noise, Noisy};
use edit_core::ndarray::Array2;
use edit_core::{Alphabet, CostTable};
use noisy_data::files::{read_lines, read_pairs};
use rand::RngExt;

use crate::data;
use crate::experiment::options::Options;

const DICTIONARY_LINES: usize = 100;
const NOISY_COPIES_PER_LINE: usize = 5;
const TRAINING_PAIRS: usize = 1000;
const LINE_LENGTHS: RangeInclusive<usize> = 40..=80;

/// A training line is dropped if a test line contains one of its pieces of this many letters.
const OVERLAP_LENGTH: usize = 15;

/// The paper's `Ki`, by which insertion costs are multiplied.
const INSERTION_WEIGHT: f64 = 1.3;
const DELETION_PROBABILITY: f64 = 0.05;

/// The paths under `--data` of the paper's noisy strings, dictionary and confusion matrix.
pub const FILES: [&str; 3] =
    ["oommen-loke/noisy.tsv", "oommen-loke/dictionary.txt", "oommen-loke/confusion.tsv"];

pub struct Dataset {
    pub name: &'static str,
    pub credit: String,
    pub costs: CostTable,
    /// The dictionary.
    pub lines: Vec<String>,
    /// Each pair is a line of the dictionary and a noisy subsequence of it.
    pub pairs: Vec<(String, String)>,
}

/// Returns the first 40 to 80 letters of each of some sentences that are evenly spaced in `text`.
fn dictionary_lines(text: &str, rng: &mut impl RngExt) -> Result<Vec<String>> {
    let sentences = text.split(['.', '?', '!']).map(noisy_data::letters);
    let long: Vec<String> =
        sentences.filter(|letters| letters.len() >= *LINE_LENGTHS.end()).collect();
    ensure!(
        long.len() >= DICTIONARY_LINES,
        "the text has {} sentences of 80 letters or more, and {DICTIONARY_LINES} are needed",
        long.len()
    );
    Ok((0..DICTIONARY_LINES)
        .map(|n| long[n * long.len() / DICTIONARY_LINES][..rng.random_range(LINE_LENGTHS)].into())
        .collect())
}

/// Generates a test set. Also returns each line with its noisy subsequence and the errors in that.
pub fn generated(options: &Options) -> Result<(Dataset, Vec<(String, Noisy)>)> {
    let (text, source) = match options.full {
        true => (data::moby_dick()?, data::MOBY_DICK_SOURCE),
        false => (noisy_data::PROSE.into(), noisy_data::PROSE_SOURCE),
    };
    let mut rng = options.rng(0);
    let keyboard = ConfusionMatrix::qwerty();
    let lines = dictionary_lines(&text, &mut rng)?;
    let truths = lines.iter().cycle().take(NOISY_COPIES_PER_LINE * DICTIONARY_LINES);
    let mut noise = Noise::paper(&keyboard, rng.random());
    let samples = Vec::from_iter(truths.map(|line| (line.clone(), noise.sample(line))));
    let dataset = Dataset {
        name: "Generated",
        credit: format!(
            "{} noisy strings from {DICTIONARY_LINES} lines, for each seed, of: {source}",
            samples.len()
        ),
        costs: keyboard.costs(INSERTION_WEIGHT)?,
        pairs: samples.iter().map(|(line, noisy)| (line.clone(), noisy.observed.clone())).collect(),
        lines,
    };
    Ok((dataset, samples))
}

/// Generates training pairs with the test set's noise model, from text that is not in `test_lines`.
///
/// The lines vary in length as the test's do. Among lines of one length, nearly every string is
/// recognised with any `Kt`, and none could be chosen.
pub fn training_pairs(options: &Options, test_lines: &[String]) -> Vec<(String, String)> {
    let mut rng = options.rng(1);
    let mut noise = Noise::paper(&ConfusionMatrix::qwerty(), rng.random());
    let overlaps_test = |line: &String| {
        (0..=line.len() - OVERLAP_LENGTH).step_by(OVERLAP_LENGTH).any(|start| {
            test_lines.iter().any(|test| test.contains(&line[start..start + OVERLAP_LENGTH]))
        })
    };
    let lines: Vec<String> = noisy_data::letters(noisy_data::PROSE)
        .as_bytes()
        .chunks_exact(*LINE_LENGTHS.end())
        .map(|line| String::from_utf8_lossy(&line[..rng.random_range(LINE_LENGTHS)]).into_owned())
        .filter(|line| !overlaps_test(line))
        .collect();
    let truths = lines.iter().cycle().take(TRAINING_PAIRS);
    truths.map(|line| (line.clone(), noise.sample(line).observed)).collect()
}

/// Makes a recognition task of the training pairs, on which a setting can be chosen. Its dictionary
/// is as large as the test's.
pub fn tuning_set(training_pairs: &[(String, String)]) -> Result<Dataset> {
    let lines: Vec<String> =
        training_pairs.iter().take(DICTIONARY_LINES).map(|pair| pair.0.clone()).collect();
    Ok(Dataset {
        name: "Training",
        credit: noisy_data::PROSE_SOURCE.into(),
        costs: ConfusionMatrix::qwerty().costs(INSERTION_WEIGHT)?,
        pairs: training_pairs.iter().filter(|pair| lines.contains(&pair.0)).cloned().collect(),
        lines,
    })
}

/// Reads a square table of counts per thousand, whose first row and first column name the symbols.
fn read_confusion_matrix(path: &Path) -> Result<ConfusionMatrix> {
    let rows = read_lines(path)?;
    let symbols: Vec<&str> = rows[0].split('\t').skip(1).collect();
    let mut alphabet = Alphabet::default();
    alphabet.intern(symbols.concat());
    let mut probabilities = Vec::new();
    for (index, row) in rows[1..].iter().enumerate() {
        let location = || format!("{}:{}", path.display(), index + 2);
        let (symbol, counts) = row.split_once('\t').unwrap_or((row, ""));
        ensure!(
            symbols.get(index) == Some(&symbol) && counts.split('\t').count() == symbols.len(),
            "{}: expected the header's next symbol and {} counts, separated by tabs",
            location(),
            symbols.len()
        );
        for count in counts.split('\t') {
            let not_a_number = || format!("{}: {count:?} is not a number", location());
            probabilities.push(count.trim().parse::<f64>().with_context(not_a_number)? / 1000.0);
        }
    }
    let matrix = Array2::from_shape_vec((rows.len() - 1, symbols.len()), probabilities)?;
    ConfusionMatrix::new(alphabet, matrix, DELETION_PROBABILITY)
        .with_context(|| path.display().to_string())
}

/// Reads the strings that the paper prints, or returns `None` if `folder` does not have them.
pub fn from_paper(folder: &Path) -> Result<Option<Dataset>> {
    let [noisy, dictionary, matrix] = FILES.map(|file| folder.join(file));
    if !noisy.exists() {
        return Ok(None);
    }
    let pairs = read_pairs(&noisy)?;
    let lines = read_lines(&dictionary)?;
    for (number, (truth, _)) in (1..).zip(&pairs) {
        ensure!(
            lines.contains(truth),
            "{}:{number}: {truth:?} is not a line of {}",
            noisy.display(),
            dictionary.display()
        );
    }
    let credit = format!(
        "{} noisy strings and {} lines from Tables I to III of Oommen and Loke",
        pairs.len(),
        lines.len()
    );
    let costs = read_confusion_matrix(&matrix)?.costs(INSERTION_WEIGHT)?;
    Ok(Some(Dataset { name: "The paper's strings", credit, costs, lines, pairs }))
}
