//! Unit-cost distances on many short strings.

use anyhow::Result;
use edit_core::{Classic, Damerau, Keep, Levenshtein, Metric, Osa};
use rapidfuzz::distance::levenshtein as theirs;
use serde_json::json;

use super::{best_matches, cells, numbers};
use crate::inputs::Lists;
use crate::{Case, Runner, Tolerance, Workload, peers};

pub const CASES: &[Case] = &[
    Case {
        name: "levenshtein/matrix-words",
        prepare: || matrix(Levenshtein, Lists::words(), Some(1.2)),
    },
    Case { name: "levenshtein/matrix-words-f64", prepare: wide_matrix },
    Case {
        name: "levenshtein/matrix-strings",
        prepare: || matrix(Levenshtein, Lists::strings(), Some(1.2)),
    },
    Case { name: "levenshtein/pairs-words", prepare: || pairs(Lists::words(), Some(1.0)) },
    Case { name: "levenshtein/pairs-strings", prepare: || pairs(Lists::strings(), None) },
    Case { name: "levenshtein/nearest-word", prepare: nearest },
    Case { name: "osa/matrix-strings", prepare: || matrix(Osa, Lists::strings(), None) },
    Case {
        name: "damerau/matrix-strings",
        prepare: || matrix(Damerau, Lists::strings().first(20), Some(5.0)),
    },
];

fn checked(classic: Classic, lists: &Lists, ours: Runner) -> Workload {
    let expected = lists.spot_checks(|x, y| classic.reference_distance(x, y));
    Workload::new(cells(&lists.entries, &lists.queries), ours, Tolerance::Exact, expected)
}

fn cdist(classic: Classic, lists: &Lists, dtype: &str) -> Runner {
    let metric = match classic {
        Osa => "OSA",
        Damerau => "DamerauLevenshtein",
        _ => "Levenshtein",
    };
    peers::python("cdist", lists.with(json!({ "metric": metric, "dtype": dtype })))
}

/// Both sides fill a matrix of bytes, which is the quickest for each.
fn matrix(classic: Classic, lists: Lists, target: Option<f64>) -> Result<Workload> {
    let Lists { entries, queries } = lists.clone();
    let work = move || classic.dictionary(&entries).matrix_with(&queries, |cost| cost as u8);
    let ours = Runner::new(work, |matrix| numbers(matrix.t()));
    let theirs = cdist(classic, &lists, "uint8");
    Ok(checked(classic, &lists, ours).against("Python rapidfuzz", target, theirs))
}

fn wide_matrix() -> Result<Workload> {
    let lists = Lists::words();
    let Lists { entries, queries } = lists.clone();
    let ours = Runner::new(move || Levenshtein.matrix(&entries, &queries), |m| numbers(m.t()));
    let theirs = cdist(Levenshtein, &lists, "float64");
    Ok(checked(Levenshtein, &lists, ours).against("Python rapidfuzz", None, theirs))
}

/// One call for each pair. The peer is given bytes, on which it is faster than on characters.
fn pairs(lists: Lists, prepared_target: Option<f64>) -> Result<Workload> {
    fn each(lists: &Lists, score: impl Fn(&str, &str) -> usize + Sync + 'static) -> Runner {
        let lists = lists.clone();
        Runner::new(move || lists.each_pair(|x, y| score(x, y) as u8), |all| numbers(&all))
    }
    let Lists { entries, queries } = lists.clone();
    let prepared = move || {
        let mut all = Vec::with_capacity(entries.len() * queries.len());
        for query in queries.iter().map(|query| theirs::BatchComparator::new(query.bytes())) {
            all.extend(entries.iter().map(|entry| query.distance(entry.bytes()) as u8));
        }
        all
    };
    Ok(checked(Levenshtein, &lists, each(&lists, |x, y| edit_core::levenshtein(x, y)))
        .against(
            "rapidfuzz crate",
            Some(1.0),
            each(&lists, |x, y| theirs::distance(x.bytes(), y.bytes())),
        )
        .against(
            "the same, query prepared",
            prepared_target,
            Runner::new(prepared, |all| numbers(&all)),
        ))
}

fn nearest() -> Result<Workload> {
    let lists = Lists::words();
    let scan = |query: &String| {
        let costs = lists.entries.iter().map(|entry| Levenshtein.reference_distance(entry, query));
        let (index, cost) = costs.flatten().enumerate().min_by(|a, b| a.1.total_cmp(&b.1))?;
        Some([index as f64, cost])
    };
    let expected = lists.queries[..10].iter().filter_map(scan).flatten().enumerate();
    let Lists { entries, queries } = lists.clone();
    let work = move || Levenshtein.dictionary(&entries).search_many(&queries, Keep::all().best(1));
    let size = (lists.queries.len() as u64, "queries");
    let workload = Workload::new(size, Runner::new(work, best_matches), Tolerance::Exact, expected);
    Ok(workload.against(
        "Python rapidfuzz",
        None,
        peers::python("extract_one", lists.with(json!({}))),
    ))
}
