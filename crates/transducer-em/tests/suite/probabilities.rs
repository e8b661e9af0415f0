//! The probability of a pair: every implementation must agree with the others.

use proptest::collection::vec;
use proptest::prelude::*;
use transducer_em::edit_core::engine::simd::for_each_level;
use transducer_em::kind::Kind;
use transducer_em::{Conditional, Joint, Metric, Transducer, Unit};

use crate::support::*;

/// Enumerates every alignment of `x` and `y`, and returns the probability of each.
fn path_probabilities<K: Kind>(model: &Transducer<K>, x: &str, y: &str) -> Vec<f64> {
    if x.is_empty() && y.is_empty() {
        return vec![model.stop()];
    }
    let first = |text: &str| text.chars().next().map(char::len_utf8);
    let steps = [(first(x), first(y)), (first(x), Some(0)), (Some(0), first(y))];
    let steps = steps.into_iter().filter_map(|(i, j)| i.zip(j));
    let continued = |(i, j): (usize, usize)| {
        let step = model.operation(&x[..i], &y[..j]);
        path_probabilities(model, &x[i..], &y[j..]).into_iter().map(move |suffix| step * suffix)
    };
    steps.flat_map(continued).collect()
}

fn check_against_log_space<K: Kind>(model: &Transducer<K>, x: &str, y: &str) {
    let forward = model.forward(x, y).last().unwrap() + model.stop().ln();
    assert_close(model.backward(x, y)[[0, 0]] + model.stop().ln(), forward, 1e-11);
    assert_close(model.distance(x, y).unwrap_or(f64::INFINITY), -forward, 1e-11);
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn forward_is_the_sum_over_paths_and_viterbi_the_maximum(model in joint(), x in text(4), y in text(4)) {
        let path_probabilities = path_probabilities(&model, &x, &y);
        let (sum, best) = (path_probabilities.iter().sum::<f64>(), path_probabilities.iter().copied().fold(0.0, f64::max));
        prop_assume!(sum > 1e-290 || model.distance(&x, &y).is_none());
        assert_close(model.distance(&x, &y).unwrap_or(f64::INFINITY), -sum.ln(), 1e-12);
        assert_close(model.probability(&x, &y), sum, 1e-12);
        assert_close(model.best_path_distance(&x, &y).unwrap_or(f64::INFINITY), -best.ln(), 1e-12);
    }

    #[test]
    fn a_cutoff_keeps_the_costs_within_it_unchanged(
        model in prop_oneof![conditional(), Just(low_noise_model())],
        joint in joint(),
        x in prop_oneof![9 => text(30), 1 => text(400)],
        y in text(30),
        are_alike: bool,
    ) {
        let y = if are_alike { x.clone() + &y[..y.len().min(y.find('a').unwrap_or(0))] } else { y };
        for model in [&model as &dyn Metric, &joint] {
            let cost = (&model).distance(&x, &y);
            let cutoff = cost.unwrap_or(50.0);
            prop_assert_eq!((&model).distance_within(&x, &y, cutoff), cost);
            prop_assert_eq!((&model).distance_within(&x, &y, cutoff * 0.99 - 0.01), None);
        }
    }

    #[test]
    fn forward_equals_backward_and_the_fast_path(model in conditional(), x in text(40), y in text(40)) {
        check_against_log_space(&model, &x, &y);
        let swapped = model.swapped().distance(&y, &x).unwrap_or(f64::INFINITY);
        assert_close(swapped, model.distance(&x, &y).unwrap_or(f64::INFINITY), 1e-11);
    }

    #[test]
    fn the_alignment_replays_to_the_viterbi_distance(model in conditional(), x in text(30), y in text(30)) {
        let expected = model.best_path_distance(&x, &y);
        prop_assert_eq!(model.cost_table().distance(&x, &y), expected);
        let replayed = model.align(&x, &y).map(|script| {
            let (mut truth, mut observed, mut cost) = (String::new(), String::new(), 0.0);
            for edit in script.edits() {
                let (from, to) = (&x[edit.truth.clone()], &y[edit.observed.clone()]);
                (truth, observed, cost) = (truth + from, observed + to, cost - model.operation(from, to).ln());
            }
            assert_eq!((&truth, &observed, Some(script.cost())), (&x, &y, expected));
            cost - model.stop().ln()
        });
        prop_assert_eq!(replayed, expected);
    }

    #[test]
    fn a_joint_is_its_marginal_times_its_conditional(model in joint(), x in text(8), y in text(8)) {
        let parts = model.truth_marginal().cost(&x).zip(model.to_conditional().distance(&x, &y));
        let product = parts.map_or(f64::INFINITY, |(marginal, conditional)| marginal + conditional);
        assert_close(product, model.distance(&x, &y).unwrap_or(f64::INFINITY), 1e-10);
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn dictionary_costs_are_bit_identical_to_pair_costs(
        model in prop_oneof![conditional(), Just(low_noise_model())],
        entries in vec(prop_oneof![8 => text(12), 1 => text(300)], 1..40),
        query in text(70),
    ) {
        let queries = [&query, entries.iter().max_by_key(|entry| entry.len()).unwrap(), &String::new()];
        for query in queries {
            let costs: Vec<_> = entries.iter().map(|entry| model.distance(entry, query)).collect();
            let mut ranking: Vec<_> = (0..).zip(&costs).filter_map(|(at, c)| Some((at, (*c)?))).collect();
            ranking.sort_by(|a, b| a.1.total_cmp(&b.1));
            for_each_level(|| {
                let dictionary = model.dictionary(&entries);
                let column = dictionary.matrix([query]).mapv(|c| Some(c).filter(|c| c.is_finite()));
                assert_eq!(column.column(0).to_vec(), costs);
                for count in [1, 4, 100] {
                    let found = dictionary.best(query, count);
                    let found: Vec<_> = found.iter().map(|hit| (hit.index, hit.cost)).collect();
                    assert_eq!(found, ranking[..count.min(ranking.len())]);
                }
            });
        }
    }
}

/// Similar entries make the search's bound tight, so most batches are abandoned part-way.
#[test]
fn lookahead_pruning_loses_no_entry() {
    let variant = |n: usize| {
        let mut text = aperiodic_text(40 + n % 37, n % 5);
        text.remove(n * 7 % text.len());
        text.insert(n * 13 % text.len(), ['a', 'b', 'c'][n % 3]);
        text
    };
    let entries: Vec<String> = (0..400).map(variant).collect();
    let high_noise = Conditional::train(entries.iter().zip(&entries[5..])).unwrap();
    for (model, query) in
        [low_noise_model(), high_noise].iter().cycle().zip((400..412).map(variant))
    {
        let costs = entries.iter().map(|entry| model.distance(entry, &query).unwrap());
        let mut ranking: Vec<(usize, f64)> = costs.enumerate().collect();
        ranking.sort_by(|a, b| a.1.total_cmp(&b.1));
        for_each_level(|| {
            let dictionary = model.dictionary(&entries);
            for count in [1, 3, 20] {
                let found = dictionary.best(&query, count);
                let found: Vec<_> = found.iter().map(|hit| (hit.index, hit.cost)).collect();
                assert_eq!(found, ranking[..count]);
            }
        });
    }
}

/// `?` stands for all unseen symbols. Strings longer than 8 have a total probability below 1e-9.
#[test]
fn conditional_probabilities_add_up_to_one() {
    let model =
        Conditional::train([("abab", "abab", 30.0), ("ab", "b", 1.0), ("a", "ab", 1.0)]).unwrap();
    let observed = all_strings("ab?", 8);
    for truth in ["", "a", "ba", "abb"] {
        assert_close(observed.iter().map(|y| model.probability(truth, y)).sum(), 1.0, 1e-8);
    }
}

#[test]
fn marginals_are_sums_over_the_other_side() {
    let operations =
        [("a", "x", 0.3), ("a", "", 0.02), ("b", "y", 0.2), ("b", "x", 0.06), ("", "y", 0.02)];
    let model = Joint::from_operations(Unit::Char, 0.4, operations).unwrap();
    let over_observed: f64 = all_strings("xy", 9).iter().map(|y| model.probability("ab", y)).sum();
    assert_close(model.truth_marginal().cost("ab").unwrap(), -over_observed.ln(), 1e-9);
    let over_truths: f64 = all_strings("ab", 9).iter().map(|x| model.probability(x, "yx")).sum();
    assert_close(model.observed_marginal().cost("yx").unwrap(), -over_truths.ln(), 1e-9);
    assert_close(model.truth_marginal().symbol("b"), 0.26 / 0.98, 1e-12);
    assert_eq!(model.truth_marginal().cost("x"), None);
}

#[test]
fn long_pairs_agree_with_the_log_space_reference() {
    let model = low_noise_model();
    let text = aperiodic_text(700, 0);
    let gap = aperiodic_text(1000, 5000);
    let gapped = format!("{}{gap}{}", &text[..100], &text[100..]);
    for len in (60..400).step_by(17) {
        check_against_log_space(&model, &text[..len], &text[..len]);
    }
    check_against_log_space(&model, &text, &gapped);
    check_against_log_space(&model, &gapped, &text);
    check_against_log_space(&model, &gapped, &gapped);
    check_against_log_space(&model, "", &gapped);
    assert!(model.distance(&text, &gapped).unwrap() > 5000.0);
}

#[test]
fn unseen_symbols_are_possible_and_match_themselves() {
    let same_letters = low_noise_model();
    let other_letters = Conditional::train([("mama", "мама", 50.0), ("tam", "там", 50.0)]).unwrap();
    for model in [same_letters, other_letters] {
        let words = ["aç", "aü", "aa", "a", "am"];
        assert_eq!(model.dictionary(words).nearest("aü").unwrap().index, 1);
        let kept = model.operation("ü", "ü");
        assert!(model.alphabet().iter().chain(["", "ç"]).all(|to| model.operation("ü", to) < kept));
        assert!(model.distance("日本", "ßß語").is_some());
    }
}

#[test]
fn invalid_probabilities_are_rejected() {
    let error_message = |stop, operations: &[(&str, &str, f64)]| {
        Conditional::from_operations(Unit::Char, stop, operations.to_vec()).unwrap_err().to_string()
    };
    assert!(error_message(1.0, &[("a", "b", -0.5)]).contains(r#""a" → "b" is -0.5"#));
    assert!(error_message(1.0, &[("a", "", f64::NAN)]).contains(r#""a" → no symbol is NaN"#));
    assert!(error_message(1.0, &[("a", "b", 0.5)]).contains(r#"on "a" add up to 0.5"#));
    assert!(
        error_message(0.5, &[("a", "b", 0.5)]).contains("insertions and stopping add up to 0.5")
    );
    assert!(error_message(0.0, &[("", "b", 1.0)]).contains("stopping is 0"));
    assert!(error_message(1.0, &[("rn", "m", 1.0)]).contains("operation 0 (from 0) has several"));
    assert!(
        error_message(1.0, &[("a", "b", 1.0), ("a", "b", 1.0)])
            .contains("operation 1 (from 0) repeats")
    );
}
