//! The recurrence of `damerau` with one entry in each byte lane.
//!
//! Additions saturate, so a lane holds its distance or 255, whichever is less.

use fearless_simd::prelude::*;

use crate::Symbol;
use crate::engine::byte_profile::{ByteProfile, ByteRows};
use crate::engine::{Batches, Distinct, LaneKernel, LaneResults, MAX_LANES, STRIP, Strings};

const FAR: u8 = u8::MAX;

/// Stands in the profile for the cost of deleting a row, which padding does not have.
const DELETION: Symbol = Symbol::MAX;

pub(super) struct DamerauLanes<S: Simd> {
    simd: S,
    batches: Batches,
    rows: Vec<ByteRows<S>>,
}

/// What one position of the query keeps from row to row.
#[derive(Clone, Copy)]
struct Cells<V> {
    above: V,
    earlier: V,
    down: V,
    /// All ones where the row above matched.
    matched: V,
}

pub(super) struct Query<S: Simd> {
    profile: ByteProfile<S>,
    slots: Vec<u32>,
    cells: Vec<Cells<S::u8s>>,
}

impl<S: Simd> DamerauLanes<S> {
    pub fn new(simd: S, entries: &Strings) -> Self {
        let batches = Batches::new(entries, S::u8s::LEN);
        let rows = batches.batches.iter().map(|b| ByteRows::new(simd, &batches, b, entries));
        Self { simd, rows: rows.collect(), batches }
    }

    #[inline(always)]
    fn run(&self, query: &mut Query<S>, rows: &ByteRows<S>) -> S::u8s {
        let [zero, one, far] = [0, 1, FAR].map(|byte| S::u8s::splat(self.simd, byte));
        let mut above = zero;
        for cells in &mut query.cells {
            above = above.saturating_add(one);
            *cells = Cells { above, earlier: far, down: far, matched: zero };
        }
        let (mut edge, mut earlier_edge) = (zero, far);
        for strip in 0..rows.strips() {
            let profile = query.profile.load(rows, strip);
            for (row, &delete) in profile[profile.len() - 1].iter().enumerate().take(STRIP) {
                // The cells to the left in the two rows above, and the one before that.
                let (mut diagonal, mut earlier, mut beyond) = (edge, earlier_edge, far);
                (earlier_edge, edge) = (edge, edge.saturating_add(delete));
                let (mut left, mut along, mut left_matched) = (edge, far, zero);
                for (cells, &slot) in query.cells.iter_mut().zip(&query.slots) {
                    let matched = profile[slot as usize][row];
                    let down = cells.down.saturating_add(one);
                    along = along.saturating_add(one);
                    let swap = (down | !left_matched).min(along | !cells.matched);
                    let change = diagonal.saturating_add(one & !matched);
                    let best = change.min(swap).min(cells.above.saturating_add(delete));
                    left = best.min(left.saturating_add(one));

                    along = (matched & earlier) | (!matched & along);
                    let down = (matched & beyond) | (!matched & down);
                    (beyond, diagonal, earlier) = (diagonal, cells.above, cells.earlier);
                    *cells = Cells { above: left, earlier: diagonal, down, matched };
                    left_matched = matched;
                }
            }
        }
        query.cells.last().map_or(edge, |cells| cells.above)
    }
}

impl<S: Simd> LaneKernel for DamerauLanes<S> {
    type Query<'a> = Query<S>;

    fn batches(&self) -> &Batches {
        &self.batches
    }

    fn prepare(&self, query: &[Symbol]) -> Option<Query<S>> {
        let Distinct { mut symbols, slots } = Distinct::new(query);
        symbols.push(DELETION);
        let byte = |a, b| if a == b { u8::MAX } else { u8::from(b == DELETION) };
        let profile = ByteProfile::new(self.simd, &self.batches, &symbols, byte)?;
        let zero = S::u8s::splat(self.simd, 0);
        let cells = Cells { above: zero, earlier: zero, down: zero, matched: zero };
        Some(Query { profile, slots, cells: vec![cells; query.len()] })
    }

    fn score(
        &self,
        query: &mut Query<S>,
        batch: usize,
        bound: f64,
        costs: &mut [f64; MAX_LANES],
    ) -> LaneResults {
        let (insertions, deletions) = self.batches.batches[batch].gaps(query.slots.len());
        if (insertions + deletions) as f64 > bound {
            return LaneResults::default();
        }
        self.simd.vectorize(
            #[inline(always)]
            || {
                let counts = self.run(query, &self.rows[batch]);
                costs.iter_mut().zip(counts.as_slice()).for_each(|(c, &n)| *c = f64::from(n));
                let kept = counts.simd_le(bound as u8).to_bitmask();
                let saturated = counts.simd_eq(FAR).to_bitmask();
                LaneResults { exact: kept & !saturated, unsure: kept & saturated }
            },
        )
    }
}
