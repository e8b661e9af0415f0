//! The pruned trie search must give the results of scoring every entry.

use dvhmm::edit_core::engine::simd::for_each_level;
use dvhmm::edit_core::engine::widen_cutoff;
use dvhmm::edit_core::{Keep, Match};
use dvhmm::{Dvhmm, Metric, Scorer};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::support::*;

fn ranked(costs: impl Iterator<Item = Option<f64>>) -> Vec<(usize, f64)> {
    let mut all: Vec<_> = costs.enumerate().filter_map(|(at, cost)| Some((at, cost?))).collect();
    all.retain(|hit| hit.1.is_finite());
    all.sort_by(|a, b| a.1.total_cmp(&b.1));
    all
}

fn plain(found: Vec<Match>) -> Vec<(usize, f64)> {
    found.iter().map(|hit| (hit.index, hit.cost)).collect()
}

/// Checks a top-k search, and a search with the cutoff of its last result, at every SIMD level.
fn assert_search_equals_scan(scorer: &Scorer, words: &[String], query: &str, count: usize) {
    let all = ranked(words.iter().map(|word| scorer.distance(word, query)));
    let best = &all[..count.min(all.len())];
    let cutoff = best.last().map_or(1.0, |hit| hit.1);
    let within = &all[..all.partition_point(|hit| hit.1 <= widen_cutoff(cutoff))];
    for_each_level(|| {
        let dictionary = scorer.dictionary(words);
        assert_eq!(plain(dictionary.best(query, count)), best);
        assert_eq!(plain(dictionary.within(query, cutoff)), within);
    });
}

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn a_query_far_longer_than_the_entries_gives_the_results_of_a_scan(
        model in model(), words in vec(text(9), 10..50), query in "[aabbcé]{25,400}", count in 1..3_usize,
    ) {
        let channels = [model.channel(), model.channel().best_path(), model.channel().in_text()];
        for scorer in channels.into_iter().chain([model.takasu()]).chain(model.joint()) {
            assert_search_equals_scan(&scorer, &words, &query, count);
        }
    }
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn the_best_entries_equal_those_of_a_scan(
        model in model(), words in vec(text(10), 0..60), query in text(19), count in 1..4_usize,
    ) {
        for scorer in [model.channel(), model.takasu()].into_iter().chain(model.joint()) {
            assert_search_equals_scan(&scorer, &words, &query, count);
        }
    }

    #[test]
    fn a_cutoff_keeps_the_costs_within_it_unchanged(
        model in model(), truth in prop_oneof![9 => text(20), 1 => text(200)], other in text(20),
    ) {
        let channels = [model.channel(), model.channel().best_path(), model.channel().in_text()];
        for scorer in channels.into_iter().chain([model.takasu()]).chain(model.joint()) {
            for observed in [&truth, &other] {
                let cost = scorer.distance(&truth, observed);
                let cutoff = cost.unwrap_or(50.0);
                prop_assert_eq!(scorer.distance_within(&truth, observed, cutoff), cost);
                prop_assert_eq!(scorer.distance_within(&truth, observed, cutoff * 0.99 - 0.01), None);
            }
        }
    }

    #[test]
    fn frequencies_are_a_prior(
        model in model(), words in vec((text(6), 0..50_u8), 1..40),
        query in prop_oneof![3 => text(6), 1 => text(150)],
    ) {
        let total: f64 = words.iter().map(|word| f64::from(word.1)).sum();
        prop_assume!(total > 0.0);
        let entries = words.iter().map(|(word, count)| (word, f64::from(*count)));
        let costs = entries.clone().map(|(w, n)| Some(model.distance(w, &query)? + (total / n).ln()));
        let expected: Vec<_> = ranked(costs).into_iter().take(2).collect();
        let dictionary = model.dictionary_with_frequencies(entries).unwrap();
        prop_assert_eq!(plain(dictionary.best(&query, 2)), expected);
    }
}

#[test]
fn long_entries_and_costly_queries_are_found() {
    let model = Dvhmm::train(planted_pairs(200)).unwrap();
    let words = [prose(230), prose(190), prose(120), "torn".into(), String::new()];
    for query in [prose(230).replace("rn", "m"), "z".repeat(90), prose(1001), String::new()] {
        let all = ranked(words.iter().map(|word| model.distance(word, &query)));
        assert_eq!(plain(model.dictionary(&words).search(&query, Keep::all())), all);
        assert_eq!(plain(model.dictionary(&words).best(&query, 1)), all[..1]);
    }
}

#[test]
fn a_trie_wider_than_a_batch_is_searched_completely() {
    let (words, misread): (Vec<String>, Vec<String>) = planted_pairs(1500).into_iter().unzip();
    let model = Dvhmm::train(planted_pairs(200)).unwrap();
    let dictionary = model.dictionary(&words);
    for query in misread.iter().take(30).map(|query| query.replace('a', "z")) {
        let all = ranked(words.iter().map(|word| model.distance(word, &query)));
        assert_eq!(plain(dictionary.best(&query, 40)), all[..40]);
    }
}

/// The costs run from tens to thousands, across the range in which unscaled weights underflow.
#[test]
fn distant_queries_of_every_length_give_the_results_of_a_scan() {
    let model = Dvhmm::train(planted_pairs(200)).unwrap();
    let short: Vec<String> = planted_pairs(60).into_iter().map(|pair| pair.0).collect();
    let long: Vec<String> = (0..10).map(|skip| prose(150)[3 * skip..].to_owned()).collect();
    for len in [30, 45, 60, 90, 200, 1000] {
        for query in [prose(len), prose(len).replace(['a', 'o'], "z")] {
            assert_search_equals_scan(&model.channel(), &short, &query, 2);
            assert_search_equals_scan(&model.channel().best_path(), &short, &query, 1);
            assert_search_equals_scan(&model.channel(), &long, &query, 1);
        }
    }
}

#[test]
fn a_bad_frequency_is_refused() {
    for frequency in [-1.0, f64::NAN, f64::INFINITY, 0.0] {
        assert!(planted().dictionary_with_frequencies([("a", frequency)]).is_err());
    }
}
