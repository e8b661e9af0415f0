//! The dictionaries and noisy strings: generated, or as the paper prints them.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use constrained_gt::{ConfusionMatrix, Noise, Noisy};
use edit_core::ndarray::Array2;
use edit_core::{Alphabet, CostTable};
use noisy_data::files::{read_lines, read_pairs};
use rand::RngExt;

use crate::data;
use crate::experiment::Options;

const LINES: usize = 100;
const COPIES: usize = 5;
const TRAINING: usize = 1000;

/// The paper's `Ki` and its probability of deletion.
const INSERTION_WEIGHT: f64 = 1.3;
const DELETION: f64 = 0.05;

/// Under `--data`.
pub const FILES: [&str; 3] =
    ["oommen-loke/noisy.tsv", "oommen-loke/dictionary.txt", "oommen-loke/confusion.tsv"];

pub struct Set {
    pub name: &'static str,
    pub credit: String,
    pub costs: CostTable,
    pub lines: Vec<String>,
    /// A line and a noisy subsequence of it.
    pub pairs: Vec<(String, String)>,
}

/// The starts of sentences spread evenly over `text`, each cut to between 40 and 80 letters.
fn lines(text: &str, rng: &mut impl RngExt) -> Result<Vec<String>> {
    let sentences = text.split(['.', '?', '!']).map(noisy_data::letters);
    let long: Vec<String> = sentences.filter(|letters| letters.len() >= 80).collect();
    ensure!(long.len() >= LINES, "the text has only {} long sentences", long.len());
    Ok((0..LINES)
        .map(|n| long[n * long.len() / LINES][..rng.random_range(40..=80)].into())
        .collect())
}

/// With its figures for Table IV.
pub fn generated(options: &Options) -> Result<(Set, [f64; 6])> {
    let (text, source) = match options.full {
        true => (data::moby_dick()?, data::MOBY_DICK_SOURCE),
        false => (noisy_data::PROSE.into(), noisy_data::PROSE_SOURCE),
    };
    let (mut rng, keyboard) = (options.rng(0), ConfusionMatrix::qwerty());
    let lines = lines(&text, &mut rng)?;
    let truths = || lines.iter().cycle().take(COPIES * LINES);
    let mut noise = Noise::new(&keyboard, rng.random());
    let noisy: Vec<Noisy> = truths().map(|line| noise.sample(line)).collect();

    let mean = |count: fn(&Noisy) -> usize| {
        noisy.iter().map(count).sum::<usize>() as f64 / noisy.len() as f64
    };
    let [a, b, c, d] = [
        mean(|n| n.insertions),
        mean(|n| n.deletions),
        mean(|n| n.substitutions),
        mean(|n| n.transpositions),
    ];
    let (all, length) = (a + b + c + d, lines.concat().len() as f64 / LINES as f64);
    let set = Set {
        name: "Generated",
        credit: format!("{} noisy strings from {LINES} lines of: {source}", noisy.len()),
        costs: keyboard.costs(INSERTION_WEIGHT)?,
        pairs: truths().cloned().zip(noisy.into_iter().map(|noisy| noisy.observed)).collect(),
        lines,
    };
    Ok((set, [a, b, c, d, all, 100.0 * all / length]))
}

/// Other lines with other noise, from the same generator.
pub fn training(options: &Options, tested: &[String]) -> Vec<(String, String)> {
    let (mut rng, letters) = (options.rng(1), noisy_data::letters(noisy_data::PROSE));
    let mut noise = Noise::new(&ConfusionMatrix::qwerty(), rng.random());
    let pieces = letters
        .as_bytes()
        .chunks_exact(60)
        .map(|piece| String::from_utf8_lossy(piece).into_owned());
    let shares = |piece: &String| {
        [0, 15, 30, 45]
            .iter()
            .any(|&at| tested.iter().any(|line| line.contains(&piece[at..at + 15])))
    };
    let lines: Vec<String> = pieces.filter(|piece| !shares(piece)).collect();
    lines
        .iter()
        .cycle()
        .take(TRAINING)
        .map(|line| (line.clone(), noise.sample(line).observed))
        .collect()
}

/// A square table of counts per thousand, with the symbols above it and to its left.
fn confusions(path: &Path) -> Result<ConfusionMatrix> {
    let (rows, mut alphabet) = (read_lines(path)?, Alphabet::default());
    let symbols: Vec<&str> = rows[0].split('\t').skip(1).collect();
    alphabet.intern(symbols.concat());
    let mut cells = Vec::new();
    for (number, row) in (2..).zip(&rows[1..]) {
        let place = || format!("{}:{number}", path.display());
        let (name, counts) = row.split_once('\t').unwrap_or((row, ""));
        let whole =
            symbols.get(number - 2) == Some(&name) && counts.split('\t').count() == symbols.len();
        ensure!(
            whole,
            "{}: expected the header's next symbol and {} counts, with tabs",
            place(),
            symbols.len()
        );
        for count in counts.split('\t') {
            let count: f64 =
                count.trim().parse().with_context(|| format!("{}: {count:?}", place()))?;
            cells.push(count / 1000.0);
        }
    }
    let matrix = Array2::from_shape_vec((rows.len() - 1, symbols.len()), cells)?;
    ConfusionMatrix::new(alphabet, matrix, DELETION).with_context(|| path.display().to_string())
}

/// `None` if `folder` does not have the set.
pub fn printed(folder: &Path) -> Result<Option<Set>> {
    let [noisy, dictionary, matrix] = FILES.map(|file| folder.join(file));
    if !noisy.exists() {
        return Ok(None);
    }
    let (pairs, lines) = (read_pairs(&noisy)?, read_lines(&dictionary)?);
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
    let costs = confusions(&matrix)?.costs(INSERTION_WEIGHT)?;
    Ok(Some(Set { name: "The paper's strings", credit, costs, lines, pairs }))
}
