//! The search for a pattern in a text, against trying every substring.

use std::ops::Range;

use edit_core::{CostTable, Find, Hamming, Lcs, Levenshtein, Unit};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::classics::ALL;
use crate::random_tables::multi_symbol_table_spec;
use crate::support::*;

fn check(
    metric: &impl Find<[u32]>,
    pattern: &[u32],
    text: &[u32],
    is_allowed_len: impl Fn(usize) -> bool,
) {
    let substrings = (0..=text.len()).flat_map(|end| (0..=end).map(move |start| start..end));
    let with_costs: Vec<(Range<usize>, f64)> = (substrings
        .filter(|range| is_allowed_len(range.len())))
    .filter_map(|range| Some((range.clone(), metric.distance(pattern, &text[range])?)))
    .collect();
    let expected =
        with_costs.iter().min_by(|a, b| a.1.total_cmp(&b.1)).and_then(|(first, cost)| {
            with_costs
                .iter()
                .rfind(|(range, other)| range.start == first.start && other == cost)
                .cloned()
        });
    assert_eq!(metric.find(pattern, text).map(|found| (found.range, found.cost)), expected);
    if let Some((_, cost)) = expected {
        assert_eq!(metric.find_within(pattern, text, cost), metric.find(pattern, text));
        assert_eq!(metric.find_within(pattern, text, just_below(cost)), None);
        assert!(metric.find_within(pattern, text, cost * (1.0 - 1e-12)).is_some());
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn classics_find_the_best_substring(
        classic in select(ALL), pattern in short_word(3), text in vec(0..4_u32, 0..30),
    ) {
        let fixed_length = [Hamming, Lcs].contains(&classic);
        check(&classic, &pattern, &text, |len| !fixed_length || len == pattern.len().min(text.len()));
    }

    #[test]
    fn tables_find_the_best_substring(
        spec in multi_symbol_table_spec(3), pattern in short_word(3), text in vec(0..4_u32, 0..20),
    ) {
        check(&spec.table(), &pattern, &text, |_| true);
    }

    #[test]
    fn long_patterns_give_the_same_match_as_a_unit_cost_table(
        (pattern, copy) in similar_pair(boundary_length_word(4), 4, 12), around in (short_word(4), boundary_length_word(4)),
    ) {
        let text = [&around.0[..], &copy, &around.1].concat();
        prop_assert_eq!(Levenshtein.find(&pattern, &text), CostTable::default().find(&pattern, &text));
        let swaps = CostTable::builder().osa_transposition(1.0).build().unwrap();
        prop_assert_eq!(edit_core::Osa.find(&pattern, &text), swaps.find(&pattern, &text));
    }
}

#[test]
fn offsets_are_bytes_of_the_text() {
    let text = "Größe: 日本語の文章, naïve  café au lait";
    let found =
        |metric: &dyn Find, pattern| &text[Find::find(&metric, pattern, text).unwrap().range];
    assert_eq!(found(&Levenshtein, "本話の"), "本語の");
    assert_eq!(found(&Levenshtein, "cafe"), "café");
    assert_eq!(found(&Levenshtein.by(Unit::Word), "naïve cafe au"), "naïve  café au");
    assert_eq!(found(&Levenshtein, ""), "");
}
