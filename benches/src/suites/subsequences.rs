//! Recognising lines from noisy subsequences, with the paper's noise and ranges of edit counts.

use anyhow::Result;
use constrained_gt::{ConfusionMatrix, Constrained, Constraints, Keep, Noise};
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::best_matches;
use crate::inputs::{self, Lists};
use crate::{Case, Runner, Tolerance, Workload};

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

fn ours(lists: &Lists) -> Result<Runner> {
    let metric = metric()?;
    let Lists { entries, queries } = lists.clone();
    let work = move || metric.dictionary(&entries).search_many(&queries, Keep::all().best(1));
    Ok(Runner::new(work, |found| found.map_or(Vec::new(), best_matches)))
}

fn against_the_paper() -> Result<Workload> {
    let lists = lists(100, 20);
    let metric = metric()?;
    let ours = ours(&lists)?;
    let count = lists.queries.len();
    let paper = move |queries| lists.scan(queries, |x, y| metric.reference_distance(x, y).ok()?);
    let expected = paper(3).into_iter().enumerate();
    let workload = Workload::new((count as u64, "queries"), ours, Tolerance::Exact, expected);
    Ok(workload.against(
        "the paper's algorithm",
        Some(50.0),
        Runner::new(move || paper(count), |a| a),
    ))
}

/// The target is at most 50 times the time of 100 lines.
fn scaling() -> Result<Workload> {
    let large = lists(10_000, 500);
    let small = lists(100, 500);
    let metric = metric()?;
    let expected =
        |lists: &Lists| lists.scan(5, |x, y| metric.distance(x, y).ok()?).into_iter().enumerate();
    let workload =
        Workload::new((500, "queries"), ours(&large)?, Tolerance::Exact, expected(&large));
    let check = (Tolerance::Exact, expected(&small).collect());
    Ok(workload.against_with_own_oracle("100 lines", Some(0.02), ours(&small)?, check))
}
