//! Random cost tables, kept as the lists that they were built from.

use std::collections::BTreeMap;

use edit_core::{CostTable, CostTableBuilder, EditKind, Metric};
use proptest::collection::{btree_map, vec};
use proptest::prelude::*;

use crate::support::*;

/// Each kind takes another path: exact bytes, scaled bytes, and screening with `f64` lanes.
pub fn cost_kind() -> impl Strategy<Value = BoxedStrategy<f64>> {
    let whole = |top: u32, step: f64| (0..=top).prop_map(move |n| f64::from(n) * step).boxed();
    proptest::sample::select(vec![
        whole(4, 1.0),
        whole(127, 1.0),
        whole(9, 0.25),
        whole(9, 1000.0),
        whole(70_000, 1.0),
        whole(20, 0.1),
        (0.5..2.0).boxed(),
        prop_oneof![4 => 0.0..3.0, 1 => Just(f64::INFINITY)].boxed(),
        prop_oneof![4 => 0.0..1e-300, 1 => Just(1e300), 1 => Just(1.0)].boxed(),
    ])
}

/// Costs for some edits among `symbols`, with sides of up to `longest` symbols.
pub fn builder(symbols: u32, longest: usize) -> impl Strategy<Value = Listed> {
    cost_kind().prop_flat_map(move |cost| {
        let side = || vec(0..symbols, 0..=longest);
        let listed = btree_map((side(), side()), cost.clone(), 0..8 + 2 * symbols as usize);
        (listed, [cost.clone(), cost.clone(), cost]).prop_map(|(mut listed, defaults)| {
            listed.remove(&(vec![], vec![]));
            Listed { listed, defaults, swap: None }
        })
    })
}

/// Tables with edits of several symbols, transpositions of either sort, or both.
pub fn with_spans(symbols: u32) -> impl Strategy<Value = Listed> {
    let listed = (1..=3_usize).prop_flat_map(move |longest| builder(symbols, longest));
    let share = proptest::sample::select(&[0.5, 0.6, 1.0][..]);
    (listed, 0..3, share).prop_map(|(listed, sort, share)| {
        let dearest = |default: usize, side: fn(&(Word, Word)) -> [&Word; 2]| {
            let gaps = listed.listed.iter().filter(|(edit, _)| side(edit).map(Vec::len) == [0, 1]);
            gaps.fold(listed.defaults[default], |most, (_, &cost)| most.max(cost))
        };
        let gaps = dearest(0, |(from, to)| [from, to]) + dearest(1, |(from, to)| [to, from]);
        let swaps = [None, Some((share * listed.defaults[2], false)), Some((share * gaps, true))];
        Listed { swap: swaps[sort as usize], ..listed }
    })
}

#[derive(Clone, Debug)]
pub struct Listed {
    pub listed: BTreeMap<(Word, Word), f64>,
    pub defaults: [f64; 3],
    /// The cost of a transposition, and whether it may have gaps inside.
    pub swap: Option<(f64, bool)>,
}

impl Listed {
    pub fn builder(&self) -> CostTableBuilder<[u32]> {
        let [insertion, deletion, substitution] = self.defaults;
        let builder = CostTable::builder()
            .costs(self.listed.iter().map(|((from, to), &cost)| (from, to, cost)))
            .insertion(insertion)
            .deletion(deletion)
            .substitution(substitution);
        match self.swap {
            None => builder,
            Some((cost, false)) => builder.osa_transposition(cost),
            Some((cost, true)) => builder.damerau_transposition(cost),
        }
    }

    pub fn table(&self) -> CostTable<[u32]> {
        self.builder().build().unwrap()
    }

    fn price_of_swap(&self, from: &[u32], to: &[u32]) -> f64 {
        match (self.swap, from, to) {
            (Some((cost, gaps)), [a, deleted @ .., b], [c, inserted @ .., d])
                if (a, b) == (d, c) && a != b && (gaps || from.len() + to.len() == 4) =>
            {
                let deletions = deleted.iter().map(|&a| self.price(EditKind::Delete, &[a], &[]));
                let insertions = inserted.iter().map(|&b| self.price(EditKind::Insert, &[], &[b]));
                cost + deletions.chain(insertions).sum::<f64>()
            }
            _ => f64::INFINITY,
        }
    }

    /// The cost of one edit, read from the list and not from the table.
    pub fn price(&self, kind: EditKind, from: &[u32], to: &[u32]) -> f64 {
        if kind == EditKind::Transpose {
            return self.price_of_swap(from, to);
        }
        let unlisted = match (from.len(), to.len()) {
            (0, 1) => self.defaults[0],
            (1, 0) => self.defaults[1],
            (1, 1) if from == to => 0.0,
            (1, 1) => self.defaults[2],
            _ => f64::INFINITY,
        };
        self.listed.get(&(from.to_vec(), to.to_vec())).copied().unwrap_or(unlisted)
    }

    /// The least cost over every way to cut both words into edits.
    pub fn brute_force(&self, x: &[u32], y: &[u32]) -> f64 {
        let cuts = (0..=x.len()).flat_map(|i| (0..=y.len()).map(move |j| (i, j)));
        let cuts = cuts.filter(|&cut| cut != (x.len(), y.len()));
        let price =
            |from, to| self.price(EditKind::Replace, from, to).min(self.price_of_swap(from, to));
        let priced = cuts.map(|(i, j)| (i, j, price(&x[i..], &y[j..])));
        let costs = priced.filter(|cut| cut.2.is_finite());
        let none = if x.is_empty() && y.is_empty() { 0.0 } else { f64::INFINITY };
        costs.map(|(i, j, last)| self.brute_force(&x[..i], &y[..j]) + last).fold(none, f64::min)
    }
}

pub fn check_pair(listed: &Listed, (x, y): (&[u32], &[u32])) {
    let table = listed.table();
    let expected = table.reference_distance(x, y);
    check_distance(&table, (x, y), expected);
    let replayed =
        table.align(x, y).map(|s| replay(&s, (x, y), |kind, a, b| listed.price(kind, a, b)));
    assert_eq!(replayed, expected);
}
