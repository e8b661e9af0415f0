//! Recognising lines from noisy subsequences, with the paper's noise and our ranges.

use anyhow::Result;
use constrained_gt::{ConfusionMatrix, Constrained, Constraints, Keep, Noise};
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::winners;
use crate::inputs::{self, Lists};
use crate::{Agreement, Case, Contender, Workload};

pub const CASES: &[Case] = &[
    Case { name: "subsequences/recognize", prepare: against_the_paper },
    Case { name: "subsequences/10000-lines", prepare: scaling },
];

fn metric() -> Result<Constrained> {
    let limits = Constraints::new().insertions(1..=3).transpositions(4..=6);
    let builder = Constrained::builder(&ConfusionMatrix::qwerty().costs(1.3)?).constraints(limits);
    Ok(builder.transposition_cost(1.0, 4.0).nearest_feasible(true).build()?)
}

/// Lines of 40 to 80 letters, of words drawn from the prose. The queries come from the first 100,
/// so they are the same for any number of lines.
fn lists(lines: usize, queries: usize) -> Lists {
    let words: Vec<String> =
        noisy_data::PROSE.split_whitespace().map(noisy_data::letters).collect();
    let mut rng = inputs::rng(7);
    let line = |_| {
        let len = rng.random_range(40..=80);
        let words = std::iter::repeat_with(|| words.choose(&mut rng)).flatten();
        words.flat_map(|word| word.chars()).take(len).collect()
    };
    let entries: Vec<String> = (0..lines).map(line).collect();
    let mut noise = Noise::new(&ConfusionMatrix::qwerty(), 8);
    let queries = (0..queries).map(|n| noise.sample(&entries[n % 100]).observed).collect();
    Lists { entries, queries }
}

fn ours(lists: &Lists) -> Result<Contender> {
    let (metric, Lists { entries, queries }) = (metric()?, lists.clone());
    let work = move || metric.dictionary(&entries).search_many(&queries, Keep::all().best(1));
    Ok(Contender::new(work, |found| found.map_or(Vec::new(), winners)))
}

fn against_the_paper() -> Result<Workload> {
    let (lists, metric) = (lists(100, 20), metric()?);
    let (ours, count) = (ours(&lists)?, lists.queries.len());
    let paper = move |queries| lists.scan(queries, |x, y| metric.reference_distance(x, y).ok()?);
    let expected = paper(3).into_iter().enumerate();
    let workload = Workload::new((count as u64, "queries"), ours, Agreement::Exact, expected);
    Ok(workload.against(
        "the paper's algorithm",
        Some(50.0),
        Contender::new(move || paper(count), |a| a),
    ))
}

/// The target is at most 50 times the time of 100 lines.
fn scaling() -> Result<Workload> {
    let (large, small, metric) = (lists(10_000, 500), lists(100, 500), metric()?);
    let expected =
        |lists: &Lists| lists.scan(5, |x, y| metric.distance(x, y).ok()?).into_iter().enumerate();
    let workload =
        Workload::new((500, "queries"), ours(&large)?, Agreement::Exact, expected(&large));
    let check = (Agreement::Exact, expected(&small).collect());
    Ok(workload.against_unlike("100 lines", Some(0.02), ours(&small)?, check))
}
