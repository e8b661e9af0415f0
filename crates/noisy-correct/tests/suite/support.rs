//! A made-up language with a made-up OCR engine, and a corrector that is trained on them.

use std::sync::LazyLock;

use noisy_correct::{Change, Corrector};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

const SUBJECTS: [&str; 5] =
    ["The old farmer", "A young learner", "The harbour master", "Her mother", "The café owner"];
const VERBS: [&str; 5] =
    ["turned to", "walked through", "returned from", "thought about", "had seen"];
const PLACES: [&str; 6] = [
    "the northern market",
    "the corner house",
    "the little garden",
    "the other barn",
    "a modern theatre",
    "the shore",
];
const TIMES: [&str; 4] =
    ["in the morning", "before the winter", "with the children", "after dinner"];

/// The engine's errors, each with its probability.
const ERRORS: [(&str, &str, f64); 7] = [
    ("rn", "m", 0.3),
    ("h", "b", 0.08),
    ("e", "c", 0.03),
    (" ", "", 0.01),
    ("a", "a ", 0.02),
    (".", ",", 0.2),
    ("l", "1", 0.05),
];

pub fn sentences(count: usize, seed: u64) -> Vec<String> {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let sentence = |_| {
        let parts = [&SUBJECTS[..], &VERBS, &PLACES, &TIMES]
            .map(|parts| *parts.choose(&mut random).unwrap());
        parts.join(" ") + "."
    };
    (0..count).map(sentence).collect()
}

/// Pairs each of `truths` with a reading of it that has some of `errors`.
pub fn misread(
    truths: Vec<String>,
    errors: &[(&str, &str, f64)],
    seed: u64,
) -> Vec<(String, String)> {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let misread = |truth: String| {
        let mut observed = String::new();
        let mut rest = &truth[..];
        while let Some(first) = rest.chars().next() {
            let error = errors
                .iter()
                .find(|error| rest.starts_with(error.0) && random.random_bool(error.2));
            let unchanged = &rest[..first.len_utf8()];
            let (from, to) = error.map_or((unchanged, unchanged), |error| (error.0, error.1));
            observed += to;
            rest = &rest[from.len()..];
        }
        (truth, observed)
    };
    truths.into_iter().map(misread).collect()
}

pub fn pairs(count: usize, seed: u64) -> Vec<(String, String)> {
    misread(sentences(count, seed), &ERRORS, seed)
}

/// Returns the truths and the observed texts of `pairs`, with one on each line.
pub fn sides(pairs: &[(String, String)]) -> (String, String) {
    pairs.iter().map(|(truth, observed)| (format!("{truth}\n"), format!("{observed}\n"))).unzip()
}

pub static CORRECTOR: LazyLock<Corrector> =
    LazyLock::new(|| Corrector::train(pairs(200, 1)).unwrap());

/// Checks what `changes` say about `text`, and returns the text with them made.
#[track_caller]
pub fn replay(text: &str, changes: &[Change]) -> String {
    let mut corrected = String::new();
    let (mut copied, mut line, mut counted) = (0, 1, 0);
    for change in changes {
        assert_eq!(text[change.range.clone()], change.observed);
        assert_ne!(change.observed, change.corrected);
        line +=
            text[counted..change.range.start].replace("\r\n", "\n").matches(['\n', '\r']).count();
        assert_eq!(change.line, line);
        assert!(change.confidence > 0.1 && change.confidence <= 1.0);
        assert!(change.alternatives.is_sorted_by(|a, b| a.confidence >= b.confidence));
        corrected += &text[copied..change.range.start];
        corrected += &change.corrected;
        (copied, counted) = (change.range.end, change.range.start);
    }
    corrected + &text[copied..]
}
