//! Training the dual variable-length HMM, and ranking a word list with it.

use std::collections::BTreeSet;

use anyhow::Result;
use dvhmm::{Corpus, DEFAULT_SMOOTHING, Dvhmm, Objective, State, Topology};
use edit_core::{Keep, Metric};
use noisy_data::files::{read, read_lines, read_pairs};
use noisy_data::ocr;
use rapidfuzz::distance::levenshtein::{Args, BatchComparator};
use serde_json::json;

use super::{best_matches, external};
use crate::inputs::{self, Lists};
use crate::{Case, Runner, Tolerance, Workload, peers};

pub const CASES: &[Case] = &[
    Case { name: "dvhmm/em-pass", prepare: || em_pass(Topology::dvhmm6()) },
    Case { name: "dvhmm/em-pass-7-links", prepare: against_phonetisaurus },
    Case { name: "dvhmm/4000-lines", prepare: || Ok(lines(4000)?.0.with_memory_target(100)) },
    Case { name: "dvhmm/40000-lines", prepare: scaling },
    Case { name: "dvhmm/best-word-embedded", prepare: best_embedded_word },
];

pub const EXTERNAL: &[Case] = &[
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
    Case { name: "dvhmm/query-90", prepare: || query_scaling(90, 6.0) },
    Case { name: "dvhmm/query-1000", prepare: || query_scaling(1000, 70.0) },
];

/// Both steps of EM. The answer is the log-likelihood, which the band of the lattice may lower a little.
fn pass(model: Dvhmm, corpus: Corpus) -> Runner {
    let work = move || {
        let (counts, _) = model.expected_counts(&corpus).ok()?;
        Some((model.reestimated(&counts, DEFAULT_SMOOTHING).ok()?, counts.log_likelihood()))
    };
    Runner::new(work, |pass| pass.into_iter().map(|pass| pass.1).collect())
}

/// 1,000 words with 15% errors.
fn word_pairs() -> Vec<(String, String)> {
    inputs::noisy(&Lists::words().queries, 0.15, 26)
}

fn em_pass(topology: Topology) -> Result<Workload> {
    let pairs = word_pairs();
    let corpus = Corpus::from_pairs(&pairs)?;
    let trainer = Dvhmm::trainer().topology(topology).objective(Objective::Joint);
    let model = trainer.max_passes(3).train(&corpus)?.0;
    let joint = model.joint().expect("it is a joint model");
    let expected: f64 = pairs.iter().filter_map(|(x, y)| joint.reference_distance(x, y)).sum();
    let size = (pairs.len() as u64, "pairs");
    Ok(Workload::new(size, pass(model, corpus), Tolerance::Relative(1e-9), [(0, -expected)]))
}

/// Phonetisaurus cannot have 1:2 and 2:1 links without 0:2 and 2:0. So our model gets a state for each
/// of its seven links, which is two more than DVHMM6 has.
fn against_phonetisaurus() -> Result<Workload> {
    let links = [(1, 1), (1, 0), (0, 1), (1, 2), (2, 1), (2, 0), (0, 2)];
    let topology = Topology::new(links.map(|(truth, observed)| State::new(truth, observed)))?;
    let pairs = word_pairs();
    let theirs = peers::python("phonetisaurus", json!({ "pairs": pairs, "longest": 2 }));
    let all_aligned = (Tolerance::Exact, (0..pairs.len()).map(|pair| (pair, 1.0)).collect());
    Ok(em_pass(topology)?.against_with_own_oracle("Phonetisaurus", Some(30.0), theirs, all_aligned))
}

/// Training leaves out the cells of a long pair that lie far from its best alignment.
const BAND_TOLERANCE: Tolerance = Tolerance::Relative(1e-4);

/// A pass of the default model over lines of 60 letters with 5% errors, and its log-likelihood.
fn lines(count: usize) -> Result<(Workload, f64)> {
    let mut rng = inputs::rng(9);
    let truths: Vec<String> = (0..count).map(|_| inputs::text(&mut rng, 60, 26)).collect();
    let pairs = inputs::noisy(&truths, 0.05, 26);
    let model = Dvhmm::trainer().max_passes(3).train(&Corpus::from_pairs(&pairs[..500])?)?.0;
    let expected = -pairs.iter().filter_map(|(x, y)| model.distance(x, y)).sum::<f64>();
    let ours = pass(model, Corpus::from_pairs(&pairs)?);
    Ok((Workload::new((count as u64, "pairs"), ours, BAND_TOLERANCE, [(0, expected)]), expected))
}

/// The target is at most 12 times the time of a tenth of the lines.
fn scaling() -> Result<Workload> {
    let (mut small, expected) = lines(4000)?;
    let small = Runner::self_timed(move || small.run());
    let large = lines(40_000)?.0.with_memory_target(100);
    Ok(large.against_with_own_oracle(
        "4,000 lines",
        Some(0.0834),
        small,
        (BAND_TOLERANCE, vec![(0, expected)]),
    ))
}

/// Training from start to end. The answer is the cost of a misreading under the model, which must
/// be that of a model trained on all the threads.
fn training() -> Result<Workload> {
    let pairs = read_pairs(&external("old-books/ocropus-train.tsv"))?;
    let cost = |model: Dvhmm| model.distance("modern", "rnodem");
    let size = (pairs.len() as u64, "pairs");
    let expected = cost(Dvhmm::train(&pairs)?);
    let ours = Runner::new(
        move || Dvhmm::train(&pairs),
        move |m| m.ok().and_then(cost).into_iter().collect(),
    );
    Ok(Workload::new(size, ours, Tolerance::Exact, expected.map(|cost| (0, cost))))
}

/// The best word of the embedded prose for 500 that Tesseract misread. The model is trained on the first
/// 2,000 words, and the oracle scores every entry for the first ten queries.
fn best_embedded_word() -> Result<Workload> {
    let pairs = ocr::word_pairs(ocr::TRUTH, ocr::READINGS[4].1);
    let model = Dvhmm::train(&pairs[..2000])?;
    let words = BTreeSet::from_iter(ocr::TRUTH.split_whitespace().map(String::from));
    let misread = pairs.into_iter().filter(|pair| pair.0 != pair.1).map(|pair| pair.1);
    let lists =
        Lists { entries: words.into_iter().collect(), queries: misread.collect() }.first(500);
    let expected = lists.scan(10, |x, y| model.distance(x, y)).into_iter().enumerate();
    let size = (lists.queries.len() as u64, "queries");
    let dictionary = model.dictionary(&lists.entries);
    let search = move || dictionary.search_many(&lists.queries, Keep::all().best(1));
    Ok(Workload::new(size, Runner::new(search, best_matches), Tolerance::Exact, expected))
}

/// The least Levenshtein distance of each query. With `cutoff`, the best so far bounds each call.
fn rapidfuzz(lists: Lists, cutoff: bool) -> Runner {
    let least = move |entries: &[String], query: &String| {
        let scorer = BatchComparator::new(query.chars());
        entries.iter().fold(1000, |best, entry| match cutoff {
            true => scorer
                .distance_with_args(entry.chars(), &Args::default().score_cutoff(best))
                .unwrap_or(best),
            false => scorer.distance(entry.chars()).min(best),
        }) as f64
    };
    Runner::new(
        move || lists.queries.iter().map(|query| least(&lists.entries, query)).collect(),
        |a| a,
    )
}

/// The scan of every entry is timed on every 25th query, and its time is multiplied by 25.
const SAMPLING_INTERVAL: usize = 25;

/// The best of 104,334 words for 250 misread ones. Both sides have their list ready.
fn best_word(train: &str, test: &str) -> Result<Workload> {
    let model = Dvhmm::train(read_pairs(&external(train))?)?;
    let queries = read_pairs(&external(test))?.into_iter().map(|pair| pair.1).collect();
    let lists = Lists { entries: read_lines(&external("spelling/words.txt"))?, queries }.first(250);
    let dictionary = model.dictionary(&lists.entries);
    let queries = lists.queries.clone();
    let size = (queries.len() as u64, "queries");
    let ours =
        Runner::new(move || dictionary.search_many(&queries, Keep::all().best(1)), best_matches);

    let queries = lists.queries.iter().step_by(SAMPLING_INTERVAL).cloned().collect();
    let sample = Lists { queries, ..lists.clone() };
    let mut each = Runner::new(move || sample.scan(usize::MAX, |x, y| model.distance(x, y)), |a| a);
    let found: Vec<_> = each.run()?.answer.into_iter().enumerate().collect();
    let expected =
        found.iter().map(|&(at, value)| (at / 2 * 2 * SAMPLING_INTERVAL + at % 2, value));
    let workload = Workload::new(size, ours, Tolerance::Exact, expected);
    let each = Runner::self_timed(move || {
        each.run().map(|run| crate::Run { time: run.time * SAMPLING_INTERVAL as u32, ..run })
    });

    let nearest = edit_core::Levenshtein
        .dictionary(&lists.entries)
        .search_many(&lists.queries, Keep::all().best(1));
    let least =
        || (Tolerance::Exact, nearest.iter().map(|best| best[0].cost).enumerate().collect());
    let cdist = peers::python("least_distances", lists.with(json!({})));
    Ok(workload
        .against_with_own_oracle("scoring each", Some(100.0), each, (Tolerance::Exact, found))
        .against_with_own_oracle(
            "rapidfuzz crate, Levenshtein",
            None,
            rapidfuzz(lists.clone(), false),
            least(),
        )
        .against_with_own_oracle(
            "the same, with a running cutoff",
            Some(1.0),
            rapidfuzz(lists, true),
            least(),
        )
        .against_with_own_oracle("Python rapidfuzz cdist, Levenshtein", None, cdist, least()))
}

/// The best of 104,334 words for eight excerpts of running OCR, of `len` characters each. The oracle
/// scores every entry for the first excerpt.
fn long_queries(model: &Dvhmm, len: usize) -> Result<Workload> {
    let book = read(&external("huck-finn/ocr.txt"))?;
    let text: Vec<char> = book.split_whitespace().flat_map(|w| w.chars().chain([' '])).collect();
    let excerpts = text.chunks_exact(text.len() / 10).skip(1).take(8);
    let queries = excerpts.map(|excerpt| excerpt[..len].iter().collect()).collect();
    let lists = Lists { entries: read_lines(&external("spelling/words.txt"))?, queries };
    let expected = lists.scan(1, |x, y| model.distance(x, y)).into_iter().enumerate();
    let size = (lists.queries.len() as u64, "queries");
    let dictionary = model.dictionary(&lists.entries);
    let search = move || dictionary.search_many(&lists.queries, Keep::all().best(1));
    Ok(Workload::new(size, Runner::new(search, best_matches), Tolerance::Exact, expected))
}

/// Queries of `len` characters may take at most `max_slowdown` times as long as queries of 30.
fn query_scaling(len: usize, max_slowdown: f64) -> Result<Workload> {
    let model = Dvhmm::train(read_pairs(&external("old-books/tesseract-train.tsv"))?)?;
    let mut short = long_queries(&model, 30)?;
    let check = (Tolerance::Exact, short.run()?.answer.into_iter().enumerate().collect());
    let short = Runner::self_timed(move || short.run());
    let target = (1000.0 / max_slowdown).ceil() / 1000.0;
    Ok(long_queries(&model, len)?.against_with_own_oracle(
        "30 characters",
        Some(target),
        short,
        check,
    ))
}
