//! Jaro, Jaro–Winkler and the token ratios, against their definitions and against published values.

use edit_core::{Jaro, JaroWinkler, Metric, Scaled, TokenSet, TokenSort, Unit};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::support::*;

fn alphabet_sizes() -> impl Strategy<Value = u32> {
    select(&[2, 4, 26, 300][..])
}

/// Generates a few words from a small vocabulary, so that two phrases often share some.
fn phrase() -> impl Strategy<Value = String> {
    let pieces = ["a", "b", "ab", "é", "Я", "longer-than-a-lane", " ", " ", " ", "\t", "\u{1f}"];
    vec(select(pieces.to_vec()), 0..12).prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn jaro_pairs_follow_the_definition((x, y) in alphabet_sizes().prop_flat_map(pair)) {
        let (x, y) = (&x[..], &y[..]);
        check_distance(&Jaro, (x, y), Some(1.0 - Jaro.reference_similarity(x, y)));
        let expected = JaroWinkler.reference_similarity(x, y);
        check_distance(&JaroWinkler, (x, y), Some(1.0 - expected));
        let [x, y] = [x, y].map(|word| String::from_iter(word.iter().filter_map(|&s| char::from_u32(s))));
        prop_assert_eq!(JaroWinkler.similarity(x, y), expected);
    }

    #[test]
    fn token_pairs_follow_the_definition(x in phrase(), y in phrase()) {
        let (x, y) = (&x[..], &y[..]);
        check_distance(&TokenSort, (x, y), Some(TokenSort.reference_distance(x, y)));
        check_distance(&TokenSet, (x, y), Some(TokenSet.reference_distance(x, y)));
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn jaro_dictionaries_equal_a_scan((entries, queries) in alphabet_sizes().prop_flat_map(corpus)) {
        let lists = (&entries[..], &queries[..]);
        check_dictionary(&Jaro, lists, |x, y| Some(1.0 - Jaro.reference_similarity(x, y)));
        check_dictionary(&JaroWinkler, lists, |x, y| Some(1.0 - JaroWinkler.reference_similarity(x, y)));
    }

    #[test]
    fn token_dictionaries_equal_a_scan(entries in vec(phrase(), 0..300), queries in vec(phrase(), 3)) {
        let lists = (&entries[..], &queries[..]);
        // A boxed metric must keep its preprocessing.
        let boxed: Box<dyn Metric> = Box::new(TokenSort);
        check_dictionary(&boxed, lists, |x, y| Some(TokenSort.reference_distance(x, y)));
        check_dictionary(&TokenSet, lists, |x, y| Some(TokenSet.reference_distance(x, y)));
    }
}

#[test]
fn the_usual_examples_have_their_known_values() {
    for (x, y, jaro, winkler) in [
        ("MARTHA", "MARHTA", 0.944, 0.961),
        ("DWAYNE", "DUANE", 0.822, 0.840),
        ("DIXON", "DICKSONX", 0.767, 0.813),
        // At or below 0.7 a common prefix earns nothing.
        ("abcxxx", "abcyyy", 0.667, 0.667),
    ] {
        assert!((Jaro.similarity(x, y) - jaro).abs() < 5e-4, "{x} {y}");
        assert!((JaroWinkler.similarity(x, y) - winkler).abs() < 5e-4, "{x} {y}");
    }
}

#[test]
fn empty_strings_score_as_in_rapidfuzz() {
    assert_eq!([Jaro.similarity("", ""), JaroWinkler.similarity("", "a")], [1.0, 0.0]);
    assert_eq!([TokenSort.similarity(" ", ""), TokenSort.similarity("a", "")], [1.0, 0.0]);
    assert_eq!([TokenSet.similarity(" ", ""), TokenSet.similarity("a", "")], [0.0, 0.0]);
    assert_eq!(Jaro.matrix([""], ["", "a"]).row(0).to_vec(), [0.0, 1.0]);
}

#[test]
fn a_cutoff_on_similarity_keeps_a_pair_at_the_limit() {
    let (x, y) = ("Smith John", "John Smyth");
    assert_eq!(TokenSort.dictionary([x]).within(y, Scaled::cutoff(0.9)).len(), 1);
    let limit = Scaled::cutoff(JaroWinkler.similarity(x, y));
    assert_eq!(JaroWinkler.dictionary([x]).within(y, limit).len(), 1);
}

#[test]
fn jaro_takes_other_units_and_no_similarity_has_a_script() {
    assert_eq!(
        Jaro.by(Unit::Word).distance("to be or not", "to be not or"),
        Jaro.distance("abcd", "abdc")
    );
    assert_eq!(
        [Jaro.align("a", "a"), TokenSort.align("a", "a"), TokenSet.align("a", "a")],
        [None, None, None]
    );
}
