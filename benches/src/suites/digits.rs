//! The conditional transducer on handwritten digits.

use anyhow::Result;
use edit_core::{Keep, Levenshtein, Metric};
use transducer_em::{Conditional, Corpus, Counts, DEFAULT_SMOOTHING, Pairing};

use super::{best_matches, cells};
use crate::{Case, Runner, Tolerance, Workload, plain};

pub const CASES: &[Case] = &[
    Case { name: "digits/search", prepare: || search(1) },
    Case { name: "digits/search-two-threads", prepare: || search(2) },
    Case { name: "digits/em-pass", prepare: || em_pass(1) },
    Case { name: "digits/em-pass-two-threads", prepare: || em_pass(2) },
];

const TRAINING_DIGITS: usize = 6000;
const ROUNDING: Tolerance = Tolerance::Relative(1e-9);

/// Pairs each training digit with its nearest neighbour, and trains a model on those pairs.
fn learned() -> Result<(Vec<(&'static str, &'static str)>, Conditional)> {
    let digits = &noisy_data::digits()[..TRAINING_DIGITS];
    let pairs = Pairing::new().pairs(digits, Levenshtein).into_iter();
    let pairs: Vec<_> = pairs.map(|(x, y)| (digits[x].0, digits[y].0)).collect();
    let model = Conditional::train(&pairs)?;
    Ok((pairs, model))
}

/// The best of 6,000 prototypes for each of 200 other digits. The answer is each index and cost.
fn search(threads: usize) -> Result<Workload> {
    let (_, model) = learned()?;
    let codes: Vec<&str> = noisy_data::digits().iter().map(|digit| digit.0).collect();
    let (entries, queries) = (&codes[..TRAINING_DIGITS], &codes[TRAINING_DIGITS..][..200]);
    let ours = |threads| {
        let (model, entries, queries) = (model.clone(), entries.to_vec(), queries.to_vec());
        let work = move || model.dictionary(&entries).search_many(&queries, Keep::all().best(1));
        Runner::on_threads(threads, work, best_matches)
    };

    let table = plain::probabilities(&model);
    let to_indices =
        |codes: &[&str]| codes.iter().map(|c| plain::to_indices(c)).collect::<Vec<_>>();
    let (xs, ys) = (to_indices(entries), to_indices(queries));
    let plain = move |queries: usize| -> Vec<f64> {
        let best = ys[..queries].iter().map(|y| plain::nearest(&table, &xs, y));
        best.flat_map(|(index, cost)| [index as f64, cost]).collect()
    };
    let expected = plain(10).into_iter().enumerate();
    let workload = Workload::new(cells(entries, queries), ours(threads), ROUNDING, expected);
    let queries = queries.len();
    Ok(match threads {
        1 => workload.against(
            "plain f64 loop",
            Some(15.0),
            Runner::new(move || plain(queries), |a| a),
        ),
        _ => workload.against("one thread", Some(1.7), ours(1)),
    })
}

/// Both steps of EM on 6,000 pairs. The answer is the expected counts.
fn em_pass(threads: usize) -> Result<Workload> {
    let (pairs, model) = learned()?;
    let corpus = Corpus::from_pairs(&pairs)?;
    let ours = |threads| {
        let (model, corpus) = (model.clone(), corpus.clone());
        let work = move || {
            let (counts, _) = model.expected_counts(&corpus).ok()?;
            Some((Conditional::from_counts(&counts, DEFAULT_SMOOTHING).ok()?, counts))
        };
        Runner::on_threads(threads, work, |pass: Option<(Conditional, Counts)>| {
            pass.map_or(Vec::new(), |(_, counts)| plain::tabulate(|a, b| counts.get(a, b)).concat())
        })
    };

    let size = pairs.iter().map(|(x, y)| (x.len() * y.len()) as u64).sum();
    let table = plain::probabilities(&model);
    let pairs: Vec<_> =
        pairs.iter().map(|(x, y)| (plain::to_indices(x), plain::to_indices(y))).collect();
    let plain = move || plain::expected_counts(&table, &pairs).concat();
    let expected = plain().into_iter().enumerate();
    let workload = Workload::new((size, "cells"), ours(threads), ROUNDING, expected);
    Ok(match threads {
        1 => workload.against("plain f64 loop", Some(3.0), Runner::new(plain, |counts| counts)),
        _ => workload.against("one thread", Some(1.7), ours(1)),
    })
}
