//! Every public call with a cutoff keeps a cost that equals the cutoff but for rounding, and drops a
//! cost that is really above it.

use edit_core::engine::simd::for_each_level;
use edit_core::{CostTable, CostTableBuilder, Find, Keep, Levenshtein, Metric, Scaled, Unit};

use crate::classics::ALL;

/// Checks that each call of [`Metric`] and `Dictionary` that takes a cutoff keeps the pair at
/// `max_cost` with its cost unchanged, and drops it at a cutoff that is lower by one part in 10⁹.
fn check_boundary(metric: &impl Metric, truth: &str, observed: &str, max_cost: f64) {
    let cost = metric.distance(truth, observed).unwrap();
    for (max_cost, expected) in [(max_cost, Some(cost)), (max_cost * (1.0 - 1e-9), None)] {
        assert_eq!(metric.distance_within(truth, observed, max_cost), expected);
        for_each_level(|| {
            let dictionary = metric.dictionary([truth]);
            let keep = Keep::all().within(max_cost);
            for matches in [
                dictionary.within(observed, max_cost),
                dictionary.search(observed, keep),
                dictionary.search(observed, keep.best(1)),
                dictionary.search_many([observed], keep).remove(0),
            ] {
                assert_eq!(matches.first().map(|found| found.cost), expected, "within {max_cost}");
            }
        });
    }
}

/// Does the same for [`Find::find_within`]. The best match must be the whole of `text`.
fn check_find_boundary(metric: &impl Find, pattern: &str, text: &str, max_cost: f64) {
    let found = metric.find_within(pattern, text, max_cost).unwrap();
    assert_eq!((found.range, Some(found.cost)), (0..text.len(), metric.distance(pattern, text)));
    assert_eq!(metric.find_within(pattern, text, max_cost * (1.0 - 1e-9)), None);
}

/// Tables in which `a` read as `b` costs 0.1. Each uses a different dictionary kernel.
fn tables_with_tenths() -> [CostTable; 5] {
    let builder: CostTableBuilder = CostTable::builder().cost("a", "b", 0.1);
    [
        builder.clone(),
        builder.clone().closed(true),
        builder.clone().cost("m", "rn", 0.5),
        builder.clone().osa_transposition(1.0),
        builder.damerau_transposition(1.0),
    ]
    .map(|builder| builder.build().unwrap())
}

#[test]
fn three_edits_of_a_tenth_are_within_three_tenths() {
    for table in tables_with_tenths() {
        assert!(table.distance("aaa", "bbb").unwrap() > 0.3);
        check_boundary(&table, "aaa", "bbb", 0.3);
        check_find_boundary(&table, "aaa", "bbb", 0.3);
    }
}

#[test]
fn insertions_and_deletions_at_the_cutoff_are_not_pruned_by_length() {
    let builder = CostTable::builder().insertion(0.1).deletion(0.1);
    for builder in [builder.clone(), builder.osa_transposition(1.0)] {
        let table = builder.build().unwrap();
        check_boundary(&table, "x", "xaaa", 0.3);
        check_boundary(&table, "xaaa", "x", 0.3);
        check_find_boundary(&table, "xaaa", "x", 0.3);
    }
}

/// The entry is too long for a SIMD lane, and the sum has a larger rounding error.
#[test]
fn a_long_sum_of_tenths_is_within_its_exact_value() {
    let (truth, observed) = ("a".repeat(1500), "b".repeat(1500));
    let table = CostTable::builder().cost("a", "b", 0.3).build().unwrap();
    assert!(table.distance(&truth, &observed).unwrap() > 450.0);
    check_boundary(&table, &truth, &observed, 450.0);
}

#[test]
fn a_mean_of_tenths_is_within_a_tenth() {
    for table in tables_with_tenths() {
        assert!(table.normalized().distance("aaa", "bbb").unwrap() > 0.1);
        check_boundary(&table.normalized(), "aaa", "bbb", 0.1);
    }
}

#[test]
fn an_edit_count_is_within_a_cutoff_that_was_rounded_down() {
    let just_under_one = 0.3 / 0.1 - 2.0;
    assert!(just_under_one < 1.0);
    for &classic in ALL {
        let max_cost = classic.distance("axc", "abc").unwrap() * just_under_one;
        check_boundary(&classic, "axc", "abc", max_cost);
        check_boundary(&classic.by(Unit::Word), "a x c", "a b c", max_cost);
        assert_eq!(classic.find_within("axc", "abc", max_cost), classic.find("axc", "abc"));
        assert_eq!(classic.find_within("axc", "abc", max_cost * (1.0 - 1e-9)), None);
    }
    check_find_boundary(&Levenshtein.by(Unit::Word), "a x c", "a b c", just_under_one);
}

#[test]
fn a_similarity_that_equals_its_cutoff_is_kept() {
    for &classic in ALL {
        assert_eq!(classic.similarity("Smith", "Smyth"), 0.8);
        // `1.0 - 0.8` is slightly less than 0.2.
        for max_cost in [Scaled::cutoff(0.8), 1.0 - 0.8] {
            check_boundary(&classic.scaled(), "Smith", "Smyth", max_cost);
            check_boundary(&classic.scaled().by(Unit::Word), "a b c d e", "a b x d e", max_cost);
        }
        // `0.1 + 0.2` is slightly more than the pair's similarity of 0.3.
        check_boundary(&classic.scaled(), "aaabbbbbbb", "aaaccccccc", Scaled::cutoff(0.1 + 0.2));
    }
}

#[test]
fn a_cutoff_of_zero_has_no_tolerance() {
    let table = CostTable::builder().cost("a", "b", 1e-300).build().unwrap();
    assert_eq!(table.distance_within("a", "a", 0.0), Some(0.0));
    assert_eq!(table.distance_within("a", "b", 0.0), None);
    assert_eq!(table.dictionary(["a"]).within("b", 0.0), []);
    assert_eq!(table.find_within("a", "b", 0.0), None);
}

#[test]
fn the_tolerance_does_not_make_different_costs_tie() {
    let table = CostTable::builder().cost("a", "b", 0.1).cost("c", "bbb", 0.3).build().unwrap();
    let dictionary = table.dictionary(["aaa", "c"]);
    let indices = |keep| -> Vec<usize> {
        dictionary.search("bbb", keep).iter().map(|found| found.index).collect()
    };
    assert_eq!(indices(Keep::all().within(0.3)), [1, 0]);
    assert_eq!(indices(Keep::all().within(0.3).best(1)), [1]);
}
