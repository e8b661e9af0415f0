//! Expected counts and EM.

use std::ops::ControlFlow;

use proptest::collection::vec;
use proptest::prelude::*;
use transducer_em::edit_core::engine::simd::for_each_level;
use transducer_em::kind::Kind;
use transducer_em::{
    Conditional, Corpus, Error, Joint, MAX_SYMBOLS, Metric, SkipReason, Stop, Transducer, Unit,
};

use crate::support::*;

fn check_counts(model: &Conditional, corpus: &Corpus, tolerance: f64) {
    let (expected, impossible) = model.reference_counts(corpus).unwrap();
    let best_level = model.expected_counts(corpus).unwrap();
    assert_same_counts(&best_level.0, &expected, tolerance);
    assert_eq!(best_level.1, impossible);
    for_each_level(|| assert_eq!(model.expected_counts(corpus).unwrap(), best_level));
}

fn check_likelihood_never_decreases<K: Kind>(corpus: &Corpus) {
    let mut trainer = Transducer::<K>::trainer().smoothing(0.0).tolerance(0.0).max_passes(40);
    let (_, report) = trainer.train(corpus).unwrap();
    assert_eq!(report.skipped, []);
    for pair in report.passes.windows(2) {
        assert!(pair[1].log_likelihood >= pair[0].log_likelihood - 1e-10, "{pair:?}");
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn counts_equal_the_reference_at_every_simd_level(
        model in conditional(),
        pairs in vec((text(20), text(20), 0.1..3.0), 1..5),
    ) {
        check_counts(&model, &Corpus::from_pairs(&pairs).unwrap(), 1e-9);
    }

    #[test]
    fn unsmoothed_em_never_lowers_the_likelihood(pairs in pairs(12)) {
        let corpus = Corpus::from_pairs(&pairs).unwrap();
        check_likelihood_never_decreases::<transducer_em::kind::Conditional>(&corpus);
        check_likelihood_never_decreases::<transducer_em::kind::Joint>(&corpus);
    }

    #[test]
    fn shards_add_up_to_the_whole(first in pairs(6), second in vec((text(6), text(6), 0.1..3.0), 0..4)) {
        let model = low_noise_model();
        let count = |pairs: &[_]| model.expected_counts(&Corpus::from_pairs(pairs).unwrap()).unwrap().0;
        let mut sum = count(&second);
        sum.add(&count(&first)).unwrap();
        let whole = count(&[first, second].concat());
        assert_same_counts(&sum, &whole, 1e-12);
        let [a, b] = [sum, whole].map(|counts| Conditional::from_counts(&counts, 1.0).unwrap());
        assert_close(a.distance("abé", "cb?").unwrap(), b.distance("abé", "cb?").unwrap(), 1e-12);
    }
}

/// The substitution a → b has probability 0.1. The two orders of a deletion and an insertion have 2
/// × 0.2 × 0.25 together, so each explanation has posterior probability 1/2.
#[test]
fn one_pass_gives_the_papers_estimate() {
    let operations = [("a", "b", 0.1), ("a", "", 0.2), ("", "b", 0.25)];
    let start = Joint::from_operations(Unit::Char, 0.45, operations).unwrap();
    let (counts, _) = start.expected_counts(&corpus(&[("a", "b")])).unwrap();
    let joint = Joint::from_counts(&counts, 0.0).unwrap();
    let conditional = Conditional::from_counts(&counts, 0.0).unwrap();
    for (from, to, count, joint_p, conditional_p) in [
        ("a", "b", 0.5, 0.2, 0.4),
        ("a", "", 0.5, 0.2, 0.4),
        ("", "b", 0.5, 0.2, 0.2),
        ("", "", 1.0, 0.4, 0.8),
    ] {
        assert_close(counts.get(from, to), count, 1e-12);
        assert_close(joint.operation(from, to), joint_p, 1e-12);
        assert_close(conditional.operation(from, to), conditional_p, 1e-12);
    }
    assert_eq!(conditional.distance("b", "b"), None);
}

#[test]
fn long_pairs_are_counted_as_the_reference_counts_them() {
    let (text, gap) = (aperiodic_text(650, 0), aperiodic_text(1000, 5000));
    let gapped = format!("{}{gap}{}", &text[..100], &text[100..]);
    // The first pair needs checkpoints. The others are near the point where `f64` overflows.
    let mut pairs = vec![(&gapped[..], &text[..]), (&text[..150], &gapped[..1150])];
    pairs.extend((60..200).step_by(9).map(|len| (&text[..len], &text[..len])));
    check_counts(&low_noise_model(), &corpus(&pairs), 1e-8);
}

#[test]
fn a_weight_is_a_number_of_copies() {
    let weighted = Conditional::train([("ab", "b", 3.0), ("ba", "bb", 1.0)]).unwrap();
    let copied = Conditional::train([("ab", "b"), ("ab", "b"), ("ab", "b"), ("ba", "bb")]).unwrap();
    assert_close(
        weighted.distance("aab", "b").unwrap(),
        copied.distance("aab", "b").unwrap(),
        1e-10,
    );
}

#[test]
fn training_is_bit_identical_for_any_number_of_threads() {
    let pairs: Vec<_> =
        (0..600).map(|n| (aperiodic_text(60, n), aperiodic_text(50 + n % 20, n + 2))).collect();
    let corpus = Corpus::from_pairs(&pairs).unwrap();
    let train = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| Conditional::trainer().max_passes(3).train(&corpus).unwrap())
    };
    assert_eq!(train(1), train(3));
}

#[test]
fn a_warm_start_resumes_training() {
    let corpus = corpus(&[("abc", "abb"), ("cab", "cb"), ("bb", "bab")]);
    let trainer = |passes| Conditional::trainer().tolerance(0.0).max_passes(passes);
    let (early, report) = trainer(2).train(&corpus).unwrap();
    assert_eq!((report.passes.len(), report.stop), (2, Stop::MaxPasses));
    let resumed = trainer(3).start_from(&early).train(&corpus).unwrap().0;
    assert_eq!(resumed, trainer(5).train(&corpus).unwrap().0);
}

#[test]
fn the_callback_sees_each_pass_and_can_stop() {
    let mut seen = Vec::new();
    let (_, report) = Conditional::trainer()
        .on_pass(|pass| {
            seen.push(*pass);
            if pass.number == 2 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })
        .train(&corpus(&[("abc", "abb")]))
        .unwrap();
    assert_eq!((seen.len(), report.stop), (2, Stop::Interrupted));
    assert_eq!(report.passes, seen);
}

#[test]
fn skipped_pairs_are_reported_with_the_reason() {
    let start = Conditional::from_operations(Unit::Char, 1.0, [("a", "a", 1.0)]).unwrap();
    let corpus = Corpus::from_pairs([("a", "a", 1.0), ("a", "b", 1.0), ("a", "a", 0.0)]).unwrap();
    let (_, report) =
        Conditional::trainer().smoothing(0.0).start_from(&start).train(&corpus).unwrap();
    let skipped: Vec<_> = report.skipped.iter().map(|pair| (pair.index, pair.reason)).collect();
    assert_eq!(skipped, [(1, SkipReason::Impossible), (2, SkipReason::ZeroWeight)]);
    assert_eq!(report.passes[0].skipped, 2);
}

#[test]
fn words_and_tokens_train_as_characters_do() {
    let mut words = Corpus::new(Unit::Word);
    words.push(("their cat", "there cat")).unwrap();
    let by_word = Conditional::trainer().train(&words).unwrap().0;
    let by_token = Conditional::train([([1_u64, 2], [3, 2])]).unwrap();
    let by_char = Conditional::train([("ab", "cb")]).unwrap();
    assert_eq!(by_word.distance("their dog", "there dog"), by_char.distance("ad", "cd"));
    assert_eq!(by_token.distance([1, 9], [3, 9]), by_char.distance("ad", "cd"));
    assert!(matches!(by_char.expected_counts(&words), Err(Error::UnitMismatch { .. })));
}

#[test]
fn bad_corpora_and_options_are_refused() {
    let none: [(&str, &str); 0] = [];
    assert!(matches!(Conditional::train(none), Err(Error::EmptyCorpus)));
    assert!(matches!(Joint::train([("a", "b", 0.0)]), Err(Error::NothingUsable { pairs: 1, .. })));
    for weight in [-1.0, f64::NAN, f64::INFINITY] {
        let refused = Conditional::train([("a", "b", 1.0), ("a", "b", weight)]);
        assert!(matches!(refused, Err(Error::InvalidWeight { index: 1, .. })));
    }
    let corpus = corpus(&[("a", "b")]);
    for (name, mut trainer) in [
        ("smoothing", Conditional::trainer().smoothing(-1.0)),
        ("tolerance", Conditional::trainer().tolerance(f64::NAN)),
        ("max_passes", Conditional::trainer().max_passes(0)),
    ] {
        assert!(trainer.train(&corpus).unwrap_err().to_string().starts_with(name));
    }
    let wide: Vec<usize> = (0..=MAX_SYMBOLS).collect();
    assert!(matches!(Conditional::train([(&wide, &wide)]), Err(Error::TooManySymbols { .. })));
}

#[test]
fn pairs_of_empty_strings_make_a_model() {
    for smoothing in [0.0, 1.0] {
        let model = Joint::trainer().smoothing(smoothing).train(&corpus(&[("", "")])).unwrap().0;
        assert_close(model.probability("", ""), model.stop(), 1e-15);
    }
}

#[test]
fn a_pair_of_weight_zero_does_not_affect_the_model() {
    let with = Conditional::train([("ab", "ab", 1.0), ("cdefgh", "qrstuv", 0.0)]).unwrap();
    assert_eq!(with, Conditional::train([("ab", "ab")]).unwrap());
}

#[test]
fn smoothed_training_can_start_from_a_model_that_finds_the_pairs_impossible() {
    let start = Conditional::trainer().smoothing(0.0).train(&corpus(&[("ab", "ab")])).unwrap().0;
    let pairs = corpus(&[("cat", "cot"), ("ab", "ab")]);
    let (model, report) = Conditional::trainer().start_from(&start).train(&pairs).unwrap();
    assert_eq!(report.skipped, []);
    assert!(model.operation("a", "o") > model.operation("a", "t"));
}

#[test]
fn smoothing_keeps_two_alphabets_separate_and_preserves_the_mean_length() {
    let pairs = [("mama", "мама", 20.0), ("tam", "там", 20.0), ("zam", "зам", 3.0)];
    let model = Joint::train(pairs).unwrap();
    assert!(model.operation("z", "з") > 10.0 * model.operation("z", "z"));
    let truths = model.truth_marginal();
    assert!(["м", "а", "т", "з"].iter().map(|&letter| truths.symbol(letter)).sum::<f64>() < 0.03);
    assert_close(1.0 / truths.stop() - 1.0, 149.0 / 43.0, 0.02);
    assert_eq!(truths.symbol("mama"), 0.0);
}
