//! The Python package, which is built and installed beside the peers.

use anyhow::Result;
use dvhmm::Dvhmm;
use edit_core::{Classic, Levenshtein, Metric, Osa};
use serde_json::json;

use super::cells;
use crate::inputs::{self, Lists};
use crate::{Case, Tolerance, Workload, peers};

pub const CASES: &[Case] = &[
    Case { name: "python/cdist-words", prepare: || cdist(Lists::words()) },
    Case { name: "python/cdist-strings", prepare: || cdist(Lists::strings()) },
    Case { name: "python/distance", prepare: || distance(Levenshtein, None, 0.667) },
    Case { name: "python/distance-cutoff", prepare: || distance(Levenshtein, Some(2), 0.8) },
    Case { name: "python/distance-metric", prepare: || distance(Osa, None, 0.8) },
    Case { name: "python/dask-two-workers", prepare: dask },
];

fn cdist(lists: Lists) -> Result<Workload> {
    let expected = lists.spot_checks(|x, y| Levenshtein.reference_distance(x, y));
    let ours = peers::package("our_cdist", lists.with(json!({})));
    let theirs =
        peers::python("cdist", lists.with(json!({ "metric": "Levenshtein", "dtype": "int32" })));
    Ok(Workload::new(cells(&lists.entries, &lists.queries), ours, Tolerance::Exact, expected)
        .against("Python rapidfuzz", Some(1.0), theirs))
}

/// One call for each pair. Past a cutoff, the answer is one more than the cutoff, as RapidFuzz gives it.
fn distance(classic: Classic, cutoff: Option<u8>, target: f64) -> Result<Workload> {
    let lists = Lists::words().first(50);
    let ceiling = cutoff.map_or(f64::INFINITY, |cutoff| f64::from(cutoff + 1));
    let expected = lists.spot_checks(|x, y| Some(classic.reference_distance(x, y)?.min(ceiling)));
    let size = (lists.entries.len() * lists.queries.len()) as u64;
    let arguments =
        |ours: bool| lists.with(json!({ "ours": ours, "osa": classic == Osa, "cutoff": cutoff }));
    let workload = Workload::new(
        (size, "calls"),
        peers::package("distance_calls", arguments(true)),
        Tolerance::Exact,
        expected,
    );
    Ok(workload.against(
        "Python rapidfuzz",
        Some(target),
        peers::python("distance_calls", arguments(false)),
    ))
}

/// Training that takes one worker about a minute. The answer is a cost under the model.
fn dask() -> Result<Workload> {
    let lines =
        Vec::from_iter(noisy_data::ocr::TRUTH.lines().cycle().take(80_000).map(String::from));
    let pairs = inputs::noisy(&lines, 0.05, 26);
    let expected = Dvhmm::train(&pairs)?.distance("modern", "rnodem").map(|cost| (0, cost));
    let on = |workers: usize| {
        peers::package("dask_training", json!({ "pairs": pairs, "workers": workers }))
    };
    Ok(Workload::new((pairs.len() as u64, "pairs"), on(2), Tolerance::Relative(1e-9), expected)
        .against("one worker", Some(1.6), on(1)))
}
