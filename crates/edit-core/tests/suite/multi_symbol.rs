//! Tables with edits of several symbols, transpositions, closure and normalisation.

use edit_core::{CostTable, Damerau, EditKind, Error, Metric, Osa, Unit};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::random_tables::{TableSpec, check_pair, multi_symbol_table_spec};
use crate::support::*;

fn approx_eq(found: Option<f64>, expected: Option<f64>) -> bool {
    found.zip(expected).map_or(found == expected, |(a, b)| (a - b).abs() <= 1e-12 * a.max(b))
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_reference_equals_brute_force(
        spec in multi_symbol_table_spec(3), x in vec(0..3_u32, 0..6), y in vec(0..4_u32, 0..5),
    ) {
        let expected = Some(spec.brute_force(&x, &y)).filter(|cost| cost.is_finite());
        prop_assert!(approx_eq(spec.table().reference_distance(&x, &y), expected));
    }

    #[test]
    fn the_normalised_distance_equals_the_reference(
        spec in multi_symbol_table_spec(3), (x, y) in similar_pair(vec(0..4_u32, 0..25), 4, 6),
    ) {
        let metric = spec.table().normalized();
        let (found, expected) = (metric.distance(&x, &y), metric.reference_distance(&x, &y));
        prop_assert!(approx_eq(found, expected), "{found:?} is not {expected:?}");
        check_distance(&metric, (&x, &y), found);
        let edit_cost = |kind, from: &[u32], to: &[u32]| spec.edit_cost(kind, from, to);
        prop_assert_eq!(metric.align(&x, &y).map(|script| replay(&script, (&x, &y), edit_cost)), found);
    }
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn distances_cutoffs_and_scripts_equal_the_reference(spec in multi_symbol_table_spec(3), (x, y) in pair(4)) {
        check_pair(&spec, (&x, &y));
    }

    #[test]
    fn unit_tables_with_transpositions_equal_the_classics((x, y) in pair(4)) {
        let adjacent = CostTable::builder().osa_transposition(1.0).build().unwrap();
        prop_assert_eq!(adjacent.distance(&x, &y), Osa.distance(&x, &y));
        let full = CostTable::builder().damerau_transposition(1.0).build().unwrap();
        prop_assert_eq!(full.distance(&x, &y), Damerau.distance(&x, &y));
    }

    #[test]
    fn dictionaries_equal_single_pairs(spec in multi_symbol_table_spec(3), (entries, queries) in corpus(4)) {
        let table = spec.table();
        check_dictionary(&table, (&entries, &queries), |x, y| table.distance(x, y));
    }

    #[test]
    fn dictionaries_over_a_large_alphabet_equal_single_pairs(
        spec in multi_symbol_table_spec(3), (entries, queries) in corpus(3000), filler in corpus(3),
    ) {
        let entries = [entries, filler.0].concat();
        let (table, query) = (spec.table(), [&filler.1[0][..], &queries[0]].concat());
        check_dictionary(&table, (&entries, &[query]), |x, y| table.distance(x, y));
    }

    #[test]
    fn normalised_dictionaries_equal_single_pairs(
        spec in multi_symbol_table_spec(3), entries in vec(short_word(4), 0..60), query in short_word(4),
    ) {
        let metric = spec.table().normalized();
        check_dictionary(&metric, (&entries, &[query]), |x, y| metric.distance(x, y));
    }

    /// The oracle runs the Bellman–Ford algorithm on the listed sides and on some unlisted symbols.
    #[test]
    fn a_closed_table_has_the_cost_of_each_cheapest_chain(spec in multi_symbol_table_spec(3)) {
        let spec = TableSpec { transposition: None, ..spec };
        let table = spec.builder().closed(true).build().unwrap();
        let mut sides: Vec<Word> = (0..6).map(|symbol| vec![symbol]).collect();
        sides.extend(spec.edits.keys().flat_map(|(from, to)| [from.clone(), to.clone()]));
        sides.push(vec![]);
        let edit_cost = |from: &Word, to: &Word| spec.edit_cost(EditKind::Replace, from, to);
        for from in &sides {
            let mut best: Vec<f64> = sides.iter().map(|to| edit_cost(from, to)).collect();
            for (via, side) in sides.iter().enumerate().cycle().take(sides.len().pow(2)) {
                for (at, to) in sides.iter().enumerate().filter(|_| !side.is_empty()) {
                    best[at] = best[at].min(best[via] + edit_cost(side, to));
                }
            }
            for (to, best) in sides.iter().zip(best).filter(|(to, _)| *to != from) {
                let expected = Some(best).filter(|cost| cost.is_finite());
                prop_assert!(approx_eq(table.cost(from, to), expected), "{from:?} → {to:?}");
            }
        }
    }
}

#[test]
fn a_multi_symbol_rule_is_one_edit() {
    let table = CostTable::builder().cost("rn", "m", 0.25).cost("ﬁ", "fi", 0.0).build().unwrap();
    let (truth, observed) = ("ﬁne corn", "fine com");
    let script = table.align(truth, observed).unwrap();
    let errors = script.errors().map(|e| (&truth[e.truth.clone()], &observed[e.observed.clone()]));
    assert_eq!(errors.collect::<Vec<_>>(), [("ﬁ", "fi"), ("rn", "m")]);
    assert_eq!((script.cost(), table.distance("com", "corn")), (0.25, Some(2.0)));

    let words = CostTable::builder().unit(Unit::Word).cost("can not", "cannot", 0.5).build();
    assert_eq!(words.unwrap().distance("I can not go", "I cannot go"), Some(0.5));
}

#[test]
fn a_position_is_edited_once_unless_the_table_is_closed() {
    let builder =
        CostTable::builder().cost("rn", "m", 0.25).cost("m", "n", 0.25).cost("n", "", 0.25);
    let (open, closed) = (builder.build().unwrap(), builder.closed(true).build().unwrap());
    assert_eq!((open.distance("am", "a"), closed.distance("am", "a")), (Some(1.0), Some(0.5)));
    assert_eq!((open.distance("rn", "n"), closed.distance("rn", "n")), (Some(1.0), Some(0.5)));
}

#[test]
fn thousands_of_symbols_can_be_closed_and_too_many_are_refused() {
    let chain = |len: u32| CostTable::builder().costs((0..len).map(|n| ([n], [n + 1], 0.25)));
    let table = chain(1500).cost([1, 2], [3], 0.5).deletion(2.0).closed(true).build().unwrap();
    assert_eq!(table.distance([7, 1400], [10, 1409]), Some(1.75));
    assert!(matches!(chain(9000).closed(true).build(), Err(Error::TooLargeToClose { .. })));
}

#[test]
fn a_transposition_too_cheap_for_damerau_is_refused() {
    let builder = || CostTable::builder().cost("x", "", 2.0);
    let message = builder().damerau_transposition(1.4).build().unwrap_err().to_string();
    assert!(message.contains("costs 1.4") && message.contains("(3)"), "{message}");
    let table = builder().damerau_transposition(1.5).build().unwrap();
    assert_eq!(table.distance("ca", "abc"), Some(2.5));
    assert_eq!(builder().osa_transposition(0.1).build().unwrap().distance("ab", "ba"), Some(0.1));
    assert!(matches!(builder().osa_transposition(-1.0).build(), Err(Error::InvalidCost { .. })));
}
