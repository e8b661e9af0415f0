//! Random models and pairs.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::string::string_regex;
use proptest::test_runner::RngSeed;
use transducer_em::{Conditional, Corpus, Counts, Joint, Unit};

pub fn seeded(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(1998);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

#[track_caller]
pub fn assert_close(found: f64, expected: f64, tolerance: f64) {
    let close =
        found == expected || (found - expected).abs() <= tolerance * expected.abs().max(1.0);
    assert!(close, "found {found}, expected {expected}");
}

#[track_caller]
pub fn assert_same_counts(found: &Counts, expected: &Counts, tolerance: f64) {
    assert_close(found.log_likelihood(), expected.log_likelihood(), tolerance);
    let sides = || expected.alphabet().iter().chain([""]);
    for (from, to) in sides().flat_map(|from| sides().map(move |to| (from, to))) {
        assert_close(found.get(from, to), expected.get(from, to), tolerance);
    }
}

/// Generates text over a, b, c and é. The é is outside the alphabet of every generated model.
pub fn text(max_len: usize) -> impl Strategy<Value = String> + use<> {
    string_regex(&format!("[aabbcé]{{0,{max_len}}}")).unwrap()
}

pub fn pairs(count_limit: usize) -> impl Strategy<Value = Vec<(String, String, f64)>> {
    vec(("[abc]{0,9}", "[abc]{0,9}", 0.1..3.0), 1..count_limit)
}

/// Generates a joint model over a, b and c: either trained and smoothed, or with arbitrary
/// probabilities that include zeros and subnormal numbers.
pub fn joint() -> impl Strategy<Value = Joint> {
    let trained = pairs(6).prop_map(|pairs| Joint::train(&pairs).unwrap());
    let weight = prop_oneof![12 => 0.01..1.0, 1 => Just(0.0), 1 => Just(1e-40), 1 => Just(1e-310)];
    let given = (0.05..1.0, vec(weight, 15)).prop_map(|(stop, weights): (f64, Vec<f64>)| {
        let total = stop + weights.iter().sum::<f64>();
        let sides = ["", "a", "b", "c"];
        let cells = (1..).zip(weights).map(|(at, w)| (sides[at / 4], sides[at % 4], w / total));
        Joint::from_operations(Unit::Char, stop / total, cells).unwrap()
    });
    prop_oneof![trained, given]
}

pub fn conditional() -> impl Strategy<Value = Conditional> {
    joint().prop_map(|joint| joint.to_conditional())
}

/// Returns a model with very few errors, whose scaled forward values soon overflow on long pairs.
pub fn low_noise_model() -> Conditional {
    let pairs = [("abcabc", "abcabc", 500.0), ("abc", "ac", 1.0), ("cab", "cabb", 1.0)];
    Conditional::train(pairs).unwrap()
}

/// Returns deterministic text over a, b and c that has no short period.
pub fn aperiodic_text(len: usize, seed: usize) -> String {
    (seed..seed + len).map(|n| ['a', 'b', 'c'][n * n * 31 % 1009 % 3]).collect()
}

pub fn corpus(pairs: &[(&str, &str)]) -> Corpus {
    Corpus::from_pairs(pairs).unwrap()
}

/// Returns every string over `symbols` that has at most `longest` symbols.
pub fn all_strings(symbols: &str, longest: usize) -> Vec<String> {
    let mut strings = vec![String::new()];
    let mut next = 0;
    while strings[next].chars().count() < longest {
        let start = strings[next].clone();
        strings.extend(symbols.chars().map(|symbol| format!("{start}{symbol}")));
        next += 1;
    }
    strings
}
