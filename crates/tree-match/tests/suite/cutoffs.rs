//! Tests that every form of the cost bound keeps a cost that equals it except for rounding, and still
//! rejects a cost that is really larger.

use dvhmm::transducer_em::Conditional;
use tree_match::{CostTable, Dvhmm, Finder, FinderBuilder, Levenshtein, Metric, Osa, Scoring};

/// Multiplying a bound by this makes it smaller by far more than any rounding error.
const TOO_TIGHT: f64 = 1.0 - 1e-6;

/// Returns the cost at which the whole of `text` matches `word`, after checking that `find`, an index, a
/// stream and the naive search agree.
#[track_caller]
fn cost(options: FinderBuilder, scoring: &dyn Scoring, word: &str, text: &str) -> Option<f64> {
    let finder = options.whole_words(true).build([word], scoring).unwrap();
    let found = finder.find(text);
    assert_eq!(finder.reference_find(text), found);
    assert_eq!(finder.find_in(&finder.index(text).unwrap()).unwrap(), found);
    let mut stream = finder.stream();
    let mut streamed = stream.push(text);
    streamed.extend(stream.finish());
    assert_eq!(streamed, found);
    found.first().map(|occurrence| occurrence.cost)
}

/// Asserts that `bound` keeps the match of `word` with `text`, and that a slightly smaller bound does
/// not. It gives the bound as an absolute cost, a threshold, a cost per character, and a sum of two parts.
#[track_caller]
fn assert_inclusive(bound: f64, scoring: &dyn Scoring, word: &str, text: &str) {
    let length = word.chars().count() as f64;
    for (bound, is_kept) in [(bound, true), (bound * TOO_TIGHT, false)] {
        for options in [
            Finder::builder().max_cost(bound),
            Finder::builder().threshold((-bound).exp()),
            Finder::builder().max_cost(0.0).cost_per_character(bound / length),
            Finder::builder().max_cost(0.1 * bound).cost_per_character(0.9 * bound / length),
        ] {
            let found = cost(options, scoring, word, text);
            assert_eq!(found.is_some(), is_kept, "{word} in {text}: {found:?} under {options:?}");
        }
    }
}

fn a_to_b(cost: f64) -> CostTable {
    CostTable::builder().cost("a", "b", cost).build().unwrap()
}

#[test]
fn three_edits_of_a_tenth_are_within_three_tenths() {
    let found = cost(Finder::builder().max_cost(0.3), &a_to_b(0.1), "aaa", "bbb");
    // The reported cost is the floating-point sum, which is above 0.3.
    assert_eq!(found, Some(0.1 + 0.1 + 0.1));
    assert!(found > Some(0.3));
}

#[test]
fn bounds_are_inclusive_with_a_cost_table() {
    for tenths in 1..=9 {
        let table = a_to_b(f64::from(tenths) / 10.0);
        for edits in 1..=12 {
            let bound = f64::from(tenths) * edits as f64 / 10.0;
            assert_inclusive(bound, &table, &"a".repeat(edits), &"b".repeat(edits));
        }
    }
}

#[test]
fn bounds_are_inclusive_with_gaps_long_edits_and_transpositions() {
    let table = CostTable::builder().cost("rn", "m", 0.1).cost("", "i", 0.1).cost("e", "", 0.1);
    let table = table.osa_transposition(0.1).build().unwrap();
    assert_inclusive(0.3, &table, "modern", "imodm");
    assert_inclusive(0.3, &table, "modern", "omdm");
}

#[test]
fn bounds_are_inclusive_with_unit_costs() {
    // Up to three edits use the bit-parallel search, and more use the suffix tree search. A length of 49
    // is included because (1 / 49) * 49 is below 1 in floating point.
    for edits in 1..=5 {
        for length in [5, 10, 49] {
            let word = "a".repeat(length);
            let text = "b".repeat(edits) + &word[edits..];
            for bound in [edits as f64, (edits as f64).next_down()] {
                assert_inclusive(bound, &Levenshtein, &word, &text);
                assert_inclusive(bound, &Osa, &word, &text);
            }
        }
    }
}

#[test]
fn default_bound_is_inclusive() {
    // The default bound for 18 characters is 3, and fifteen times 0.2 adds up to slightly more.
    let word = "a".repeat(18);
    let text = "b".repeat(15) + "aaa";
    assert!(cost(Finder::builder(), &a_to_b(0.2), &word, &text) > Some(3.0));
}

#[test]
fn threshold_is_inclusive_near_one() {
    for exponent in 6..=12 {
        let edit_cost = 0.1_f64.powi(exponent);
        let options = Finder::builder().threshold((-edit_cost).exp());
        assert_eq!(cost(options, &a_to_b(edit_cost), "a", "b"), Some(edit_cost));
    }
}

#[test]
fn bound_allows_for_the_rounding_of_a_large_self_cost() {
    // A relative cost of a few millionths is the difference of two sums in the hundreds.
    let table = CostTable::builder().cost("a", "a", 100.0).cost("a", "b", 100.000_001);
    let table = table.insertion(500.0).deletion(500.0).build().unwrap();
    for length in 1..=12 {
        let word = "a".repeat(length);
        let text = "b".repeat(length);
        let bound = length as f64 / 1e6;
        assert!(cost(Finder::builder().max_cost(bound), &table, &word, &text).is_some());
        assert_eq!(cost(Finder::builder().max_cost(bound / 2.0), &table, &word, &text), None);
    }
}

#[test]
fn bounds_are_inclusive_with_a_model() {
    let pairs = [("modern", "modem"), ("modern", "modern"), ("barn", "barn"), ("corn", "corn")];
    let dvhmm = Dvhmm::train(pairs).unwrap();
    let transducer = Conditional::train(pairs).unwrap();
    let best_path = dvhmm.channel().best_path();
    for (word, text) in [("barn", "bom"), ("modern", "nodem"), ("corner", "carnr")] {
        for scoring in [&dvhmm as &dyn Scoring, &best_path, &transducer] {
            let exact =
                cost(Finder::builder().max_cost(f64::INFINITY), scoring, word, text).unwrap();
            for bound in [exact, exact.next_down(), exact * (1.0 - 1e-13)] {
                assert_inclusive(bound, scoring, word, text);
            }
        }
        // The model's own distance is computed by other code, and so is rounded differently.
        let [with_errors, without] =
            [text, word].map(|text| best_path.distance(word, text).unwrap());
        assert_inclusive(with_errors - without, &best_path, word, text);
    }
}
