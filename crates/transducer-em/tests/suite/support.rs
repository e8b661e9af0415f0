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

/// Text over a, b, c, and é, which no model here has seen.
pub fn text(most: usize) -> impl Strategy<Value = String> + use<> {
    string_regex(&format!("[aabbcé]{{0,{most}}}")).unwrap()
}

pub fn pairs(most: usize) -> impl Strategy<Value = Vec<(String, String, f64)>> {
    vec(("[abc]{0,9}", "[abc]{0,9}", 0.1..3.0), 1..most)
}

/// A joint model over a, b, c: smoothed, or with zeros and probabilities of any size.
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

/// A reader that is right nearly always, so that long pairs leave the range of `f64` quickly.
pub fn careful_reader() -> Conditional {
    let pairs = [("abcabc", "abcabc", 500.0), ("abc", "ac", 1.0), ("cab", "cabb", 1.0)];
    Conditional::train(pairs).unwrap()
}

/// Text without a short period.
pub fn prose(len: usize, seed: usize) -> String {
    (seed..seed + len).map(|n| ['a', 'b', 'c'][n * n * 31 % 1009 % 3]).collect()
}

pub fn corpus(pairs: &[(&str, &str)]) -> Corpus {
    Corpus::from_pairs(pairs).unwrap()
}

/// Every string over `symbols` of at most `longest` symbols.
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
