//! The error rates of `hier-align`, and the comparison of two systems.

use hier_align::{Difference, ErrorRate, Evaluator, Normalization, Words};

use crate::assert_close;

fn words(truth: &str, observed: &str) -> ErrorRate {
    Evaluator::new().rates(truth, observed).scores.words
}

#[test]
fn errors_are_counted_by_kind() {
    let kinds = |rate: ErrorRate| (rate.substitutions, rate.deletions, rate.insertions);
    assert_eq!(kinds(words("the mill burned", "the mill turned")), (1, 0, 0));
    assert_eq!(kinds(words("nobody was hurt", "nobody hurt")), (0, 1, 0));
    assert_eq!(kinds(words("nobody was hurt", "nobody was hurt today")), (0, 0, 1));
    let scores = hier_align::evaluate("the old barn", "the old bam").unwrap().scores;
    assert_eq!(kinds(scores.characters), (1, 1, 0));
}

#[test]
fn rates_alone() {
    let rates = Evaluator::new().rates("the old barn", "the old bam");
    assert_eq!((rates.scores.characters.errors, rates.scores.words.errors), (2, 1));
    assert!(!rates.upper_bounds);

    let pairs = [("the mill burned", "the mill turned"), ("nobody was hurt", "nobody hurt")];
    assert_close(Evaluator::new().wer(&pairs).unwrap(), 2.0 / 6.0);
    assert_close(Evaluator::new().cer(&pairs).unwrap(), 5.0 / 30.0);
    assert_eq!(Evaluator::new().wer(&[("", "um")]), None);
}

#[test]
fn pieces_make_up_their_texts() {
    let (truth, observed) = ("The mill burned. Nobody was hurt.", "The mill turned. Nobody hurt.");
    let (truths, observations): (String, String) =
        hier_align::pieces(truth, observed).into_iter().unzip();
    assert_eq!((&truths[..], &observations[..]), (truth, observed));
}

#[test]
fn equivalent_words_are_replaced_whole() {
    let normalization =
        Normalization::new().equivalent_words("um", "").equivalent_words("all right", "alright");
    assert_eq!(normalization.apply("um the drum is all right"), "the drum is alright");
}

#[test]
fn mixed_words_split_han_characters() {
    let evaluator = Evaluator::new().words(Words::Mixed);
    assert_eq!(evaluator.wer(&[("我用 Rust 写", "我有 Rust 写")]), Some(0.25));
}

#[test]
fn two_systems_are_compared() {
    let truth = "the mill burned down";
    let page = (words(truth, truth), words(truth, "the mill turned down"));
    let many = Difference::new([page; 30]).unwrap();
    assert_close(many.difference, -0.25);
    assert_close(many.interval.unwrap().0, -0.25);
    assert_close(many.interval.unwrap().1, -0.25);
    assert!(many.p.unwrap() < 0.05);

    let one = Difference::new([page]).unwrap();
    assert_eq!((one.difference, one.interval, one.p), (-0.25, None, None));
    assert_eq!(Difference::new([(words("", "um"), words("", ""))]), None);
}
