//! Samples follow the model.

use transducer_em::{Conditional, Joint, Unit};

use crate::support::*;

const DRAWS: usize = 40_000;

fn model() -> Joint {
    let operations =
        [("a", "x", 0.2), ("a", "", 0.1), ("b", "y", 0.1), ("b", "x", 0.05), ("", "y", 0.15)];
    Joint::from_operations(Unit::Char, 0.4, operations).unwrap()
}

fn assert_frequency<T: PartialEq>(draws: &[T], value: &T, probability: f64) {
    let share = draws.iter().filter(|&draw| draw == value).count() as f64 / DRAWS as f64;
    let deviation = (probability * (1.0 - probability) / DRAWS as f64).sqrt();
    assert!((share - probability).abs() <= 4.5 * deviation, "drew {share}, not {probability}");
}

#[test]
fn observed_texts_follow_the_conditional() {
    let (joint, conditional) = (model(), model().to_conditional());
    let (mut first, mut second) = (joint.sampler(1), conditional.sampler(2));
    let from_joint: Vec<_> = (0..DRAWS).map(|_| first.sample("ab").unwrap()).collect();
    let from_conditional: Vec<_> = (0..DRAWS).map(|_| second.sample("ab").unwrap()).collect();
    for y in all_strings("xy", 3) {
        assert_frequency(&from_joint, &y, conditional.probability("ab", &y));
        assert_frequency(&from_conditional, &y, conditional.probability("ab", &y));
    }
}

#[test]
fn pairs_follow_the_joint() {
    let model = model();
    let mut sampler = model.sampler(3);
    let draws: Vec<_> = (0..DRAWS).map(|_| sampler.sample_pair()).collect();
    for x in all_strings("ab", 2) {
        for y in all_strings("xy", 2) {
            assert_frequency(&draws, &(x.clone(), y.clone()), model.probability(&x, &y));
        }
    }
}

#[test]
fn a_model_with_two_alphabets_is_recovered_from_its_samples() {
    let target = model();
    let mut sampler = target.sampler(4);
    let learned = Joint::train((0..DRAWS).map(|_| sampler.sample_pair())).unwrap();
    for operation in target.operations() {
        let (from, to) = (operation.from.unwrap_or(""), operation.to.unwrap_or(""));
        assert_close(learned.operation(from, to), operation.probability, 0.01);
    }
}

#[test]
fn the_seed_determines_the_sample() {
    let (model, text) = (Conditional::train([("abc", "bbc")]).unwrap(), aperiodic_text(200, 0));
    assert_eq!(model.sampler(5).sample(&text), model.sampler(5).sample(&text));
    assert_ne!(model.sampler(5).sample(&text), model.sampler(6).sample(&text));
}

#[test]
fn an_unseen_symbol_is_copied_unless_the_model_forbids_it() {
    assert_eq!(low_noise_model().sampler(1).sample("a日b").unwrap(), "a日b");
    assert_eq!(model().sampler(1).sample("a日b"), None);
}
