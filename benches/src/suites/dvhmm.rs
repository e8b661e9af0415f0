//! Training the dual variable-length HMM, and ranking a word list with it.

use anyhow::Result;
use dvhmm::{Corpus, DEFAULT_SMOOTHING, Dvhmm, Objective, Topology};
use edit_core::{Keep, Metric};
use noisy_data::files::{read_lines, read_pairs};
use rapidfuzz::distance::levenshtein::{Args, BatchComparator};
use serde_json::json;

use super::{outside, winners};
use crate::inputs::{self, Lists};
use crate::{Agreement, Case, Contender, Workload, peers};

pub const CASES: &[Case] = &[
    Case { name: "dvhmm/em-pass", prepare: em_pass },
    Case { name: "dvhmm/4000-lines", prepare: || Ok(lines(4000)?.0.within_megabytes(100)) },
    Case { name: "dvhmm/40000-lines", prepare: scaling },
];

pub const OUTSIDE: &[Case] = &[
    Case { name: "dvhmm/train-scans", prepare: training },
    Case {
        name: "dvhmm/best-word-ocropus",
        prepare: || best_word("old-books/ocropus-train.tsv", "old-books/ocropus-test-words.tsv"),
    },
    Case {
        name: "dvhmm/best-word-tesseract",
        prepare: || {
            best_word("old-books/tesseract-train.tsv", "old-books/tesseract-test-words.tsv")
        },
    },
    Case {
        name: "dvhmm/best-word-spelling",
        prepare: || best_word("spelling/train.tsv", "spelling/test.tsv"),
    },
];

/// Both steps of EM. The answer is the log-likelihood, which a corridor may lower a little.
fn pass(model: Dvhmm, corpus: Corpus) -> Contender {
    let work = move || {
        let (counts, _) = model.expected_counts(&corpus).ok()?;
        Some((model.reestimated(&counts, DEFAULT_SMOOTHING).ok()?, counts.log_likelihood()))
    };
    Contender::new(work, |pass| pass.into_iter().map(|pass| pass.1).collect())
}

/// 1,000 words with 15% errors.
fn em_pass() -> Result<Workload> {
    let pairs = inputs::noisy(&Lists::words().queries, 0.15, 26);
    let corpus = Corpus::from_pairs(&pairs)?;
    let trainer = Dvhmm::trainer().topology(Topology::dvhmm6()).objective(Objective::Joint);
    let model = trainer.max_passes(3).train(&corpus)?.0;
    let joint = model.joint().expect("it is a joint model");
    let expected: f64 = pairs.iter().filter_map(|(x, y)| joint.reference_distance(x, y)).sum();
    let size = (pairs.len() as u64, "pairs");
    let workload =
        Workload::new(size, pass(model, corpus), Agreement::Within(1e-9), [(0, -expected)]);
    let theirs = peers::python("phonetisaurus", json!({ "pairs": pairs, "longest": 2 }));
    let all_aligned = (Agreement::Exact, (0..pairs.len()).map(|pair| (pair, 1.0)).collect());
    Ok(workload.against_unlike("Phonetisaurus 2:2", Some(30.0), theirs, all_aligned))
}

const CORRIDOR: Agreement = Agreement::Within(1e-4);

/// A pass of the default model over lines of 60 letters with 5% errors, and its log-likelihood.
fn lines(count: usize) -> Result<(Workload, f64)> {
    let mut rng = inputs::rng(9);
    let truths: Vec<String> = (0..count).map(|_| inputs::text(&mut rng, 60, 26)).collect();
    let pairs = inputs::noisy(&truths, 0.05, 26);
    let model = Dvhmm::trainer().max_passes(3).train(&Corpus::from_pairs(&pairs[..500])?)?.0;
    let expected = -pairs.iter().filter_map(|(x, y)| model.distance(x, y)).sum::<f64>();
    let ours = pass(model, Corpus::from_pairs(&pairs)?);
    Ok((Workload::new((count as u64, "pairs"), ours, CORRIDOR, [(0, expected)]), expected))
}

/// The target is at most 12 times the time of a tenth of the lines.
fn scaling() -> Result<Workload> {
    let (mut small, expected) = lines(4000)?;
    let small = Contender::timing_itself(move || small.run());
    let large = lines(40_000)?.0.within_megabytes(100);
    Ok(large.against_unlike("4,000 lines", Some(0.0834), small, (CORRIDOR, vec![(0, expected)])))
}

/// Training from start to end. The answer is the cost of a misreading under the model, which must
/// be that of a model trained on all the threads.
fn training() -> Result<Workload> {
    let pairs = read_pairs(&outside("old-books/ocropus-train.tsv"))?;
    let cost = |model: Dvhmm| model.distance("modern", "rnodem");
    let (size, expected) = ((pairs.len() as u64, "pairs"), cost(Dvhmm::train(&pairs)?));
    let ours = Contender::new(
        move || Dvhmm::train(&pairs),
        move |m| m.ok().and_then(cost).into_iter().collect(),
    );
    Ok(Workload::new(size, ours, Agreement::Exact, expected.map(|cost| (0, cost))))
}

/// The least Levenshtein distance of each query. With `cutoff`, the best so far bounds each call.
fn rapidfuzz(lists: Lists, cutoff: bool) -> Contender {
    let least = move |entries: &[String], query: &String| {
        let scorer = BatchComparator::new(query.chars());
        entries.iter().fold(1000, |best, entry| match cutoff {
            true => scorer
                .distance_with_args(entry.chars(), &Args::default().score_cutoff(best))
                .unwrap_or(best),
            false => scorer.distance(entry.chars()).min(best),
        }) as f64
    };
    Contender::new(
        move || lists.queries.iter().map(|query| least(&lists.entries, query)).collect(),
        |a| a,
    )
}

/// Scoring each entry is timed on one query in so many, and its time is multiplied.
const SAMPLED: usize = 25;

/// The best of 104,334 words for 250 misread ones. Both sides have their list ready.
fn best_word(train: &str, test: &str) -> Result<Workload> {
    let model = Dvhmm::train(read_pairs(&outside(train))?)?;
    let queries = read_pairs(&outside(test))?.into_iter().map(|pair| pair.1).collect();
    let lists = Lists { entries: read_lines(&outside("spelling/words.txt"))?, queries }.first(250);
    let (dictionary, queries) = (model.dictionary(&lists.entries), lists.queries.clone());
    let size = (queries.len() as u64, "queries");
    let ours =
        Contender::new(move || dictionary.search_many(&queries, Keep::all().best(1)), winners);

    let queries = lists.queries.iter().step_by(SAMPLED).cloned().collect();
    let sample = Lists { queries, ..lists.clone() };
    let mut each =
        Contender::new(move || sample.scan(usize::MAX, |x, y| model.distance(x, y)), |a| a);
    let found: Vec<_> = each.run()?.answer.into_iter().enumerate().collect();
    let expected = found.iter().map(|&(at, value)| (at / 2 * 2 * SAMPLED + at % 2, value));
    let workload = Workload::new(size, ours, Agreement::Exact, expected);
    let each = Contender::timing_itself(move || {
        each.run().map(|run| crate::Run { time: run.time * SAMPLED as u32, ..run })
    });

    let nearest = edit_core::Levenshtein
        .dictionary(&lists.entries)
        .search_many(&lists.queries, Keep::all().best(1));
    let least =
        || (Agreement::Exact, nearest.iter().map(|best| best[0].cost).enumerate().collect());
    Ok(workload
        .against_unlike("scoring each", Some(100.0), each, (Agreement::Exact, found))
        .against_unlike(
            "rapidfuzz crate, Levenshtein",
            None,
            rapidfuzz(lists.clone(), false),
            least(),
        )
        .against_unlike(
            "the same, with a running cutoff",
            Some(1.0),
            rapidfuzz(lists, true),
            least(),
        ))
}
