//! Cost tables, on the strings of 40 to 100 symbols.

use anyhow::Result;
use edit_core::{CostTable, Metric};
use rand::RngExt;
use serde_json::json;

use super::{cells, numbers};
use crate::inputs::{self, Lists};
use crate::{Case, Runner, Tolerance, Workload, peers};

pub const CASES: &[Case] = &[
    Case { name: "table/integer", prepare: integer },
    Case { name: "table/float", prepare: float },
    Case { name: "table/several-symbols", prepare: several_symbols },
];

type Listed = Vec<(&'static str, &'static str, f64)>;

const LETTERS: [&str; 8] = ["a", "b", "c", "d", "e", "f", "g", "h"];

/// A cost for each substitution.
fn listed(mut cost: impl FnMut() -> f64) -> Listed {
    let edits = LETTERS.into_iter().flat_map(|from| LETTERS.map(|to| (from, to)));
    edits.filter(|(from, to)| from != to).map(|(from, to)| (from, to, cost())).collect()
}

/// Random substitution costs. All gaps must cost the same, since the peer always matches two equal
/// symbols, and is wrong if their gaps cost less.
fn float_costs() -> Listed {
    let mut rng = inputs::rng(5);
    listed(|| rng.random_range(0.2..2.0))
}

fn matrix(lists: &Lists, costs: &Listed, gap: f64) -> Result<Workload> {
    let builder = CostTable::builder().costs(costs.clone()).insertion(gap).deletion(gap);
    let table = builder.build()?;
    let expected = lists.spot_checks(|x, y| table.reference_distance(x, y));
    let Lists { entries, queries } = lists.clone();
    let work = move || builder.build().map(|table| table.matrix(&entries, &queries));
    let ours = Runner::new(work, |matrix| matrix.map_or(Vec::new(), |m| numbers(m.t())));
    Ok(Workload::new(
        cells(&lists.entries, &lists.queries),
        ours,
        Tolerance::Relative(1e-12),
        expected,
    ))
}

/// Substitutions from 1 to 9. The peer has one cost for all gaps.
fn integer() -> Result<Workload> {
    let lists = Lists::strings();
    let mut rng = inputs::rng(4);
    let gap = 5.0;
    let costs = listed(|| f64::from(rng.random_range(1..=9)));
    let theirs = peers::python("stringzillas", lists.with(json!({ "costs": costs, "gap": gap })));
    Ok(matrix(&lists, &costs, gap)?.against("stringzillas", Some(2.0), theirs))
}

fn float() -> Result<Workload> {
    let lists = Lists::strings().first(100);
    let costs = float_costs();
    let theirs = peers::python("weighted_levenshtein", lists.with(json!({ "costs": costs })));
    Ok(matrix(&lists, &costs, 1.0)?.against("weighted-levenshtein", Some(8.0), theirs))
}

/// Edits of several symbols, which no peer supports.
fn several_symbols() -> Result<Workload> {
    let rules = [("ab", "c"), ("d", "ef"), ("gh", "hg"), ("a", "bbb"), ("cc", ""), ("fe", "a")];
    let costs = [float_costs(), rules.map(|(from, to)| (from, to, 0.3)).into()].concat();
    matrix(&Lists::strings().first(50), &costs, 1.0)
}
