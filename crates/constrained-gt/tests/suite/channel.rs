//! Confusion matrices, noise and estimates.

use constrained_gt::edit_core::ndarray::{Array1, Array2, array};
use constrained_gt::edit_core::{Alphabet, Metric};
use constrained_gt::{ConfusionMatrix, Constrained, Constraints, CostTable, Error, Noise, Noisy};

fn two_letters(matrix: Array2<f64>) -> Result<ConfusionMatrix, Error> {
    let mut letters = Alphabet::default();
    letters.intern("ab");
    ConfusionMatrix::new(letters, matrix, 0.1)
}

#[test]
fn costs_follow_the_papers_formulas() {
    let confusions = two_letters(array![[0.8, 0.1], [0.01, 0.89]]).unwrap();
    let weight = confusions.insertion_weight();
    let costs = confusions.costs(weight).unwrap();
    let cost = |from, to| costs.cost(from, to).unwrap();
    assert_eq!([cost("a", "b"), cost("a", ""), cost("a", "a")], [8_f64.ln(), 8_f64.ln(), 0.0]);
    assert_eq!(cost("", "a"), weight * 1.6_f64.ln());
    assert!(
        (cost("b", "a") - cost("b", "") - cost("", "a")).abs() < 1e-12,
        "the weight is the least that will do"
    );
    assert_eq!(costs.distance("é?", "é!"), Some(cost("b", "a")));
}

#[test]
fn the_error_for_an_invalid_matrix_names_the_cell() {
    let message = |matrix| two_letters(matrix).and_then(|c| c.costs(1.0)).unwrap_err().to_string();
    assert!(message(array![[0.8, -0.1], [0.1, 0.8]]).contains(r#""a" → "b" is -0.1"#));
    assert!(message(array![[0.8, 0.1], [0.7, 0.2]]).contains(r#""b" → "b" is 0.2"#));
    assert!(message(array![[0.8, 0.1]]).contains("1 by 2, but there are 2 symbols"));
}

const LINE: &str = "theharbourmasterkeepsthetidetablesinadrawerbesidehisoldbrass";

#[test]
fn both_generators_have_the_means_of_table_iv() {
    for generator in [Noise::new, Noise::paper] {
        let mut noise = generator(&ConfusionMatrix::qwerty(), 3);
        let all: Vec<Noisy> = (0..4000).map(|_| noise.sample(LINE)).collect();
        for noisy in &all {
            let mut truth = LINE.chars();
            assert!(noisy.subsequence.chars().all(|kept| truth.any(|letter| letter == kept)));
            assert_eq!(noisy.observed.len() + noisy.deletions, LINE.len() + noisy.insertions);
        }
        let counts = |n: &Noisy| [n.insertions, n.deletions, n.substitutions, n.transpositions];
        for (at, paper) in [2.142, 30.442, 3.220, 5.410].into_iter().enumerate() {
            let mean = all.iter().map(|noisy| counts(noisy)[at]).sum::<usize>() as f64 / 4000.0;
            assert!((mean / paper - 1.0).abs() < 0.04, "{mean} is not {paper}");
        }
        assert_eq!(generator(&ConfusionMatrix::qwerty(), 3).sample(LINE), all[0]);
    }
}

#[test]
fn the_lengths_of_deleted_runs_are_geometric_or_poisson() {
    // The symbols are consecutive, so a step of more than 1 in the subsequence is a deleted run.
    let line = String::from_iter('\u{20000}'..'\u{2a000}');
    let mean_and_variance = |noise: Noise| {
        let kept = noise.lost(0.4, 6.0).unwrap().sample(&line).subsequence;
        let kept = Vec::from_iter(kept.chars().map(u32::from));
        assert!((kept.len() as f64 / line.chars().count() as f64 - 0.6).abs() < 0.02);
        let gaps = kept.windows(2).map(|pair| f64::from(pair[1] - pair[0] - 1));
        let runs = Array1::from_iter(gaps.filter(|&gap| gap > 0.0));
        [runs.mean().unwrap(), runs.var(1.0)]
    };
    let keyboard = ConfusionMatrix::qwerty();
    for (noise, expected) in
        [(Noise::new(&keyboard, 1), [6.0, 30.0]), (Noise::paper(&keyboard, 1), [6.0, 6.0])]
    {
        for (found, expected) in mean_and_variance(noise).into_iter().zip(expected) {
            assert!((found / expected - 1.0).abs() < 0.12, "{found} is not {expected}");
        }
    }
    let mut lossless = Noise::paper(&keyboard, 1).lost(0.0, 1.0).unwrap();
    assert_eq!(lossless.sample(LINE).subsequence, LINE);
}

#[test]
fn noise_refuses_impossible_settings() {
    let noise = || Noise::new(&ConfusionMatrix::qwerty(), 1);
    assert!(noise().insertion(1.0).is_err() && noise().transposition(f64::NAN).is_err());
    assert!(noise().lost(0.9, 2.0).is_err() && noise().lost(0.9, 10.0).is_ok());
    assert_eq!(noise().lost(0.0, 1.0).unwrap().sample("Été!").subsequence, "Été!");
}

#[test]
fn expected_counts_come_from_the_cheapest_scripts() {
    let builder = Constrained::builder(&CostTable::default()).transposition_cost(1.0, 1.0);
    let metric = builder.constraints(Constraints::new().insertions(9)).build().unwrap();
    let expected = metric.estimate([("abcdefgh", "badcefghx"), ("abcdefgh", "bacdexg")]).unwrap();
    let means =
        [expected.insertions, expected.deletions, expected.substitutions, expected.transpositions];
    assert_eq!(means, [0.5, 0.5, 0.5, 1.5]);
    assert_eq!(expected.constraints(1), Constraints::new().insertions(0..=2).transpositions(1..=3));
    assert_eq!(metric.estimate([("", ""); 0]), Err(Error::NoExamples));
}
