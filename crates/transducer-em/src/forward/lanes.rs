//! The divided recurrence with one dictionary entry in each `f64` lane.

use std::cell::OnceCell;
use std::sync::Arc;

use edit_core::Symbol;
use edit_core::engine::{
    Batches, Distinct, FloatProfile, LaneKernel, LaneResults, MAX_LANES, STRIP, Strings,
};
use fearless_simd::prelude::*;

use super::outlook::{Outlook, ln_at_most};
use super::{Channel, START, START_COST, finish};

/// Far more than the rounding of any cost that fits in lanes.
const MARGIN: f64 = 1e-6;

pub(super) struct ForwardLanes<S: Simd> {
    simd: S,
    channel: Arc<Channel>,
    batches: Batches,
    prepared: Vec<Prepared<S>>,
}

/// One batch.
struct Prepared<S: Simd> {
    rows: Vec<u32>,
    /// How many rows come before each lane's entry.
    padding: S::f64s,
    /// The cost of deleting what each lane's entry has had by the end of each strip, from before
    /// the first. Huge in unused lanes, so that they keep no batch alive.
    deleted: Vec<S::f64s>,
    /// Whether every symbol can be deleted.
    divisible: bool,
}

pub(super) struct Query<S: Simd> {
    ratios: FloatProfile<S>,
    symbols: Vec<Symbol>,
    /// Made when a bound is first known.
    outlook: OnceCell<Option<Outlook>>,
    slots: Vec<u32>,
    insert_all: f64,
    row: Vec<S::f64s>,
}

impl<S: Simd> ForwardLanes<S> {
    pub fn new(simd: S, channel: &Arc<Channel>, entries: &Strings) -> Self {
        let batches = Batches::new(entries, S::f64s::LEN);
        let prepared = batches.batches.iter().map(|batch| {
            let rows = batches.rows(batch, entries);
            let entry = |lane| batch.entries.get(lane).map_or(&[][..], |&entry| &entries[entry]);
            let height = rows.len() / S::f64s::LEN;
            let mut deleted = vec![S::f64s::splat(simd, f64::MAX); height / STRIP + 1];
            for lane in 0..batch.entries.len() {
                let (mut sum, mut rest) = (0.0, entry(lane));
                for (strips_to_go, deleted) in deleted.iter_mut().rev().enumerate().rev() {
                    let (done, later) =
                        rest.split_at(rest.len().saturating_sub(strips_to_go * STRIP));
                    (sum, rest) = (channel.delete_all(sum, done), later);
                    deleted[lane] = sum;
                }
            }
            let padding = S::f64s::from_fn(simd, |lane| (height - entry(lane).len()) as f64);
            let divisible = deleted[height / STRIP].as_slice().iter().all(|cost| cost.is_finite());
            Prepared { rows, padding, deleted, divisible }
        });
        Self { simd, channel: Arc::clone(channel), prepared: prepared.collect(), batches }
    }

    /// The last cell of `A` in each lane, unless all the lanes are sure to be past `bound`.
    #[inline(always)]
    fn run(&self, query: &mut Query<S>, number: usize, bound: f64) -> Option<S::f64s> {
        let (lengths, batch) = (&self.batches.batches[number], &self.prepared[number]);
        let outlook = (bound < f64::INFINITY).then(|| {
            let longest = self.batches.batches.last().map_or(0, |batch| batch.longest);
            query.outlook.get_or_init(|| Outlook::new(&self.channel, &query.symbols, longest))
        });
        let outlook = outlook.and_then(Option::as_ref);
        // An impossible deletion makes the division by it meaningless.
        let outlook = outlook.filter(|_| batch.divisible);
        let room = bound + MARGIN - query.insert_all;
        let mut each_length = lengths.shortest..=lengths.longest;
        if outlook.is_some_and(|outlook| each_length.all(|length| outlook.floor(length) > room)) {
            return None;
        }

        let splat = |value| S::f64s::splat(self.simd, value);
        // A lane holds zeros until its last row of padding, which becomes its row 0.
        let edge_of =
            |row: usize| batch.padding.simd_le(row as f64).select(splat(START), splat(0.0));
        let mut edge = edge_of(0);
        query.row.fill(edge);
        for (number, strip) in batch.rows.chunks_exact(STRIP * S::f64s::LEN).enumerate() {
            let ratios = query.ratios.load(strip);
            let mut corner = edge;
            let mut left = [edge; STRIP];
            for (row, left) in left.iter_mut().enumerate() {
                edge = edge_of(number * STRIP + row + 1);
                *left = edge;
            }
            for (cell, &slot) in query.row.iter_mut().zip(&query.slots) {
                let ratio = &ratios[slot as usize];
                let (mut diagonal, mut up) = (corner, *cell);
                corner = up;
                for row in 0..STRIP {
                    up = left[row] + (up + ratio[row] * diagonal);
                    diagonal = std::mem::replace(&mut left[row], up);
                }
                *cell = up;
            }

            let to_go = batch.deleted.len() - 2 - number;
            // A lane that is still in its padding holds zeros, which say nothing of its entry.
            if let Some(outlook) = outlook
                && (1..=lengths.shortest / STRIP).contains(&to_go)
            {
                let reach = weighed(edge, &query.row, outlook.weights(to_go));
                let room = room + START_COST - (to_go * STRIP) as f64 * outlook.deletion;
                let gains = S::f64s::from_fn(self.simd, |lane| ln_at_most(reach[lane]));
                if (batch.deleted[number + 1] - gains).simd_gt(room).all_true() {
                    return None;
                }
            }
        }
        Some(query.row.last().copied().unwrap_or(edge))
    }
}

/// The sum of each cell times its weight, in four parts that do not wait for each other.
#[inline(always)]
fn weighed<S: Simd, V: SimdFloat<S, Element = f64>>(edge: V, row: &[V], weights: &[f64]) -> V {
    let zero = V::splat(edge.token(), 0.0);
    let mut sums = [edge * weights[0], zero, zero, zero];
    let ((cells, last_cells), (weights, last_weights)) =
        (row.as_chunks::<4>(), weights[1..].as_chunks::<4>());
    for (cells, weights) in cells.iter().zip(weights) {
        for part in 0..4 {
            sums[part] = cells[part].mul_add(weights[part], sums[part]);
        }
    }
    for (cell, &weight) in last_cells.iter().zip(last_weights) {
        sums[0] = cell.mul_add(weight, sums[0]);
    }
    (sums[0] + sums[1]) + (sums[2] + sums[3])
}

impl<S: Simd> LaneKernel for ForwardLanes<S> {
    type Query<'a> = Query<S>;

    fn batches(&self) -> &Batches {
        &self.batches
    }

    fn prepare(&self, query: &[Symbol]) -> Option<Query<S>> {
        let Distinct { symbols, slots } = Distinct::new(query);
        let ratio =
            |a: Option<_>, slot: usize| a.map_or(0.0, |a| self.channel.ratio(a, symbols[slot]));
        Some(Query {
            ratios: FloatProfile::new(self.simd, &self.batches, symbols.len(), ratio)?,
            symbols: query.to_vec(),
            outlook: OnceCell::new(),
            slots,
            insert_all: self.channel.insert_all(query),
            row: vec![S::f64s::splat(self.simd, 0.0); query.len()],
        })
    }

    fn score(
        &self,
        query: &mut Query<S>,
        batch: usize,
        bound: f64,
        costs: &mut [f64; MAX_LANES],
    ) -> LaneResults {
        let mut scored = LaneResults::default();
        let Some(last) = self.simd.vectorize(
            #[inline(always)]
            || self.run(query, batch, bound),
        ) else {
            return scored;
        };
        let deleted =
            self.prepared[batch].deleted.last().expect("it starts before the first strip");
        for (lane, &last) in last.as_slice().iter().enumerate() {
            let gaps = deleted[lane] + query.insert_all;
            if gaps.is_finite() && gaps - ln_at_most(last) - START_COST > bound + MARGIN {
                continue;
            }
            let cost = finish(gaps, last);
            costs[lane] = cost.unwrap_or(0.0);
            *(if cost.is_some() { &mut scored.exact } else { &mut scored.unsure }) |= 1 << lane;
        }
        scored
    }
}
