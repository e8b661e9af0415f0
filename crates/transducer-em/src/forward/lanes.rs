//! The divided recurrence with one dictionary entry in each `f64` lane.

use std::f64::consts::LN_2;
use std::sync::Arc;

use edit_core::Symbol;
use edit_core::engine::{
    Batches, Distinct, FloatProfile, LaneKernel, MAX_LANES, STRIP, Scored, Strings,
};
use fearless_simd::prelude::*;

use super::{Channel, START, START_BITS, finish};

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
    delete_all: S::f64s,
}

pub(super) struct Query<S: Simd> {
    ratios: FloatProfile<S>,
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
            Prepared {
                rows,
                padding: S::f64s::from_fn(simd, |lane| (height - entry(lane).len()) as f64),
                delete_all: S::f64s::from_fn(simd, |lane| channel.delete_all(entry(lane))),
            }
        });
        Self { simd, channel: Arc::clone(channel), prepared: prepared.collect(), batches }
    }

    /// The last cell of `A` in each lane.
    #[inline(always)]
    fn run(&self, query: &mut Query<S>, batch: &Prepared<S>) -> S::f64s {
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
        }
        query.row.last().copied().unwrap_or(edge)
    }
}

impl<S: Simd> LaneKernel for ForwardLanes<S> {
    type Query = Query<S>;

    fn batches(&self) -> &Batches {
        &self.batches
    }

    fn prepare(&self, query: &[Symbol]) -> Option<Query<S>> {
        let Distinct { symbols, slots } = Distinct::new(query);
        let ratio =
            |a: Option<_>, slot: usize| a.map_or(0.0, |a| self.channel.ratio(a, symbols[slot]));
        Some(Query {
            ratios: FloatProfile::new(self.simd, &self.batches, symbols.len(), ratio)?,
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
    ) -> Scored {
        let batch = &self.prepared[batch];
        let last = self.simd.vectorize(
            #[inline(always)]
            || self.run(query, batch),
        );
        let mut scored = Scored::default();
        for (lane, &last) in last.as_slice().iter().enumerate() {
            let gaps = batch.delete_all[lane] + query.insert_all;
            // The exponent alone rules most lanes out, without a logarithm.
            let bits_at_most = (last.to_bits() >> 52) as i64 - 1023 + START_BITS + 2;
            if last.is_finite() && gaps.is_finite() && gaps - bits_at_most as f64 * LN_2 > bound {
                continue;
            }
            let cost = finish(gaps, last);
            costs[lane] = cost.unwrap_or(0.0);
            *(if cost.is_some() { &mut scored.exact } else { &mut scored.unsure }) |= 1 << lane;
        }
        scored
    }
}
