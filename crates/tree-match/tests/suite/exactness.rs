//! Property tests: every search method finds the same matches as the naive search, and the costs of
//! those matches agree with the scoring's own distances.

use std::collections::HashMap;

use dvhmm::transducer_em::Conditional;
use dvhmm::{Corpus, Objective, State, Topology};
use edit_core::engine::simd::for_each_level;
use edit_core::{Classic, Metric};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use tree_match::{
    CostTable, Dvhmm, Finder, FinderBuilder, Levenshtein, Occurrence, Osa, Overlap, Scoring,
};

fn seeded(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(2006);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

/// Generates word lists that often contain duplicates, phrases, and words that are prefixes of
/// others.
fn words() -> impl Strategy<Value = Vec<String>> {
    vec(prop_oneof!["[ab]{1,3}", "[aabcé語]{1,7}", "[abA]{1,3} [ab]{1,2}"], 1..7)
}

fn text() -> impl Strategy<Value = String> {
    let repeated = ("[abé]{1,3}", 1..30_usize).prop_map(|(unit, times)| unit.repeat(times));
    prop_oneof!["[aabbcé語 ]{0,70}", "([aabbAÉ ]|-\n|\r\n|e\u{301}|\u{323}|İ|語){0,60}", repeated]
}

fn options(max_bound: f64) -> impl Strategy<Value = FinderBuilder> {
    (0..=10_u8, any::<[bool; 5]>(), 1..40_usize, 0..9_usize).prop_map(
        move |(tenths, flags, block, growth)| {
            let options = Finder::builder()
                .max_cost(max_bound * f64::from(tenths) / 10.0)
                .block_bytes(block)
                .max_growth(growth);
            let options = options.overlap(if flags[0] { Overlap::All } else { Overlap::Best });
            options
                .whole_words(flags[1])
                .ignore_case(flags[2])
                .join_lines(flags[3])
                .normalize(flags[4])
        },
    )
}

fn table() -> impl Strategy<Value = CostTable> {
    let cost = || prop_oneof![(0..8_u8).prop_map(|n| f64::from(n) * 0.3), Just(f64::INFINITY)];
    let edits = proptest::collection::btree_map(("[abéA]{0,3}", "[abéA]{0,3}"), cost(), 0..8);
    (edits, cost(), cost()).prop_map(|(edits, gap, swap)| {
        let edits = edits.into_iter().map(|((from, to), cost)| (from, to, cost));
        let edits =
            edits.filter(|(from, to, cost)| from != to || (!from.is_empty() && cost.is_finite()));
        CostTable::builder().costs(edits).deletion(gap).osa_transposition(swap).build().unwrap()
    })
}

fn model() -> impl Strategy<Value = Dvhmm> {
    let copied = ("[abc]{1,8}", 1.0..20.0).prop_map(|(text, weight)| (text.clone(), text, weight));
    let pairs = vec(prop_oneof![("[abc]{0,7}", "[abc]{0,7}", 0.5..4.0), copied], 3..8);
    (pairs, 0..4_usize, any::<bool>()).prop_map(|(pairs, topology, joint)| {
        let long = [(1, 1), (1, 0), (0, 1), (0, 2), (3, 1), (2, 0), (1, 3), (3, 3)]
            .map(|(i, j)| State::new(i, j));
        let all = [
            Topology::default(),
            Topology::dvhmm4(),
            Topology::dvhmm6(),
            Topology::new(long).unwrap(),
        ];
        let objective = if joint { Objective::Joint } else { Objective::Conditional };
        let mut trainer =
            Dvhmm::trainer().topology(all[topology].clone()).objective(objective).max_passes(3);
        trainer.train(&Corpus::from_pairs(pairs).unwrap()).unwrap().0
    })
}

#[track_caller]
fn assert_equals_naive_search(
    options: FinderBuilder,
    words: &[String],
    scoring: &dyn Scoring,
    text: &str,
) {
    let finder = options.build(words, scoring).unwrap();
    let expected = finder.reference_find(text);
    assert_eq!(finder.find(text), expected);
    assert_eq!(finder.find_without_pruning(text), expected);
    assert_eq!(finder.find_in(&finder.index(text).unwrap()).unwrap(), expected);
    let mut stream = finder.stream();
    let mut pieces: Vec<_> = text.chars().flat_map(|c| stream.push(&c.to_string())).collect();
    pieces.extend(stream.finish());
    assert_eq!(pieces, expected);
    assert!(expected.iter().all(|hit| text[hit.range.clone()] == hit.text && !hit.text.is_empty()));
}

fn assert_costs_agree_with_metric(metric: impl Metric + Scoring, words: &[String], text: &str) {
    let options = Finder::builder().max_cost(f64::INFINITY).overlap(Overlap::All).join_lines(false);
    let finder = options.build(words, &metric).unwrap();
    let found = finder.find(text);
    let boundaries: Vec<usize> =
        text.char_indices().map(|(at, _)| at).chain([text.len()]).collect();
    let ranges = boundaries.iter().flat_map(|&start| {
        boundaries.iter().filter(move |&&end| end > start).map(move |&end| start..end)
    });
    let mut found = found.iter();
    for (range, word) in
        ranges.flat_map(|range| words.iter().map(move |word| (range.clone(), word)))
    {
        if let Some(distance) = metric.distance(word, &text[range.clone()]) {
            let hit = found.next().unwrap();
            let expected = distance - metric.distance(word, word).unwrap();
            assert!(hit.range == range && (hit.cost - expected).abs() < 1e-9, "{hit:?} {expected}");
            assert!((finder.align(hit).unwrap().cost() - distance).abs() < 1e-9);
        }
    }
    assert_eq!(found.next(), None);
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn classic_distances_equal_the_naive_search(options in options(10.0), words in words(), text in text(), which in 0..6_usize) {
        let metric = [Levenshtein, Osa, Levenshtein, Osa, Classic::Indel, Classic::Hamming][which];
        assert_equals_naive_search(options, &words, &metric, &text);
    }

    #[test]
    fn cost_tables_equal_the_naive_search(options in options(3.0), words in words(), text in text(), table in table()) {
        assert_equals_naive_search(options, &words, &table, &text);
    }

    #[test]
    fn models_equal_the_naive_search(options in options(12.0), words in words(), text in text(), model in model()) {
        assert_equals_naive_search(options, &words, &model, &text);
        assert_equals_naive_search(options, &words, &model.takasu(), &text);
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn many_and_long_words_at_every_simd_level(words in vec("[abc]{1,9}|[ab]{60,66}", 60..90), edits in 0..4_u8, swaps: bool) {
        let text = words[..3].concat().replace("ab", "ba");
        let options = Finder::builder().max_cost(edits.into()).max_growth(3).overlap(Overlap::All);
        let build = || options.build(&words, if swaps { &Osa } else { &Levenshtein }).unwrap();
        let naive = build();
        let expected = naive.reference_find(&text);
        for_each_level(|| assert_eq!(build().find(&text), expected));
    }

    #[test]
    fn costs_agree_with_the_scorings_distance(words in words(), text in "[abcé]{0,8}", table in table(), model in model()) {
        assert_costs_agree_with_metric(Osa, &words, &text);
        assert_costs_agree_with_metric(table, &words, &text);
        assert_costs_agree_with_metric(model.channel().best_path(), &words, &text);
        assert_costs_agree_with_metric(model.takasu(), &words, &text);
    }

    #[test]
    fn ignoring_case_loses_no_match_and_raises_no_cost(words in vec("[abAÉ]{1,4}", 1..4), text in "[abAÉé ]{0,20}", table in table(), model in model()) {
        for scoring in [&Osa as &dyn Scoring, &table, &model] {
            let options = Finder::builder().max_cost(3.0).overlap(Overlap::All);
            let [cased, uncased] = [false, true].map(|ignore_case| options.ignore_case(ignore_case).build(&words, scoring).unwrap());
            let costs: HashMap<_, _> = uncased.find(&text).into_iter().map(|hit| ((hit.index, hit.range), hit.cost)).collect();
            assert!(cased.find(&text).into_iter().all(|hit| costs[&(hit.index, hit.range)] <= hit.cost));
        }
    }

    #[test]
    fn tighter_bound_gives_a_subset_of_the_matches(words in words(), text in text(), model in model()) {
        let transducer = Conditional::train([("abc", "abb"), ("ab", "ab")]).unwrap();
        for scoring in [&Levenshtein as &dyn Scoring, &model, &transducer] {
            let finders: Vec<Finder> = (0..9_u8).map(|bound| Finder::builder().max_cost(bound.into()).overlap(Overlap::All).build(&words, scoring).unwrap()).collect();
            let loosest = finders[8].find(&text);
            for (bound, finder) in (0_u8..).zip(&finders) {
                let within: Vec<Occurrence> = loosest.iter().filter(|hit| hit.cost <= bound.into()).cloned().collect();
                assert_eq!(finder.find(&text), within);
            }
        }
    }
}

#[test]
fn the_trees_score_a_shared_prefix_and_a_repeated_substring_once() {
    let finder = Finder::builder().max_growth(0).build(["ab", "ac"], &Levenshtein).unwrap();
    // Each word has 3 prefixes, and the text has 3 + 3 + 2 substrings of up to 2 symbols at its 3 starts.
    // The word trie has 4 nodes, and the suffix trie has "", "a" and "aa".
    assert_eq!(finder.compression_by_trees("aaa"), (2 * 3 * 8) as f64 / (4 * 3) as f64);
}
