//! Matrices of the similarities that are used to match names.

use anyhow::Result;
use edit_core::{JaroWinkler, Metric, TokenSort};
use serde_json::json;

use super::{cells, numbers};
use crate::inputs::{self, Lists};
use crate::{Case, Runner, Tolerance, Workload, peers};

pub const CASES: &[Case] = &[
    Case {
        name: "similarity/jaro-winkler",
        prepare: || {
            matrix(JaroWinkler, "jaro_winkler", |x, y| JaroWinkler.reference_similarity(x, y))
        },
    },
    Case {
        name: "similarity/token-sort",
        prepare: || {
            matrix(TokenSort, "token_sort", |x, y| 1.0 - TokenSort.reference_distance(x, y))
        },
    },
];

/// Both sides fill a matrix of `f32` similarities, which is RapidFuzz's default.
fn matrix(
    metric: impl Metric + Sync + 'static,
    scorer: &str,
    oracle: fn(&str, &str) -> f64,
) -> Result<Workload> {
    let lists = Lists::full_names(&inputs::random_names(), 20_000).first(1000);
    let expected = lists.spot_checks(|x, y| Some(oracle(x, y)));
    let size = cells(&lists.entries, &lists.queries);
    let theirs = peers::python("similarity_cdist", lists.with(json!({ "scorer": scorer })));
    let Lists { entries, queries } = lists;
    let work =
        move || metric.dictionary(&entries).matrix_with(&queries, |cost| (1.0 - cost) as f32);
    let ours = Runner::new(work, |matrix| numbers(matrix.t()));
    let workload = Workload::new(size, ours, Tolerance::Relative(1e-6), expected);
    Ok(workload.against("Python rapidfuzz", Some(1.2), theirs))
}
