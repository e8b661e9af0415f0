//! The Python package, which is built and installed beside the peers.

use anyhow::Result;
use dvhmm::Dvhmm;
use edit_core::{Levenshtein, Metric};
use serde_json::json;

use super::cells;
use crate::inputs::{self, Lists};
use crate::{Agreement, Case, Workload, peers};

pub const CASES: &[Case] = &[
    Case { name: "python/cdist-words", prepare: || cdist(Lists::words()) },
    Case { name: "python/cdist-strings", prepare: || cdist(Lists::strings()) },
    Case { name: "python/distance", prepare: distance },
    Case { name: "python/dask-two-workers", prepare: dask },
];

fn cdist(lists: Lists) -> Result<Workload> {
    let expected = lists.spot_checks(|x, y| Levenshtein.reference_distance(x, y));
    let ours = peers::package("our_cdist", lists.with(json!({})));
    let theirs =
        peers::python("cdist", lists.with(json!({ "metric": "Levenshtein", "dtype": "int32" })));
    Ok(Workload::new(cells(&lists.entries, &lists.queries), ours, Agreement::Exact, expected)
        .against("Python rapidfuzz", Some(1.0), theirs))
}

/// The target is at most 1.5 times its time.
fn distance() -> Result<Workload> {
    let lists = Lists::words().first(50);
    let expected = lists.spot_checks(|x, y| Levenshtein.reference_distance(x, y));
    let (size, by) = ((lists.entries.len() * lists.queries.len()) as u64, |ours: bool| {
        lists.with(json!({ "ours": ours }))
    });
    let workload = Workload::new(
        (size, "calls"),
        peers::package("distance_calls", by(true)),
        Agreement::Exact,
        expected,
    );
    Ok(workload.against(
        "Python rapidfuzz",
        Some(0.667),
        peers::python("distance_calls", by(false)),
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
    Ok(Workload::new((pairs.len() as u64, "pairs"), on(2), Agreement::Within(1e-9), expected)
        .against("one worker", Some(1.6), on(1)))
}
