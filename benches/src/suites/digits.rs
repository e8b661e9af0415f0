//! The conditional transducer on handwritten digits.

use anyhow::Result;
use edit_core::{Keep, Levenshtein, Metric};
use transducer_em::{Conditional, Corpus, Counts, DEFAULT_SMOOTHING, Pairing};

use super::{cells, winners};
use crate::{Agreement, Case, Contender, Workload, plain};

pub const CASES: &[Case] = &[
    Case { name: "digits/search", prepare: || search(1) },
    Case { name: "digits/search-two-threads", prepare: || search(2) },
    Case { name: "digits/em-pass", prepare: || em_pass(1) },
    Case { name: "digits/em-pass-two-threads", prepare: || em_pass(2) },
];

const LEARNING: usize = 6000;
const ROUNDING_MARGIN: Agreement = Agreement::Within(1e-9);

/// The learning digits with their nearest neighbours, and a model of those pairs.
fn learned() -> Result<(Vec<(&'static str, &'static str)>, Conditional)> {
    let digits = &noisy_data::digits()[..LEARNING];
    let pairs = Pairing::new().pairs(digits, Levenshtein).into_iter();
    let pairs: Vec<_> = pairs.map(|(x, y)| (digits[x].0, digits[y].0)).collect();
    let model = Conditional::train(&pairs)?;
    Ok((pairs, model))
}

/// The best of 6,000 prototypes for each of 200 other digits. The answer is each index and cost.
fn search(threads: usize) -> Result<Workload> {
    let (_, model) = learned()?;
    let codes: Vec<&str> = noisy_data::digits().iter().map(|digit| digit.0).collect();
    let (entries, queries) = (&codes[..LEARNING], &codes[LEARNING..][..200]);
    let ours = |threads| {
        let (model, entries, queries) = (model.clone(), entries.to_vec(), queries.to_vec());
        let work = move || model.dictionary(&entries).search_many(&queries, Keep::all().best(1));
        Contender::on_threads(threads, work, winners)
    };

    let table = plain::probabilities(&model);
    let numbered = |codes: &[&str]| codes.iter().map(|c| plain::numbered(c)).collect::<Vec<_>>();
    let (xs, ys) = (numbered(entries), numbered(queries));
    let plain = move |queries: usize| -> Vec<f64> {
        let best = ys[..queries].iter().map(|y| plain::nearest(&table, &xs, y));
        best.flat_map(|(index, cost)| [index as f64, cost]).collect()
    };
    let expected = plain(10).into_iter().enumerate();
    let workload = Workload::new(cells(entries, queries), ours(threads), ROUNDING_MARGIN, expected);
    let queries = queries.len();
    Ok(match threads {
        1 => workload.against(
            "plain f64 loop",
            Some(15.0),
            Contender::new(move || plain(queries), |a| a),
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
        Contender::on_threads(threads, work, |pass: Option<(Conditional, Counts)>| {
            pass.map_or(Vec::new(), |(_, counts)| plain::tabulate(|a, b| counts.get(a, b)).concat())
        })
    };

    let size = pairs.iter().map(|(x, y)| (x.len() * y.len()) as u64).sum();
    let table = plain::probabilities(&model);
    let pairs: Vec<_> =
        pairs.iter().map(|(x, y)| (plain::numbered(x), plain::numbered(y))).collect();
    let plain = move || plain::expected_counts(&table, &pairs).concat();
    let expected = plain().into_iter().enumerate();
    let workload = Workload::new((size, "cells"), ours(threads), ROUNDING_MARGIN, expected);
    Ok(match threads {
        1 => workload.against("plain f64 loop", Some(3.0), Contender::new(plain, |counts| counts)),
        _ => workload.against("one thread", Some(1.7), ours(1)),
    })
}
