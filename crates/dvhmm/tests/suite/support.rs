//! Generators of random models and pairs, and other helpers that the tests share.

use dvhmm::edit_core::ndarray::array;
use dvhmm::{Corpus, Dvhmm, Objective, State, Topology, Unit};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::string::string_regex;
use proptest::test_runner::RngSeed;

pub fn seeded(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(2006);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

#[track_caller]
pub fn assert_close(found: f64, expected: f64, tolerance: f64) {
    let close =
        found == expected || (found - expected).abs() <= tolerance * expected.abs().max(1.0);
    assert!(close, "found {found}, expected {expected}");
}

/// Generates text over a, b, c and é. No generated model has é in its alphabet.
pub fn text(max_len: usize) -> impl Strategy<Value = String> + use<> {
    string_regex(&format!("[aabbcé]{{0,{max_len}}}")).unwrap()
}

pub fn pairs() -> impl Strategy<Value = Vec<(String, String, f64)>> {
    let copied = ("[abc]{1,8}", 1.0..20.0).prop_map(|(text, weight)| (text.clone(), text, weight));
    vec(prop_oneof![("[abc]{0,7}", "[abc]{0,7}", 0.5..4.0), copied], 2..8)
}

/// Generates a preset, or random states added to the three basic ones, which make every pair possible.
pub fn topology() -> impl Strategy<Value = Topology> {
    let shape = (0..=4_usize, 0..=4_usize).prop_filter("silent", |&shape| shape != (0, 0));
    let any = vec(shape, 0..4).prop_map(|more| {
        let shapes = [(1, 1), (1, 0), (0, 1)].into_iter().chain(more);
        Topology::new(shapes.map(|(i, j)| State::new(i, j))).unwrap()
    });
    prop_oneof![Just(Topology::default()), Just(Topology::dvhmm6()), any]
}

pub fn model() -> impl Strategy<Value = Dvhmm> {
    let objective = prop_oneof![Just(Objective::Conditional), Just(Objective::Joint)];
    let smoothing = prop_oneof![3 => Just(1.0), 1 => Just(0.0)];
    (pairs(), topology(), objective, smoothing).prop_map(|(pairs, states, objective, amount)| {
        let trainer = Dvhmm::trainer().topology(states).objective(objective).smoothing(amount);
        trainer.max_passes(3).train(&Corpus::from_pairs(pairs).unwrap()).unwrap().0
    })
}

/// Returns a model with two known errors for training to recover: `rn → m` and `m → iii`.
pub fn planted() -> Dvhmm {
    let topology = Topology::new([(1, 1), (2, 1), (1, 3)].map(|(i, j)| State::new(i, j))).unwrap();
    let row = [0.8, 0.06, 0.04, 0.1];
    let kept = ["a", "e", "i", "m", "n", "o", "r", "t"].map(|letter| (0, letter, letter, 0.125));
    let emissions = kept.into_iter().chain([(1, "rn", "m", 1.0), (2, "m", "iii", 1.0)]);
    Dvhmm::from_parts(&topology, Unit::Char, array![row, row, row, row], emissions).unwrap()
}

/// Samples `count` pairs from the [`planted`] model.
pub fn planted_pairs(count: usize) -> Vec<(String, String)> {
    let model = planted();
    let mut sampler = model.sampler(1);
    (0..count).map(|_| sampler.sample_pair().unwrap()).collect()
}

/// Returns `len` pseudo-random letters that have no short period.
pub fn prose(len: usize) -> String {
    (0..len).map(|n| ['a', 'e', 'o', 't', 'r', 'n'][n * n * 31 % 1009 % 6]).collect()
}
