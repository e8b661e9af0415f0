//! Lower bounds on the constrained distance, with one entry in each byte lane.
//!
//! An entry of `n` symbols loses `n - m` more than it gains. So take the cheapest deletion off each
//! deletion and put it on each insertion: the total falls by a known amount, and what is left, the
//! *excess*, is small enough for a byte. Costs are rounded down and sums saturate, so every result
//! is a lower bound. Counts are kept only where they have an upper limit, and substitutions never.

use std::sync::Arc;

use edit_core::Symbol;
use edit_core::engine::byte_profile::{ByteProfile, ByteRows};
use edit_core::engine::{
    Batches, Costs, Distinct, MAX_LANES, ROUNDING_MARGIN, STRIP, Strings, simd,
};
use fearless_simd::dispatch;
use fearless_simd::prelude::*;

use crate::pair::weighed;
use crate::search::{Plans, SwapByEntry};
use crate::{CountSet, Counted};

const FAR: u8 = u8::MAX;

/// With more pairs of counts than this, or more vectors in a row, counts are not kept.
const MOST_STATES: usize = 96;
const MOST_CELLS: usize = 1 << 16;

/// No cost is so large that multiples of it overflow.
const DEAREST: f64 = 1e100;

pub(crate) type Floors = [f64; MAX_LANES];

/// Prepared entries.
pub(crate) trait Screen: Send + Sync {
    fn batches(&self) -> &Batches;

    /// `None` if the entries are better scored one by one.
    fn prepare<'a>(
        &'a self,
        query: &'a [Symbol],
        swap: SwapByEntry,
        plans: &'a Plans,
    ) -> Option<Box<dyn Screening + 'a>>;
}

/// One query against those entries.
pub(crate) trait Screening {
    /// A lower bound for each lane, unless the lengths alone put the batch past `bound`.
    fn floors(&mut self, batch: usize, bound: f64, with_counts: bool) -> Option<Floors>;
}

pub(crate) fn new(entries: &Strings, costs: &Arc<Costs>) -> Box<dyn Screen> {
    dispatch!(simd::level(), simd => Box::new(Lanes::new(simd, entries, costs)) as Box<dyn Screen>)
}

struct Lanes<S: Simd> {
    simd: S,
    costs: Arc<Costs>,
    batches: Batches,
    /// For each batch, its symbols and each lane's length.
    rows: Vec<(ByteRows<S>, Floors)>,
    /// The cheapest deletion of any entry's symbol.
    deletion: f64,
}

impl<S: Simd> Lanes<S> {
    fn new(simd: S, entries: &Strings, costs: &Arc<Costs>) -> Self {
        let batches = Batches::new(entries, S::u8s::LEN);
        let rows = batches.batches.iter().map(|batch| {
            let length = |lane| batch.entries.get(lane).map_or(0.0, |&e| entries[e].len() as f64);
            (ByteRows::new(simd, &batches, batch, entries), std::array::from_fn(length))
        });
        let deletion =
            batches.ranked.iter().map(|&a| costs.delete(a)).fold(f64::INFINITY, f64::min);
        let deletion = if deletion < DEAREST { deletion } else { 0.0 };
        Self { simd, costs: Arc::clone(costs), rows: rows.collect(), deletion, batches }
    }
}

impl<S: Simd> Screen for Lanes<S> {
    fn batches(&self) -> &Batches {
        &self.batches
    }

    fn prepare<'a>(
        &'a self,
        query: &'a [Symbol],
        swap: SwapByEntry,
        plans: &'a Plans,
    ) -> Option<Box<dyn Screening + 'a>> {
        let formula = match swap {
            SwapByEntry::None => (f64::INFINITY, 0.0),
            SwapByEntry::Formula { base, weight } => (base, weight),
            SwapByEntry::Function(_) => return None,
        };
        let distinct = Distinct::new(query);
        // Most of what it would cost to insert the whole query. Few entries are worse.
        let gaps = query.iter().map(|&b| self.costs.insert(b) + self.deletion);
        let reach = 0.6 * gaps.filter(|&gap| gap < DEAREST).sum::<f64>();
        let bytes = Bytes::new(self, query, &distinct, formula, reach)?;
        Some(Box::new(Query {
            lanes: self,
            query,
            distinct,
            formula,
            plans,
            bytes,
            cells: Default::default(),
        }))
    }
}

/// A query's costs, in steps of `quantum`.
struct Bytes<S: Simd> {
    quantum: f64,
    /// The complements of each substitution and of each half of a transposition, then deletion. So
    /// padding, which has 0 for all, can only be deleted, and for nothing.
    profile: ByteProfile<S>,
    insertions: Vec<u8>,
}

impl<S: Simd> Bytes<S> {
    /// With room for an excess of `reach`.
    fn new(
        lanes: &Lanes<S>,
        query: &[Symbol],
        distinct: &Distinct,
        (base, weight): (f64, f64),
        reach: f64,
    ) -> Option<Self> {
        let (costs, symbols) = (&lanes.costs, &distinct.symbols[..]);
        let quantum = (reach / 254.0).clamp(1e-100, DEAREST);
        let per_step = quantum.recip();
        let byte = |cost: f64| (cost * per_step) as u8;
        let value = |a, column: Symbol| match symbols.get(column as usize / 2) {
            None => byte(costs.delete(a) - lanes.deletion),
            Some(&b) if column.is_multiple_of(2) => !byte(costs.substitute(a, b)),
            Some(&b) => !byte(base / 2.0 + weighed(weight, costs.substitute(a, b))),
        };
        let columns: Vec<Symbol> = (0..=2 * symbols.len() as Symbol).collect();
        let profile = ByteProfile::new(lanes.simd, &lanes.batches, &columns, value)?;
        let insertions = query.iter().map(|&b| byte(costs.insert(b) + lanes.deletion)).collect();
        Some(Self { quantum, profile, insertions })
    }
}

struct Query<'a, S: Simd> {
    lanes: &'a Lanes<S>,
    query: &'a [Symbol],
    distinct: Distinct,
    formula: (f64, f64),
    plans: &'a Plans,
    bytes: Bytes<S>,
    /// Three rows, and the halves of transpositions in the row above.
    cells: [Vec<S::u8s>; 4],
}

/// The counts that some entry of a batch allows.
struct Allowed {
    insertions: (usize, usize),
    swaps: (usize, usize),
}

impl<S: Simd> Query<'_, S> {
    /// The excess of each lane. Without `COUNTS` there is one state. With them, a column has one
    /// for each pair of counts.
    #[inline(always)]
    fn run<const COUNTS: bool>(&mut self, rows: &ByteRows<S>, allowed: &Allowed) -> S::u8s {
        let (simd, m) = (self.lanes.simd, self.query.len());
        let far = S::u8s::splat(simd, FAR);
        let (most_insertions, most_swaps) = (allowed.insertions.1, allowed.swaps.1);
        let (gaps, swaps) = if COUNTS { (most_insertions + 1, most_swaps + 1) } else { (1, 1) };
        let states = gaps * swaps;
        // Column `q` is at `q + 1`.
        let [earlier, above, row, halves] = &mut self.cells;
        for (cells, len) in [(&mut *earlier, states), (above, states), (row, states)] {
            cells.clear();
            cells.resize((m + 2) * len, far);
        }
        halves.clear();
        halves.resize(self.distinct.symbols.len(), far);
        let mut inserted = 0_u8;
        for q in 0..=m.min(most_insertions) {
            row[(q + 1) * states + if COUNTS { q * swaps } else { 0 }] =
                S::u8s::splat(simd, inserted);
            inserted = inserted.saturating_add(self.bytes.insertions.get(q).copied().unwrap_or(0));
        }

        let most_deletions = (rows.strips() * STRIP + most_insertions).saturating_sub(m);
        let (slots, insertions) = (&self.distinct.slots[..m], &self.bytes.insertions[..m]);
        for strip in 0..rows.strips() {
            let profile = self.bytes.profile.load(rows, strip);
            for line in 0..STRIP {
                std::mem::swap(earlier, above);
                std::mem::swap(above, row);
                let (r, delete) = (strip * STRIP + line + 1, profile[profile.len() - 1][line]);
                let first = r.saturating_sub(most_deletions).min(m + 1);
                match first {
                    0 => row[states] = above[states].saturating_add(delete),
                    _ => row[first * states..][..states].fill(far),
                }
                let first = first.max(1);
                let mut left = row[first * states];
                let mut half = slots
                    .get(first.wrapping_sub(2))
                    .map_or(far, |&s| !profile[2 * s as usize + 1][line]);
                for q in first..=m.min(r + most_insertions) {
                    let slot = slots[q - 1] as usize;
                    let (substitute, swap) =
                        (!profile[2 * slot][line], half.saturating_add(halves[slot]));
                    half = !profile[2 * slot + 1][line];
                    let insert = S::u8s::splat(simd, insertions[q - 1]);
                    if !COUNTS {
                        let paired = above[q]
                            .saturating_add(substitute)
                            .min(earlier[q - 1].saturating_add(swap));
                        left = paired
                            .min(above[q + 1].saturating_add(delete))
                            .min(left.saturating_add(insert));
                        row[q + 1] = left;
                        continue;
                    }
                    let (before, here) = row[q * states..][..2 * states].split_at_mut(states);
                    let (diagonal, up) = above[q * states..][..2 * states].split_at(states);
                    let two_back = &earlier[(q - 1) * states..][..states];
                    let fewest = allowed.swaps.0.saturating_sub((m - q) / 2);
                    for g in 0..gaps {
                        for at in g * swaps + fewest..g * swaps + swaps.min(q / 2 + 1) {
                            let mut best = up[at]
                                .saturating_add(delete)
                                .min(diagonal[at].saturating_add(substitute));
                            if at > g * swaps {
                                best = best.min(two_back[at - 1].saturating_add(swap));
                            }
                            if g > 0 {
                                best = best.min(before[at - swaps].saturating_add(insert));
                            }
                            here[at] = best;
                        }
                    }
                }
                for (half, column) in halves.iter_mut().zip(profile.chunks_exact(2)) {
                    *half = !column[1][line];
                }
            }
        }
        let (last, mut best) = (&row[(m + 1) * states..], far);
        for g in allowed.insertions.0.min(gaps - 1)..gaps {
            for t in allowed.swaps.0.min(swaps - 1)..swaps {
                best = best.min(last[g * swaps + t]);
            }
        }
        best
    }

    /// `None` if no entry of the batch is feasible.
    fn allowed(&self, batch: usize) -> Option<Allowed> {
        let batch = &self.lanes.batches.batches[batch];
        let plans = self.plans.range(batch.shortest..=batch.longest);
        let span = |operation| {
            let sets = plans.clone().map(|(_, plan)| plan.limits.allowed(operation));
            Some((sets.clone().map(CountSet::least).min()?, sets.map(CountSet::most).max()?))
        };
        Some(Allowed {
            insertions: span(Counted::Insertion)?,
            swaps: span(Counted::Transposition)?,
        })
    }
}

impl<S: Simd> Screening for Query<'_, S> {
    fn floors(&mut self, batch: usize, bound: f64, with_counts: bool) -> Option<Floors> {
        let (lanes, m) = (self.lanes, self.query.len() as f64);
        let (rows, lengths) = &lanes.rows[batch];
        // The margin is on the parts, since the first may be negative and cancel the rest.
        let floor = |n: f64, excess: f64| {
            let gained = lanes.deletion * m * (1.0 + ROUNDING_MARGIN);
            (lanes.deletion * n + excess + lanes.costs.end) * (1.0 - ROUNDING_MARGIN) - gained
        };
        let reach = bound - floor(lengths[0], 0.0);
        let allowed = self.allowed(batch).filter(|_| reach >= 0.0)?;
        let states = (allowed.insertions.1 + 1).saturating_mul(allowed.swaps.1 + 1);
        if with_counts && (states > MOST_STATES || states * self.query.len() > MOST_CELLS) {
            return Some([0.0; MAX_LANES]);
        }
        if with_counts && !(0.4..=1.0).contains(&(reach / (254.0 * self.bytes.quantum))) {
            let bytes = Bytes::new(lanes, self.query, &self.distinct, self.formula, 1.1 * reach);
            self.bytes = bytes.expect("a profile of this size has been made");
        }
        Some(lanes.simd.vectorize(
            #[inline(always)]
            || {
                let excess = match with_counts {
                    true => self.run::<true>(rows, &allowed),
                    false => self.run::<false>(rows, &allowed),
                };
                let mut floors = [0.0; MAX_LANES];
                for ((out, &steps), &n) in floors.iter_mut().zip(excess.as_slice()).zip(lengths) {
                    *out = floor(n, f64::from(steps) * self.bytes.quantum);
                }
                floors
            },
        ))
    }
}
