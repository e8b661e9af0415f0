//! Probabilities, scripts and samples.

use dvhmm::edit_core::EditKind;
use dvhmm::{Dvhmm, Metric};
use proptest::prelude::*;

use crate::support::*;

/// Enumerates the paths that leave state `from` and emit the pair, and returns their weights. It uses only
/// the model's public parameters.
fn paths(model: &Dvhmm, from: usize, x: &[char], y: &[char]) -> Vec<f64> {
    let (states, transitions) = (model.topology().states(), model.transitions());
    let mut all = vec![f64::from(x.is_empty() && y.is_empty()) * transitions[[from, states.len()]]];
    for (to, (i, j)) in states.iter().map(|state| state.lengths()).enumerate() {
        if i <= x.len() && j <= y.len() {
            let [a, b] = [&x[..i], &y[..j]].map(String::from_iter);
            let step = transitions[[from, to]] * model.emission(to, a, b);
            all.extend(paths(model, to, &x[i..], &y[j..]).iter().map(|suffix| step * suffix));
        }
    }
    all.retain(|&weight| weight > 0.0);
    all
}

fn probability(cost: Option<f64>) -> f64 {
    cost.map_or(0.0, |cost| (-cost).exp())
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_joint_score_is_the_sum_over_all_paths(model in model(), x in text(3), y in text(3)) {
        let Some(joint) = model.joint() else { return Ok(()) };
        let [a, b] = [&x, &y].map(|text| text.replace('é', "c"));
        let [x, y] = [&a, &b].map(|text| text.chars().collect::<Vec<_>>());
        let all = paths(&model, model.topology().states().len(), &x, &y);
        assert_close(probability(joint.distance(&a, &b)).ln(), all.iter().sum::<f64>().ln(), 1e-9);
        let best = all.iter().copied().fold(0.0, f64::max);
        assert_close(probability(joint.best_path().distance(&a, &b)).ln(), best.ln(), 1e-9);
    }

    #[test]
    fn every_score_agrees_with_the_recurrence(model in model(), x in text(12), y in text(12)) {
        for scorer in [model.channel(), model.takasu()].into_iter().chain(model.joint()) {
            for scorer in [scorer.clone().best_path(), scorer.all_paths()] {
                let costs = [scorer.distance(&x, &y), scorer.reference_distance(&x, &y)];
                let [found, expected] = costs.map(|cost| cost.unwrap_or(f64::INFINITY));
                assert_close(found, expected, 1e-9);
            }
        }
    }

    #[test]
    fn a_script_covers_both_texts_at_the_best_cost(model in model(), x in text(9), y in text(9)) {
        let (script, cost) = (model.align(&x, &y), model.channel().best_path().distance(&x, &y));
        prop_assert_eq!(script.is_some(), cost.is_some());
        if let Some((script, cost)) = script.zip(cost) {
            assert_close(script.cost(), cost, 1e-9);
            let sides = script.edits().iter().map(|e| (&x[e.truth.clone()], &y[e.observed.clone()]));
            prop_assert_eq!(sides.collect::<(String, String)>(), (x, y));
        }
    }
}

#[test]
fn sample_frequencies_match_the_probabilities() {
    let model = Dvhmm::train(planted_pairs(300)).unwrap();
    let mut sampler = model.sampler(3);
    let samples: Vec<String> = (0..20_000).map(|_| sampler.sample("morn").unwrap()).collect();
    for observed in ["morn", "mom", "iiiorn", "iiiom"] {
        let frequency = samples.iter().filter(|sample| *sample == observed).count() as f64 / 2e4;
        assert_close(frequency, probability(model.distance("morn", observed)), 0.012);
    }
    assert_eq!(model.sampler(3).sample("morn").unwrap(), samples[0]);
}

#[test]
fn a_page_with_a_long_gap_does_not_underflow() {
    let model = Dvhmm::train(planted_pairs(300)).unwrap();
    let truth = prose(400);
    let observed = [&truth[..30], &truth[330..]].concat();
    let cost = model.distance(&truth, &observed).unwrap();
    assert!(cost > 745.0, "the probability must be too small for an f64, but the cost is {cost}");
    assert_close(cost, model.channel().reference_distance(&truth, &observed).unwrap(), 1e-9);
    assert!(model.align(&truth, &observed).unwrap().cost() >= cost);
}

#[test]
fn a_merge_is_one_edit_and_is_exported() {
    let model = Dvhmm::train(planted_pairs(300)).unwrap();
    let script = model.align("torn", "tom").unwrap();
    let errors: Vec<_> = script.errors().map(|e| (e.kind, e.truth.clone())).collect();
    assert_eq!(errors, [(EditKind::Replace, 2..4)]);
    let table = model.cost_table();
    assert!(table.distance("torn", "tom").unwrap() + 3.0 < table.distance("toan", "tom").unwrap());
}

#[test]
fn swaps_and_unseen_symbols_generalise() {
    let swapped = ["ab", "cd", "ef", "gh", "bc", "de", "fg", "ha"]
        .map(|two| (format!("x{two}y"), format!("x{}{}y", &two[1..], &two[..1]), 1.0));
    let kept = ("abcdefghxy".to_string(), "abcdefghxy".to_string(), 20.0);
    let model = Dvhmm::train(swapped.into_iter().chain([kept])).unwrap();
    let cost = |truth, observed| model.distance(truth, observed).unwrap();
    assert!(cost("xagy", "xgay") + 2.0 < cost("xagy", "xcey"));
    assert!(cost("xЖy", "xЖy") + 3.0 < cost("xЖy", "xЩy"));
}

#[test]
fn integer_tokens_can_be_symbols() {
    let model = Dvhmm::<[u32]>::train([(vec![1, 2, 3], vec![9, 3], 5.0)]).unwrap();
    assert_eq!((&model.errors()[0].from[..], &model.errors()[0].to[..]), (&[1, 2][..], &[9][..]));
}
