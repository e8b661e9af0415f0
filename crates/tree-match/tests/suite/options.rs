//! Tests of each option, and of the errors for invalid input.

use edit_core::{Damerau, Unit};
use tree_match::{CostTable, Error, Finder, FinderBuilder, Levenshtein, Overlap};

fn matched_texts(options: FinderBuilder, word: &str, text: &str) -> Vec<String> {
    options
        .build([word], &Levenshtein)
        .unwrap()
        .find(text)
        .into_iter()
        .map(|hit| hit.text.into())
        .collect()
}

#[test]
fn preprocessing_handles_line_breaks_case_and_accents() {
    let exact = Finder::builder().max_cost(0.0);
    assert_eq!(matched_texts(exact, "example", "an exam- \r\n  ple"), ["exam- \r\n  ple"]);
    assert_eq!(matched_texts(exact, "an example", "an \nexample"), ["an \nexample"]);
    assert_eq!(matched_texts(exact, "19- 20", "19-\n20"), ["19-\n20"]);
    assert!(matched_texts(exact.join_lines(false), "example", "exam-\nple").is_empty());
    assert_eq!(matched_texts(exact.ignore_case(true), "οδός", "Ⱥ ΟΔΌΣ"), ["ΟΔΌΣ"]);
    assert_eq!(
        matched_texts(exact.normalize(true), "été", "e\u{301}te\u{301}"),
        ["e\u{301}te\u{301}"]
    );
    assert_eq!(
        matched_texts(exact.whole_words(true), "cat", "cats écat cat\u{301} (cat)"),
        ["cat"]
    );
}

#[test]
fn white_space_is_one_space_and_a_line_end_in_a_script_without_spaces_is_none() {
    let exact = Finder::builder().max_cost(0.0);
    assert_eq!(
        matched_texts(exact, "old  barn", "old barn, old \t\u{a0} barn"),
        ["old barn", "old \t\u{a0} barn"]
    );
    assert_eq!(matched_texts(exact, "東京都", "東\r\n京\n 都 東京 都 東\nA"), ["東\r\n京\n 都"]);
    assert_eq!(matched_texts(exact, "東 A", "東\nA"), ["東\nA"]);
    assert!(matched_texts(exact.join_lines(false), "a b", "a  b").is_empty());
}

#[test]
fn ignoring_case_keeps_the_costs_of_capitals() {
    let costs = CostTable::builder().cost("M", "Rn", 0.25).cost("o", "0", 0.5).build().unwrap();
    let finder = Finder::builder().max_cost(0.5).ignore_case(true).build(["Moor"], &costs).unwrap();
    let found = finder.find("Rnoor MO0R");
    assert_eq!(Vec::from_iter(found.iter().map(|hit| hit.cost)), [0.25, 0.5]);
    assert!(found.iter().all(|hit| finder.align(hit).unwrap().cost() == hit.cost));
}

#[test]
fn best_match_suppresses_overlapping_matches() {
    let one = Finder::builder().max_cost(1.0);
    assert_eq!(
        matched_texts(one, "houses", "house and houses, hovses"),
        ["house", "houses", "hovses"]
    );
    assert_eq!(matched_texts(one.overlap(Overlap::All), "ab", "ab"), ["a", "ab", "b"]);
    assert_eq!(matched_texts(one, "aaaa", &"a".repeat(200_002)).len(), 50_000);
}

#[test]
fn lines_and_edit_ranges_refer_to_the_source_text() {
    let finder = Finder::new(["harbour"], &Levenshtein).unwrap();
    let found = finder.find("é\r\n\rhar-\nbonr\nharbour");
    assert_eq!(
        found.iter().map(|hit| (hit.line, hit.range.start)).collect::<Vec<_>>(),
        [(3, 5), (5, 15)]
    );
    let script = finder.align(&found[0]).unwrap();
    let error = script.errors().next().unwrap();
    assert_eq!(
        (&found[0].word[error.truth.clone()], &found[0].text[error.observed.clone()]),
        ("u", "n")
    );
}

#[test]
fn threads_do_not_change_the_result() {
    let text = "the quick brown fox, the qnick brovvn f0x. ".repeat(300);
    let options = Finder::builder().max_cost(2.0).block_bytes(500);
    let finder = options.build(["quick", "brown fox"], &CostTable::default()).unwrap();
    let on = |threads| {
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap()
            .install(|| finder.find(&text))
    };
    assert_eq!(on(1), on(5));
}

#[test]
fn errors_name_the_invalid_input() {
    let error_message = |result: Result<Finder, Error>| result.unwrap_err().to_string();
    assert!(
        error_message(Finder::new(["a", ""], &Levenshtein)).contains("word 1 (from 0) is empty")
    );
    assert!(
        error_message(Finder::new(["a".repeat(5000)], &Levenshtein)).contains("5000 characters")
    );
    assert!(error_message(Finder::new(["a"], &Damerau)).contains("OSA"));
    assert!(
        error_message(Finder::builder().max_cost(f64::NAN).build(["a"], &Levenshtein))
            .contains("max_cost")
    );
    assert!(
        error_message(Finder::builder().threshold(2.0).build(["a"], &Levenshtein))
            .contains("threshold")
    );
    assert!(
        error_message(Finder::new(["a"], &CostTable::builder().unit(Unit::Word).build().unwrap()))
            .contains("characters")
    );
    let forbidden = f64::INFINITY;
    let table = CostTable::builder().cost("a", "a", forbidden).deletion(forbidden).build().unwrap();
    assert!(error_message(Finder::new(["a"], &table)).contains("as itself"));

    let joined = Finder::new([""; 0], &Levenshtein).unwrap();
    assert_eq!(joined.find("text"), []);
    let unjoined = Finder::builder().join_lines(false).build(["a"], &Levenshtein).unwrap();
    assert_eq!(unjoined.find_in(&joined.index("a").unwrap()), Err(Error::OtherIndex));
}
