//! Tests of the alignment: equality with the reference implementation, and validity on unusual
//! documents.

use std::ops::Range;

use hier_align::{Aligner, Alignment, CostTable, Document, Error, Method, Shape, evaluate};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

pub fn seeded(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(2005);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

fn document() -> impl Strategy<Value = Document> {
    let sentences = vec(vec("[abé]{1,4}", 1..5), 0..5);
    sentences.prop_map(|all| {
        Document::from_tokens(all.iter().map(|tokens| tokens.iter().map(String::as_str))).unwrap()
    })
}

fn joined(document: &Document, tokens: &Range<usize>, separator: &str) -> String {
    document.tokens()[tokens.clone()]
        .iter()
        .map(|token| &token.text[..])
        .collect::<Vec<_>>()
        .join(separator)
}

/// Asserts that every sentence and token appears once and in order, and that the edits of each
/// token group turn its truth side into its observed side.
#[track_caller]
pub fn assert_valid(alignment: &Alignment, truth: &Document, observed: &Document) {
    let sentences = || alignment.sentences.iter();
    let tokens = || alignment.tokens();
    assert!(sentences().flat_map(|group| group.truth.clone()).eq(0..truth.sentences().len()));
    assert!(sentences().flat_map(|group| group.observed.clone()).eq(0..observed.sentences().len()));
    assert!(tokens().flat_map(|group| group.truth.clone()).eq(0..truth.tokens().len()));
    assert!(tokens().flat_map(|group| group.observed.clone()).eq(0..observed.tokens().len()));
    for group in sentences() {
        let sentence_tokens = truth.sentences()[group.truth.clone()].iter().cloned().flatten();
        assert!(sentence_tokens.eq(group.tokens.iter().flat_map(|group| group.truth.clone())));
    }
    for group in tokens() {
        let mut text = joined(truth, &group.truth, "");
        let target = joined(observed, &group.observed, "");
        for edit in group.errors.iter().rev() {
            text.replace_range(edit.truth.clone(), &target[edit.observed.clone()]);
        }
        assert_eq!(text, target);
    }
    assert!((tokens().map(|group| group.cost).sum::<f64>() - alignment.cost).abs() < 1e-6);
}

/// Returns what the aligner minimises: the cost, then the numbers of sentences and of tokens in
/// splits, merges and regroupings.
fn objective(alignment: &Alignment) -> (f64, usize, usize) {
    let units = |shape, a: &Range<usize>, b: &Range<usize>| match shape {
        Shape::Split | Shape::Merged | Shape::Regrouped => a.len() + b.len(),
        _ => 0,
    };
    let sentences =
        alignment.sentences.iter().map(|group| units(group.shape, &group.truth, &group.observed));
    (
        alignment.cost,
        sentences.sum(),
        alignment.tokens().map(|group| units(group.shape, &group.truth, &group.observed)).sum(),
    )
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn exact_search_equals_the_nested_dynamic_programs(
        truth in document(), observed in document(), limits in [1..4_usize, 1..4, 1..4, 1..4, 1..3], weights in 0..4_u8,
    ) {
        let mut aligner = Aligner::new().sentences(limits[0], limits[1]).tokens(limits[2], limits[3]).characters(limits[4], 2);
        if weights & 1 == 1 {
            aligner = aligner.costs(CostTable::builder().cost("ab", "é", 0.3).cost("a", "b", 0.1).cost("", "b", 0.7).build().unwrap());
        }
        aligner = aligner.match_reward(f64::from(weights >> 1) * 0.5);
        let found = aligner.align(&truth, &observed).unwrap();
        assert_valid(&found, &truth, &observed);
        assert!(found.exact);
        assert_eq!(objective(&found), objective(&aligner.reference_align(&truth, &observed).unwrap()));
    }
}

#[test]
fn reproduces_figure_1_of_the_paper() {
    let truth = Document::from_text("Look at the crowds of water-gazers there.");
    let observed = Document::from_text("_oo_ at the , rowds of water-gazers th re.");
    let alignment = Aligner::new().align(&truth, &observed).unwrap();
    let pairs = alignment.tokens().map(|group| {
        joined(&truth, &group.truth, " ") + "|" + &joined(&observed, &group.observed, " ")
    });
    let expected = [
        "Look|_oo_",
        "at|at",
        "the|the",
        "crowds|, rowds",
        "of|of",
        "water-gazers|water-gazers",
        "there|th re",
        ".|.",
    ];
    assert_eq!(pairs.collect::<Vec<_>>(), expected);
}

#[test]
fn custom_costs_rewards_and_limits_are_applied() {
    let [truth, observed] = ["modern", "modem"].map(Document::from_text);
    let cost = |aligner: Aligner| aligner.align(&truth, &observed).map(|alignment| alignment.cost);
    let table = Aligner::new().costs(CostTable::builder().cost("rn", "m", 0.25).build().unwrap());
    assert_eq!(cost(table.clone()), Ok(0.25));
    assert_eq!(cost(table.clone().match_reward(1.0)), Ok(-3.75));
    assert_eq!(cost(table.characters(1, 1)), Ok(2.0));
    assert!(cost(Aligner::new().tokens(0, 1)).unwrap_err().to_string().contains("tokens"));
    let no_gaps = CostTable::builder().deletion(f64::INFINITY).build().unwrap();
    assert_eq!(cost(Aligner::new().costs(no_gaps)), Err(Error::Infeasible));
}

/// Returns pseudo-random words, each followed separator a space. About one in twelve ends a sentence.
fn random_words(seed: u64, words: usize) -> Vec<String> {
    let mut state = seed;
    let mut next = move |below: u64| {
        state =
            state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 33) % below
    };
    let word = |_| {
        (0..2 + next(6)).map(|_| char::from(b'a' + next(26) as u8)).collect::<String>()
            + if next(12) == 0 { ". " } else { " " }
    };
    (0..words).map(word).collect()
}

#[test]
fn book_method_handles_front_matter_running_heads_and_missing_pages() {
    let words = random_words(1, 6000);
    let pages = words.chunks(300).enumerate().filter(|(number, _)| ![7, 8].contains(number));
    let pages = pages.map(|(number, page)| {
        format!("{number} A HISTORY. {}", page.concat().replace("qa", "g a"))
    });
    let truth = Document::from_text(words.concat());
    let observed = Document::from_text(
        random_words(2, 200).concat().to_uppercase() + &pages.collect::<String>(),
    );
    let [book, exact] = [Method::Book, Method::Exact]
        .map(|method| Aligner::new().method(method).align(&truth, &observed).unwrap());
    assert_valid(&book, &truth, &observed);
    assert!(exact.cost <= book.cost && book.cost <= 1.01 * exact.cost);
    assert!(!book.exact || book.cost == exact.cost);
    assert!(book.tokens().filter(|group| group.cost == 0.0).count() > 5400);
}

#[test]
fn degenerate_documents_give_a_valid_alignment_or_an_error() {
    let text = random_words(3, 5000).concat();
    let other = random_words(4, 5000).concat();
    let one_sentence = text.replace('.', "");
    for (truth, observed) in [
        ("", ""),
        (&text, ""),
        ("", &text),
        (&text, &text),
        (&text, &other),
        (&one_sentence, &one_sentence),
        (&one_sentence, &text),
    ] {
        let evaluation = evaluate(truth, observed).unwrap();
        assert_valid(&evaluation.alignment, &evaluation.truth, &evaluation.observed);
        assert!(
            truth != observed || (evaluation.alignment.exact && evaluation.alignment.cost == 0.0)
        );
    }
    let error = evaluate("a", &"x".repeat(1_000_000)).unwrap_err();
    assert!(error.to_string().contains("observed text has a token of 1000000 characters"));
}
