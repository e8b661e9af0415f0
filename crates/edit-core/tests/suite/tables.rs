//! Cost tables against their textbook recurrence.

use std::collections::BTreeMap;

use edit_core::ndarray::Array2;
use edit_core::{Alphabet, CostTable, CostTableBuilder, Error, Metric};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::random_tables::{TableSpec, check_pair, cost_distribution, table_spec};
use crate::support::*;

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_reference_equals_brute_force(
        spec in table_spec(3, 1), x in vec(0..4_u32, 0..5), y in vec(0..4_u32, 0..5),
    ) {
        let table = spec.table();
        let found = table.reference_distance(&x, &y).unwrap_or(f64::INFINITY);
        prop_assert_eq!(found, spec.brute_force(&x, &y));
    }

    #[test]
    fn distances_cutoffs_and_scripts_equal_the_reference(spec in table_spec(4, 1), (x, y) in pair(6)) {
        check_pair(&spec, (&x, &y));
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn dictionaries_equal_the_reference(
        (spec, (entries, queries)) in proptest::sample::select(&[3, 20, 70, 200, 3000][..])
            .prop_flat_map(|symbols| (table_spec(symbols, 1), corpus(symbols + 2))),
    ) {
        let table = spec.table();
        check_dictionary(&table, (&entries, &queries), |x, y| table.reference_distance(x, y));
    }

    #[test]
    fn tables_from_arrays_equal_the_reference(
        cells in cost_distribution().prop_flat_map(|cost| vec(cost, 26)),
        (entries, queries) in corpus(6),
    ) {
        let mut alphabet = Alphabet::default();
        alphabet.intern([0, 1, 2]);
        let array = Array2::from_shape_vec((5, 5), cells[1..].to_vec()).unwrap();
        let table = CostTable::from_array(alphabet, &array, cells[0]).unwrap();
        let finite = |cost: f64| Some(cost).filter(|cost| cost.is_finite());
        prop_assert_eq!(table.cost([2], [0]), finite(array[[3, 1]]));
        prop_assert_eq!(table.cost([7], [8]), finite(array[[4, 4]]));
        prop_assert_eq!(table.cost([7], [7]), finite(cells[0]));
        check_dictionary(&table, (&entries, &queries), |x, y| table.reference_distance(x, y));
        let (x, y) = (&entries[entries.len() - 1], &queries[1]);
        check_distance(&table, (x, y), table.reference_distance(x, y));
        prop_assert_eq!(table.align(x, y).map(|s| s.cost()), table.reference_distance(x, y));
    }
}

#[test]
fn a_script_too_large_for_one_table_is_traced_from_checkpoints() {
    let x: Word = (0..2500_u32).map(|n| n * n % 7).collect();
    let y: Word = (0..2400_u32).map(|n| n * n * 3 % 11).collect();
    let edits = BTreeMap::from([((vec![1], vec![3]), 0.3), ((vec![], vec![5]), 0.7)]);
    check_pair(&TableSpec { edits, defaults: [1.1, 0.9, 1.3], transposition: None }, (&x, &y));
}

#[test]
fn negative_and_nan_costs_are_refused_with_the_edit_named() {
    let message = |builder: CostTableBuilder| builder.build().unwrap_err().to_string();
    let negative = message(CostTable::builder().cost("é", "e", -1.0));
    assert!(negative.contains(r#""é" → "e" is -1"#), "{negative}");
    let nan = message(CostTable::builder().deletion(f64::NAN));
    assert!(nan.contains("an unlisted deletion is NaN"), "{nan}");

    let mut array = Array2::ones((2, 2));
    array[[1, 0]] = f64::NAN;
    let error = CostTable::<str>::from_array(Alphabet::default(), &array, 0.0).unwrap_err();
    assert!(error.to_string().contains("[1, 0] is NaN"), "{error}");
}

#[test]
fn malformed_tables_are_refused() {
    let twice = CostTable::builder().cost("a", "b", 1.0).cost("a", "b", 2.0).build();
    assert!(matches!(twice, Err(Error::ConflictingCosts { first: 1.0, second: 2.0, .. })));
    let empty = CostTable::builder().cost("a", "b", 1.0).cost("", "", 2.0).build();
    assert!(matches!(empty, Err(Error::EmptyEdit { index: 1, .. })));
    let shape = CostTable::<str>::from_array(Alphabet::default(), &Array2::ones((2, 3)), 0.0);
    assert!(shape.unwrap_err().to_string().contains("2 by 3, but 0 symbols need 2 by 2"));
}

#[test]
fn a_forbidden_edit_leaves_no_distance() {
    let table = CostTable::builder().insertion(f64::INFINITY).build().unwrap();
    assert_eq!(table.distance("abc", "ab"), Some(1.0));
    assert_eq!(table.distance("ab", "abc"), None);
    assert_eq!(table.align("ab", "abc"), None);
    assert_eq!(table.dictionary(["ab"]).nearest("abc"), None);
}
