//! The distance of one pair, compared with brute force, the paper's algorithm and edit-core.

use constrained_gt::edit_core::engine::simd::for_each_level;
use constrained_gt::edit_core::{EditKind, Metric, Unit};
use constrained_gt::{Constrained, Constraints, CostTable, Counted, EditCounts, Error, Infeasible};
use proptest::prelude::*;

use crate::support::*;

/// Appends to `all` the edit counts and the cost of every script from `x` to `y`. `before` holds
/// the counts and the cost of the edits already made.
fn enumerate_scripts(
    setting: &Setting,
    x: &str,
    y: &str,
    before: (EditCounts, f64),
    all: &mut Vec<(EditCounts, f64)>,
) {
    if x.is_empty() && y.is_empty() {
        return all.push(before);
    }
    let cut = |text: &str, count| text.char_indices().map(|c| c.0).chain([text.len()]).nth(count);
    for shape in [(0, 1), (1, 0), (1, 1), (2, 2)] {
        if let (Some(i), Some(j)) = (cut(x, shape.0), cut(y, shape.1)) {
            let mut counts = before.0;
            *match shape {
                (0, _) => &mut counts.insertions,
                (_, 0) => &mut counts.deletions,
                (2, _) => &mut counts.transpositions,
                _ if x[..i] == y[..j] => &mut counts.matches,
                _ => &mut counts.substitutions,
            } += 1;
            enumerate_scripts(
                setting,
                &x[i..],
                &y[j..],
                (counts, before.1 + setting.edit_cost(&x[..i], &y[..j])),
                all,
            );
        }
    }
}

fn finite(cost: f64) -> Option<f64> {
    cost.is_finite().then_some(cost)
}

/// Checks that the optimised kernel returns exactly `expected`, with and without a cutoff, and that
/// its script replays to the same cost.
fn check(setting: &Setting, nearest: bool, (x, y): (&str, &str), expected: Option<f64>) {
    let metric = setting.builder().nearest_feasible(nearest).build().unwrap();
    for_each_level(|| assert_eq!(metric.distance(x, y).unwrap(), expected));
    assert_eq!(metric.why_infeasible(x, y).unwrap().is_some(), expected.is_none());
    if let Some(cost) = expected {
        assert_eq!(metric.distance_within(x, y, cost).unwrap(), expected);
        assert_eq!(metric.distance_within(x, y, cost * (1.0 - 1e-12)).unwrap(), Some(cost));
        let just_below = (cost * (1.0 - 2e-10)).next_down();
        assert_eq!(metric.distance_within(x, y, just_below).unwrap(), None);
    }
    let replayed = metric.align(x, y).unwrap().map(|script| {
        assert!(nearest || setting.constraints.allow(&EditCounts::of(&script)), "{script:?}");
        let (mut truth, mut observed) = (String::new(), String::new());
        for edit in script.edits() {
            let (from, to) = (&x[edit.truth.clone()], &y[edit.observed.clone()]);
            assert_eq!(edit.cost, setting.edit_cost(from, to));
            assert_eq!(edit.kind == EditKind::Match, from == to && from.chars().count() == 1);
            (truth, observed) = (truth + from, observed + to);
        }
        assert_eq!((&truth[..], &observed[..]), (x, y));
        script.cost()
    });
    assert_eq!(replayed, expected);
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn the_distance_is_the_best_of_all_scripts(setting in setting(6), x in text(6), y in text(5)) {
        let mut all = Vec::new();
        let end = setting.table.distance("", "").unwrap_or(f64::INFINITY);
        enumerate_scripts(&setting, &x, &y, (EditCounts::default(), 0.0), &mut all);
        all.retain(|(counts, _)| setting.constraints.allow(counts));
        let best = |wanted: &dyn Fn(&EditCounts) -> bool| {
            all.iter().filter(|s| wanted(&s.0)).map(|s| s.1 + end).fold(f64::INFINITY, f64::min)
        };
        let metric = setting.builder().build().unwrap();
        let expected = finite(best(&|_| true));
        prop_assert_eq!(metric.reference_distance(&x, &y).unwrap(), expected);
        check(&setting, false, (&x, &y), expected);

        let table = metric.costs_by_counts(&x, &y).unwrap();
        for (i, t) in (0..6).flat_map(|i| (0..3).map(move |t| (i, t))) {
            let expected = best(&|counts| (counts.insertions, counts.transpositions) == (i, t));
            prop_assert_eq!(table.get([i, t]).copied().and_then(finite), finite(expected));
        }
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_kernel_equals_the_papers_algorithm(
        setting in setting(20), nearest: bool, x in text(36), y in text(20), flip: bool,
    ) {
        let (x, y) = if flip { (&y, &x) } else { (&x, &y) };
        let metric = setting.builder().nearest_feasible(nearest).build().unwrap();
        check(&setting, nearest, (x, y), metric.reference_distance(x, y).unwrap());
    }

    #[test]
    fn without_constraints_or_transpositions_it_equals_the_table_distance(table in table(), x in text(90), y in text(90)) {
        let expected = table.distance(&x, &y);
        check(&Setting { table, transposition: Transposition::None, constraints: Constraints::new() }, false, (&x, &y), expected);
    }
}

fn unit_cost_builder(constraints: Constraints) -> constrained_gt::ConstrainedBuilder {
    Constrained::builder(&CostTable::default())
        .transposition_cost(1.0, 1.0)
        .constraints(constraints)
}

#[test]
fn example_4_needs_one_transposition_and_one_insertion() {
    let constraints =
        Constraints::new().transpositions(..=2).insertions(1..).aligned_pairs(..=1).deletions(1);
    assert!(constraints.reduce(3, 3, usize::MAX).is_empty());
    assert_eq!([0, 1, 2].map(|t| constraints.reduce(3, 3, t).to_string()), ["none", "1", "none"]);
    let metric = unit_cost_builder(constraints).build().unwrap();
    let counts = EditCounts::of(&metric.align("for", "far").unwrap().unwrap());
    assert_eq!((counts.insertions, counts.deletions, counts.transpositions), (1, 1, 1));
    assert_eq!(metric.distance("for", "far").unwrap(), Some(5.0));
}

#[test]
fn aligned_pairs_count_matches_and_substitutions_do_not() {
    let distance = |constraints| {
        unit_cost_builder(constraints).build().unwrap().distance("for", "far").unwrap()
    };
    assert_eq!(distance(Constraints::new().substitutions(1)), Some(1.0));
    assert_eq!(distance(Constraints::new().aligned_pairs(1).transpositions(0)), Some(4.0));
}

#[test]
fn an_infeasible_request_says_why() {
    let why = |constraints, y| {
        unit_cost_builder(constraints).build().unwrap().why_infeasible("abcd", y).unwrap().unwrap()
    };
    let reason = why(Constraints::new().insertions(3).transpositions(1), "abcd");
    assert!(matches!(reason, Infeasible::Counts { operation: Counted::Transposition, .. }));
    assert_eq!(
        reason.to_string(),
        "transpositions are limited to 1, but these lengths and the other limits need 0"
    );
    assert_eq!(
        why(Constraints::new().insertions(0).transpositions(0).substitutions(..=1), "wxyz"),
        Infeasible::Symbols
    );
}

#[test]
fn an_infeasible_constraint_is_relaxed_to_the_nearest_counts() {
    let metric = unit_cost_builder(Constraints::new().insertions(1..=2).transpositions(4..=6))
        .nearest_feasible(true);
    let counts =
        EditCounts::of(&metric.build().unwrap().align("abcde", "abcdeabcd").unwrap().unwrap());
    assert_eq!((counts.insertions, counts.transpositions), (4, 2));
}

#[test]
fn the_memory_limit_rejects_a_wide_table_and_accepts_a_narrow_band() {
    let (long, other) = ("ab".repeat(200_000), "ba".repeat(200_000));
    let wide = unit_cost_builder(
        Constraints::new().insertions(..=50_000).aligned_pairs(1000..).substitutions(..=9000),
    );
    let metric = wide.build().unwrap();
    let errors = [
        metric.distance(&long, &other).err(),
        metric.align(&long, &other).err(),
        metric.costs_by_counts(&long, &other).err(),
        metric.reference_distance(&long, &other).err(),
        metric.dictionary([&long]).nearest(&other).err(),
    ];
    assert!(errors.iter().all(|e| matches!(e, Some(Error::TooLarge { limit: 0x4000_0000, .. }))));

    let narrow = unit_cost_builder(Constraints::new().insertions(..=2).transpositions(..=1));
    let script = narrow.build().unwrap().align(&long[..60_000], &other[..60_000]).unwrap().unwrap();
    assert_eq!(script.cost(), 2.0);
    let message = narrow
        .memory_limit(1000)
        .build()
        .unwrap()
        .distance("abcdef", "abcdef")
        .unwrap_err()
        .to_string();
    assert!(
        message.contains("6 and 6 symbols") && message.contains("the limit is 1000"),
        "{message}"
    );
}

#[test]
fn bad_costs_are_refused() {
    let builder = || Constrained::builder(&CostTable::default());
    assert!(
        builder()
            .transposition_cost(-1.0, 1.0)
            .build()
            .unwrap_err()
            .to_string()
            .contains("base cost")
    );
    assert!(builder().transposition_cost(1.0, f64::NAN).build().is_err());
    let metric =
        builder().transposition_fn(|_, [c, _]| if c == "y" { -2.0 } else { 1.0 }).build().unwrap();
    let message = metric.distance("ab", "xyz").unwrap_err().to_string();
    assert!(
        message.contains("truth symbol 0 and observed symbol 1") && message.contains("is -2"),
        "{message}"
    );
    assert!(metric.dictionary(["ab"]).nearest("xyz").is_err());
    let rules = CostTable::builder().cost("rn", "m", 0.5).build().unwrap();
    assert_eq!(Constrained::builder(&rules).build().unwrap_err(), Error::UnsupportedTable);
}

#[test]
fn words_and_tokens_can_be_transposed() {
    let words = CostTable::builder().unit(Unit::Word).build().unwrap();
    let metric = Constrained::builder(&words).transposition_cost(0.5, 1.0).build().unwrap();
    let (truth, observed) = ("très  bon vin", "bon très vin");
    assert_eq!(
        &truth[metric.align(truth, observed).unwrap().unwrap().edits()[0].truth.clone()],
        "très  bon"
    );
    let by_size = |[a, b]: [&[u32]; 2], [c, d]: [&[u32]; 2]| {
        f64::from(a[0].abs_diff(d[0]) + b[0].abs_diff(c[0])) / 8.0
    };
    let tokens =
        Constrained::builder(&CostTable::default()).transposition_fn(by_size).build().unwrap();
    assert_eq!(tokens.distance([10, 70_000], [70_001, 11]).unwrap(), Some(0.25));
}
