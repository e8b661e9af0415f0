//! Random cost tables. Each is kept as the list of costs that it is built from, which is the oracle.

use std::collections::BTreeMap;

use edit_core::{CostTable, CostTableBuilder, EditKind, Metric};
use proptest::collection::{btree_map, vec};
use proptest::prelude::*;

use crate::support::*;

/// Chooses a distribution of costs. Between them they exercise exact byte lanes with several step
/// sizes, byte lanes as a filter, and `f64` lanes.
pub fn cost_distribution() -> impl Strategy<Value = BoxedStrategy<f64>> {
    let multiples = |max: u32, step: f64| (0..=max).prop_map(move |n| f64::from(n) * step).boxed();
    proptest::sample::select(vec![
        multiples(4, 1.0),
        multiples(127, 1.0),
        multiples(9, 0.25),
        multiples(9, 1000.0),
        multiples(70_000, 1.0),
        multiples(20, 0.1),
        (0.5..2.0).boxed(),
        prop_oneof![4 => 0.0..3.0, 1 => Just(f64::INFINITY)].boxed(),
        prop_oneof![4 => 0.0..1e-300, 1 => Just(1e300), 1 => Just(1.0)].boxed(),
    ])
}

/// Generates tables without transpositions, over `symbols` symbols, with sides of up to `max_side_len`.
pub fn table_spec(symbols: u32, max_side_len: usize) -> impl Strategy<Value = TableSpec> {
    cost_distribution().prop_flat_map(move |cost| {
        let side = || vec(0..symbols, 0..=max_side_len);
        let edits = btree_map((side(), side()), cost.clone(), 0..8 + 2 * symbols as usize);
        (edits, [cost.clone(), cost.clone(), cost]).prop_map(|(mut edits, defaults)| {
            edits.remove(&(vec![], vec![]));
            TableSpec { edits, defaults, transposition: None }
        })
    })
}

/// Generates tables that may have multi-symbol rules, and transpositions of either kind.
pub fn multi_symbol_table_spec(symbols: u32) -> impl Strategy<Value = TableSpec> {
    let spec = (1..=3_usize).prop_flat_map(move |max_side_len| table_spec(symbols, max_side_len));
    let factor = proptest::sample::select(&[0.5, 0.6, 1.0][..]);
    (spec, 0..3, factor).prop_map(|(spec, kind, factor)| {
        let [insertion, deletion, substitution] = spec.defaults;
        let max_cost = |default: f64, shape: (usize, usize)| {
            let edits = spec.edits.iter().filter(|((from, to), _)| (from.len(), to.len()) == shape);
            edits.fold(default, |max, (_, &cost)| max.max(cost))
        };
        let gaps = max_cost(insertion, (0, 1)) + max_cost(deletion, (1, 0));
        let kinds = [None, Some((factor * substitution, false)), Some((factor * gaps, true))];
        TableSpec { transposition: kinds[kind as usize], ..spec }
    })
}

/// The costs that a table is built from.
#[derive(Clone, Debug)]
pub struct TableSpec {
    pub edits: BTreeMap<(Word, Word), f64>,
    /// The costs of an unlisted insertion, deletion and substitution.
    pub defaults: [f64; 3],
    /// The cost of a transposition, and `true` if it is of the Damerau kind.
    pub transposition: Option<(f64, bool)>,
}

impl TableSpec {
    pub fn builder(&self) -> CostTableBuilder<[u32]> {
        let [insertion, deletion, substitution] = self.defaults;
        let builder = CostTable::builder()
            .costs(self.edits.iter().map(|((from, to), &cost)| (from, to, cost)))
            .insertion(insertion)
            .deletion(deletion)
            .substitution(substitution);
        match self.transposition {
            None => builder,
            Some((cost, false)) => builder.osa_transposition(cost),
            Some((cost, true)) => builder.damerau_transposition(cost),
        }
    }

    pub fn table(&self) -> CostTable<[u32]> {
        self.builder().build().unwrap()
    }

    fn transposition_cost(&self, from: &[u32], to: &[u32]) -> f64 {
        match (self.transposition, from, to) {
            (Some((cost, gaps)), [a, deleted @ .., b], [c, inserted @ .., d])
                if (a, b) == (d, c) && a != b && (gaps || from.len() + to.len() == 4) =>
            {
                let deletions =
                    deleted.iter().map(|&a| self.edit_cost(EditKind::Delete, &[a], &[]));
                let insertions =
                    inserted.iter().map(|&b| self.edit_cost(EditKind::Insert, &[], &[b]));
                cost + deletions.chain(insertions).sum::<f64>()
            }
            _ => f64::INFINITY,
        }
    }

    /// Returns the cost of one edit, read from the list rather than from the built table.
    pub fn edit_cost(&self, kind: EditKind, from: &[u32], to: &[u32]) -> f64 {
        if kind == EditKind::Transpose {
            return self.transposition_cost(from, to);
        }
        let unlisted = match (from.len(), to.len()) {
            (0, 1) => self.defaults[0],
            (1, 0) => self.defaults[1],
            (1, 1) if from == to => 0.0,
            (1, 1) => self.defaults[2],
            _ => f64::INFINITY,
        };
        self.edits.get(&(from.to_vec(), to.to_vec())).copied().unwrap_or(unlisted)
    }

    /// Returns the least cost over every way to split both words into edits.
    pub fn brute_force(&self, x: &[u32], y: &[u32]) -> f64 {
        let splits = (0..=x.len()).flat_map(|i| (0..=y.len()).map(move |j| (i, j)));
        let splits = splits.filter(|&split| split != (x.len(), y.len()));
        let edit_cost = |from, to| {
            self.edit_cost(EditKind::Replace, from, to).min(self.transposition_cost(from, to))
        };
        let with_costs = splits.map(|(i, j)| (i, j, edit_cost(&x[i..], &y[j..])));
        let costs = with_costs.filter(|split| split.2.is_finite());
        let empty_script = if x.is_empty() && y.is_empty() { 0.0 } else { f64::INFINITY };
        costs
            .map(|(i, j, last)| self.brute_force(&x[..i], &y[..j]) + last)
            .fold(empty_script, f64::min)
    }
}

/// Checks the distance, cutoffs and script of one pair against the reference.
pub fn check_pair(listed: &TableSpec, (x, y): (&[u32], &[u32])) {
    let table = listed.table();
    let expected = table.reference_distance(x, y);
    check_distance(&table, (x, y), expected);
    let replayed =
        table.align(x, y).map(|s| replay(&s, (x, y), |kind, a, b| listed.edit_cost(kind, a, b)));
    assert_eq!(replayed, expected);
}
