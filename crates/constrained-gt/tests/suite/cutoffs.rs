//! A cutoff keeps a cost that equals it but for rounding, in every call that takes one.

use constrained_gt::edit_core::engine::simd::for_each_level;
use constrained_gt::{Constrained, Constraints, CostTable, Keep, Match};

/// The cost of three edits of 0.1, which is 0.30000000000000004.
const THREE_TENTHS: f64 = 0.1 + 0.1 + 0.1;

/// Checks that a cutoff of 0.3 keeps the pair, with its cost unchanged, and that a cutoff which is
/// lower by more than rounding error drops it.
fn check_every_call(metric: &Constrained, truth: &str, observed: &str) {
    assert_eq!(metric.distance(truth, observed).unwrap(), Some(THREE_TENTHS));
    // Enough copies of the truth survive the first lower bound for the second one to run too.
    let entries = ["zzzzzz", truth, truth, truth, truth, truth];
    let costs = |found: &[Match]| found.iter().map(|hit| (hit.index, hit.cost)).collect::<Vec<_>>();

    for (cutoff, is_kept) in [(0.3, true), (0.299_999_99, false)] {
        let distance = is_kept.then_some(THREE_TENTHS);
        let matches: Vec<_> = (1..entries.len()).filter_map(|at| Some((at, distance?))).collect();
        let keep = Keep::all().within(cutoff);
        for_each_level(|| {
            assert_eq!(metric.distance_within(truth, observed, cutoff).unwrap(), distance);
            let dictionary = metric.dictionary(entries);
            assert_eq!(costs(&dictionary.within(observed, cutoff).unwrap()), matches);
            assert_eq!(costs(&dictionary.search(observed, keep).unwrap()), matches);
            assert_eq!(costs(&dictionary.search_many([observed], keep).unwrap()[0]), matches);
            let best = dictionary.search(observed, keep.best(1)).unwrap();
            assert_eq!(costs(&best), matches[..usize::from(is_kept)]);
        });
    }
}

#[test]
fn three_edits_of_a_tenth_are_within_three_tenths() {
    let costs = CostTable::builder().cost("a", "b", 0.1).cost("d", "", 0.1).cost("", "i", 0.1);
    let costs = costs.build().unwrap();
    let bounded = Constraints::new().insertions(..=3).substitutions(..=3);
    for constraints in [Constraints::new(), bounded] {
        let metric = Constrained::builder(&costs).constraints(constraints).build().unwrap();
        check_every_call(&metric, "aaa", "bbb");
        check_every_call(&metric, "dddx", "x");
        check_every_call(&metric, "x", "iiix");
    }
}

#[test]
fn three_transpositions_of_a_tenth_are_within_three_tenths() {
    let constraints = Constraints::new().insertions(0).transpositions(3);
    let builder = Constrained::builder(&CostTable::default()).constraints(constraints);
    let by_formula = builder.clone().transposition_cost(0.1, 1.0);
    let by_function =
        builder.transposition_fn(|[a, b], [c, d]| if a == d && b == c { 0.1 } else { 1.0 });
    for builder in [by_formula, by_function] {
        check_every_call(&builder.build().unwrap(), "abcdef", "badcfe");
    }
}
