//! A table with rules or adjacent transpositions, with one entry in each `f64` lane.
//!
//! Where an entry has the truth side of a rule is found once, when the dictionary is made. The
//! number of that side is then looked up like a symbol, in one profile for each length of side.

use fearless_simd::prelude::*;

use super::lattice::Lattice;
use super::pair::Weighted;
use super::rules::Swaps;
use crate::Symbol;
use crate::engine::{
    Batches, Distinct, FloatProfile, LaneKernel, LaneResults, MAX_LANES, STRIP, Strings,
};

pub(super) struct RuleLanes<S: Simd> {
    simd: S,
    table: Weighted,
    batches: Batches,
    /// For each batch, its ranks, and then for each length the truth side that ends in each row.
    rows: Vec<Vec<Vec<u32>>>,
}

/// A rule that ends at a position of the query.
struct Span {
    up: usize,
    left: usize,
    /// Which length of truth side it has, and its column in that profile.
    length: usize,
    column: usize,
}

struct Position {
    slot: usize,
    insert: f64,
    /// The slot of the symbol before, if the two can be swapped.
    swap: Option<usize>,
    spans: Vec<Span>,
}

pub(super) struct Query<S: Simd> {
    /// Deletion, each substitution, and for each symbol 0 where it matches and infinity elsewhere.
    singles: FloatProfile<S>,
    symbols: usize,
    rules: Vec<FloatProfile<S>>,
    /// From the start of the query, where only a rule with no observed side can end.
    positions: Vec<Position>,
    /// The latest rows, newest first.
    rows: Vec<Vec<S::f64s>>,
    matched_above: Vec<S::f64s>,
}

/// The costs of the longer edits, and those that end at each place of a query.
type Spans<S> = (Vec<FloatProfile<S>>, Vec<Vec<Span>>);

impl<S: Simd> RuleLanes<S> {
    pub fn new(simd: S, table: &Weighted, entries: &Strings) -> Self {
        let (batches, sides) = (Batches::new(entries, S::f64s::LEN), &table.costs.rules.truths);
        let rows = batches.batches.iter().map(|batch| {
            let mut rows = vec![batches.rows(batch, entries)];
            let height = rows[0].len() / S::f64s::LEN;
            rows.resize(1 + sides.lengths.len(), vec![0; rows[0].len()]);
            for (lane, &entry) in batch.entries.iter().enumerate() {
                let classes = table.costs.classes(&entries[entry]);
                for (numbers, &length) in rows[1..].iter_mut().zip(&sides.lengths) {
                    for (row, end) in (0..height).rev().zip((1..=classes.len()).rev()) {
                        let number = sides.at_end(&classes[..end], length).unwrap_or(0);
                        numbers[row * S::f64s::LEN + lane] = number;
                    }
                }
            }
            rows
        });
        Self { simd, table: table.clone(), rows: rows.collect(), batches }
    }

    /// The last cell of each lane, unless all are sure to be past `bound`.
    #[inline(always)]
    fn run(
        &self,
        query: &mut Query<S>,
        top: &[f64],
        ranks: &[Vec<u32>],
        bound: f64,
    ) -> Option<S::f64s> {
        let Query { singles, symbols, rules, positions, rows, matched_above } = query;
        let splat = |value| S::f64s::splat(self.simd, value);
        let (far, costs) = (splat(f64::INFINITY), &self.table.costs);
        let swap = if let Swaps::Adjacent(cost) = costs.swaps { cost } else { f64::INFINITY };
        rows[0].iter_mut().zip(top).for_each(|(cell, &cost)| *cell = splat(cost));
        matched_above.fill(far);
        let (width, mut rows_past) = (STRIP * S::f64s::LEN, 0);
        for start in (0..ranks[0].len()).step_by(width) {
            let singles = singles.load(&ranks[0][start..]);
            for (profile, numbers) in rules.iter_mut().zip(&ranks[1..]) {
                profile.load(&numbers[start..]);
            }
            let (substitute, matched) = singles[1..].split_at(*symbols);
            for row in 0..STRIP {
                rows.rotate_right(1);
                let (mut diagonal, mut left, mut lowest) = (far, far, far);
                for (j, position) in positions.iter().enumerate() {
                    let up = rows[1][j];
                    let mut best = up + singles[0][row];
                    if j > 0 {
                        best = best.min(diagonal + substitute[position.slot][row]);
                    }
                    if let Some(before) = position.swap {
                        let barred = matched[before][row] + matched_above[position.slot];
                        best = best.min(rows[2][j - 2] + (barred + swap));
                    }
                    for span in &position.spans {
                        let cost = rules[span.length].loaded()[span.column][row];
                        best = best.min(rows[span.up][j - span.left] + cost);
                    }
                    (diagonal, left) = (up, best.min(left + position.insert));
                    (rows[0][j], lowest) = (left, lowest.min(left));
                }
                matched_above.iter_mut().zip(matched).for_each(|(above, now)| *above = now[row]);
                rows_past = if lowest.simd_gt(bound).all_true() { rows_past + 1 } else { 0 };
                if rows_past >= rows.len() - 1 {
                    return None;
                }
            }
        }
        Some(rows[0][positions.len() - 1] + costs.end)
    }

    /// The rules' profiles, and the spans of each position.
    fn spans(&self, query: &[Symbol]) -> Option<Spans<S>> {
        let (rules, classes) = (&self.table.costs.rules, self.table.costs.classes(query));
        let mut spans: Vec<Vec<Span>> = (0..=query.len()).map(|_| Vec::new()).collect();
        let mut profiles = Vec::new();
        for (length, &up) in rules.truths.lengths.iter().enumerate() {
            let mut columns = indexmap::IndexSet::<u32, foldhash::fast::RandomState>::default();
            for (j, spans) in spans.iter_mut().enumerate() {
                let sides = rules.observed.ending(&classes[..j]);
                for (left, side) in sides.filter(|&(_, side)| rules.leads_to(up, side)) {
                    spans.push(Span { up, left, length, column: columns.insert_full(side).0 });
                }
            }
            let cost = |from: usize, column: usize| {
                rules.cost(from as u32, columns[column]).unwrap_or(f64::INFINITY)
            };
            profiles.push(FloatProfile::by_rank(
                self.simd,
                rules.truths.len() + 1,
                columns.len(),
                cost,
            )?);
        }
        Some((profiles, spans))
    }
}

impl<S: Simd> LaneKernel for RuleLanes<S> {
    /// With the lattice's row 0.
    type Query<'a> = (Query<S>, Vec<f64>);

    fn batches(&self) -> &Batches {
        &self.batches
    }

    fn prepare(&self, query: &[Symbol]) -> Option<Self::Query<'_>> {
        let (costs, Distinct { symbols, slots }) = (&self.table.costs, Distinct::new(query));
        let swaps = costs.swaps != Swaps::None;
        // Padding can only be deleted, for free, which leaves a row as it was.
        let cost = |truth, column: usize| match (truth, column.checked_sub(1)) {
            (None, None) => 0.0,
            (Some(a), None) => costs.delete(a),
            (Some(a), Some(slot)) if slot < symbols.len() => costs.substitute(a, symbols[slot]),
            (Some(a), Some(slot)) if a == symbols[slot - symbols.len()] => 0.0,
            _ => f64::INFINITY,
        };
        let columns = 1 + symbols.len() * (1 + usize::from(swaps));
        let singles = FloatProfile::new(self.simd, &self.batches, columns, cost)?;
        let (rules, spans) = self.spans(query)?;

        let position = |(j, spans): (usize, Vec<Span>)| Position {
            slot: slots[..j].last().map_or(0, |&slot| slot as usize),
            insert: query[..j].last().map_or(0.0, |&b| costs.insert(b)),
            swap: match slots[..j] {
                [.., before, last] if swaps && before != last => Some(before as usize),
                _ => None,
            },
            spans,
        };
        let positions: Vec<Position> = spans.into_iter().enumerate().map(position).collect();
        let far = S::f64s::splat(self.simd, f64::INFINITY);
        let rows = vec![vec![far; positions.len()]; costs.rows_above() + 1];
        let matched_above = vec![far; if swaps { symbols.len() } else { 0 }];
        let lanes =
            Query { singles, symbols: symbols.len(), rules, positions, rows, matched_above };
        Some((lanes, Lattice::top_row(costs, query)))
    }

    fn score(
        &self,
        (query, top): &mut Self::Query<'_>,
        batch: usize,
        bound: f64,
        costs: &mut [f64; MAX_LANES],
    ) -> LaneResults {
        let lengths = &self.batches.batches[batch];
        if self.table.floors.cost(lengths.shortest, lengths.gaps(top.len() - 1)) > bound {
            return LaneResults::default();
        }
        let last = self.simd.vectorize(
            #[inline(always)]
            || self.run(query, top, &self.rows[batch], bound),
        );
        last.map_or(LaneResults::default(), |last| {
            last.store_slice(&mut costs[..S::f64s::LEN]);
            LaneResults { exact: u64::MAX, unsure: 0 }
        })
    }
}
