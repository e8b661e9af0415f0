//! The counts of each edit, the normalisation of words, and the paired bootstrap.

use hier_align::{
    Difference, ErrorRate, Estimate, Evaluator, Form, Normalization, Summary, WhiteSpace, Words,
};
use proptest::prelude::*;

use crate::alignments::seeded;

fn edits(rate: ErrorRate) -> [usize; 3] {
    [rate.substitutions, rate.deletions, rate.insertions]
}

#[test]
fn each_kind_of_edit_is_counted() {
    let scores =
        Evaluator::new().rates("so the mill burned down", "the mill turned down today").scores;
    assert_eq!((edits(scores.words), edits(scores.characters)), ([1, 1, 1], [1, 3, 6]));
    assert_eq!(edits(scores.unordered_words), [2, 0, 0]);
    assert_eq!(edits(Evaluator::new().rates("a b", "").scores.words), [0, 2, 0]);
}

#[test]
fn counts_of_the_first_release_do_not_claim_to_have_no_substitutions() {
    let old: ErrorRate = serde_json::from_str(r#"{"truth":4,"observed":4,"errors":1}"#).unwrap();
    assert!(serde_json::to_value(old).unwrap().get("substitutions").is_none());
}

#[test]
fn case_is_folded_in_any_script_and_before_the_equivalences() {
    let folded = Normalization::new().ignore_case(true);
    assert_eq!(folded.apply("İSTANBUL ılık ΟΔΟΣ οδος"), "istanbul ilik οδοσ οδοσ");
    assert_eq!(folded.clone().form(Form::Nfd).apply("I\u{307}É"), "ie\u{301}");
    let equivalent = Normalization::new().equivalent("gonna", "Going to").ignore_case(true);
    assert_eq!(equivalent.apply("Gonna run"), "going to run");
}

#[test]
fn a_dash_separates_words_and_a_hyphen_does_not() {
    let bare = Normalization::new().ignore_punctuation(true);
    assert_eq!(
        bare.apply("waited—no,--one...came to-day 1848–49 你—好"),
        "waited no one came today 184849 你好"
    );
}

#[test]
fn word_equivalences_match_whole_words_and_the_longest_phrase() {
    let pairs = [
        ("um", ""),
        ("Ann", "Anne"),
        ("Anne", "x"),
        ("all", "y"),
        ("all right", "alright"),
        ("嗯", ""),
    ];
    let words =
        pairs.iter().fold(Normalization::new(), |all, (from, to)| all.equivalent_words(*from, *to));
    assert_eq!(words.apply("um the drum, um-hum um"), "the drum, um-hum");
    assert_eq!(
        words.apply("(Ann), Ann's Anna all\n right all righty"),
        "(Anne), Ann's Anna alright y righty"
    );
    assert_eq!(words.apply("我嗯好"), "我好");
    assert_eq!(words.clone().white_space(WhiteSpace::Keep).apply("um a um b"), "a b");
    assert_eq!(words.ignore_case(true).ignore_punctuation(true).apply("Um, ANN!"), "anne");
}

#[test]
fn words_are_split_before_white_space_is_removed() {
    let evaluator =
        Evaluator::new().normalization(Normalization::new().white_space(WhiteSpace::Remove));
    let comparison = evaluator.compare("the old barn stood", "the old  bam stood");
    assert_eq!(
        (comparison.scores.words.rate(), comparison.scores.characters.truth),
        (Some(0.25), 15)
    );
    let error = comparison.words.errors().next().unwrap();
    assert_eq!(&comparison.truth[error.truth.clone()], "barn");
    assert_eq!(&comparison.observed[error.observed.clone()], "bam");
}

#[test]
fn mixed_words_are_han_characters_and_runs_of_other_letters() {
    let evaluator = Evaluator::new().words(Words::Mixed);
    let words =
        evaluator.rates("明天去meeting，don't カナ。", "今天去 meeting don't カナ").scores.words;
    assert_eq!((words.errors, words.truth), (1, 7));
}

#[test]
fn the_bootstrap_agrees_with_the_normal_approximation() {
    // Each of 400 utterances has 10 words, and A has one error more on 120 and one fewer on 90.
    let counts = |errors: usize| {
        Evaluator::new().rates(&"a ".repeat(10), &"a ".repeat(10 - errors)).scores.words
    };
    let pages = (0..400).map(|page| match page {
        0..120 => (counts(2), counts(1)),
        120..210 => (counts(1), counts(2)),
        _ => (counts(3), counts(3)),
    });
    let result = Difference::new(pages.clone()).unwrap();
    let standard_error = ((210.0 / 400.0 - 0.075_f64.powi(2)) / 400.0).sqrt() / 10.0;
    let (low, high) = result.interval.unwrap();
    assert!((result.difference - 0.0075).abs() < 1e-12);
    assert!((low - (0.0075 - 1.96 * standard_error)).abs() < 4e-4, "{low}");
    assert!((high - (0.0075 + 1.96 * standard_error)).abs() < 4e-4, "{high}");
    // With a correction for continuity, z is 2.05.
    assert!((result.p.unwrap() - 0.041).abs() < 0.01, "{result:?}");

    let same = Difference::new(pages.map(|(a, _)| (a, a))).unwrap();
    assert_eq!((same.difference, same.interval, same.p), (0.0, Some((0.0, 0.0)), Some(1.0)));
    assert_eq!(Difference::new([(counts(1), counts(2))]).unwrap().p, None);
    assert_eq!(Difference::new([]), None);
}

#[test]
fn the_fast_estimates_of_ratios_are_those_of_a_summary() {
    let pages = [("a b c d", "a x"), ("", "a"), ("a b", "a b"), ("d", "e f")];
    let pages = pages.map(|(truth, observed)| Evaluator::new().rates(truth, observed).scores);
    let [fast] =
        Estimate::of_ratios(pages.iter().map(|page| [(page.words.errors, page.words.truth)]), true);
    assert_eq!(fast, Summary::new(pages).estimate(|scores| scores.words.rate()));
}

#[test]
fn every_ascii_white_space_character_separates_words() {
    let keep = Evaluator::new().normalization(Normalization::new().white_space(WhiteSpace::Keep));
    for padding in 0..520 {
        let text =
            format!("a\tb\nc\x0bd\x0ce\rf g\x08h{}", "i ".repeat(padding).split_at(padding).0);
        for observed in ["", &text] {
            assert_eq!(
                keep.rates(&text, observed).scores.words.truth,
                text.split_whitespace().count()
            );
        }
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_rates_alone_equal_those_of_the_scripts(
        truth in "[abB.語 \n\u{301}—]{0,20}|[ab \t]{0,12}",
        observed in "[abB.語 \n\u{301}—]{0,20}|[ab \t]{0,12}",
        is_equal: bool,
        white_space in prop::sample::select(vec![WhiteSpace::Collapse, WhiteSpace::Remove, WhiteSpace::Keep]),
        words in prop::sample::select(vec![Words::WhiteSpace, Words::Spaces, Words::Unicode, Words::Mixed]),
    ) {
        let observed = if is_equal { truth.clone() } else { observed };
        let evaluator = Evaluator::new().words(words).adjust(|all| all.white_space(white_space));
        let scores = evaluator.compare(&truth, &observed).scores;
        prop_assert_eq!(evaluator.rates(&truth, &observed).scores, scores);
        let pairs = [(truth, observed)];
        prop_assert_eq!((evaluator.cer(&pairs), evaluator.wer(&pairs)), (scores.characters.rate(), scores.words.rate()));
        for rate in [scores.characters, scores.words, scores.unordered_words] {
            prop_assert_eq!(edits(rate).iter().sum::<usize>(), rate.errors);
            prop_assert_eq!(rate.truth - rate.deletions, rate.observed - rate.insertions);
        }
    }
}
