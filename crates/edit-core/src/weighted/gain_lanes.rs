//! A cost table in byte lanes, at any length, without overflow.
//!
//! Deleting all of the truth and inserting all of the query is always a script. Aligning `a` with
//! `b` instead gains `delete(a) + insert(b) - substitute(a, b)`, so the distance is that worst
//! cost less the best total gain:
//!
//! ```text
//! G(i, j) = max(G(i-1, j), G(i, j-1), G(i-1, j-1) + gain(a, b))
//! ```
//!
//! Neighbouring cells of `G` differ by at most one gain. The lanes hold those differences (as in
//! Suzuki and Kasahara, 2018), so if a gain fits in a byte, everything does. Where the gains are
//! not whole multiples of a small enough quantum they are rounded up, and the result is a lower
//! bound that screens the entries.

use fearless_simd::prelude::*;

use super::costs::{Costs, least};
use super::pair::Weighted;
use crate::Symbol;
use crate::engine::byte_profile::{ByteProfile, ByteRows};
use crate::engine::{
    Batches, Distinct, LaneKernel, LaneResults, MAX_LANES, ROUNDING_MARGIN, STRIP, Strings,
};

/// How gains become bytes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Quantum {
    /// The gain that a byte of 1 stands for.
    size: f64,
    /// What an insertion or deletion is taken to cost at most, so that a forbidden one has a gain.
    cap: f64,
    /// Whether bytes lose nothing.
    pub exact: bool,
}

impl Quantum {
    /// Costs count as whole if they are whole in 256ths, and below 2^16: their sums are exact.
    const PARTS: f64 = 256.0;
    const WHOLE_BELOW: f64 = 65536.0;
    /// No sum of capped costs overflows.
    const HIGHEST_CAP: f64 = 1e100;

    pub fn new(costs: &Costs) -> Self {
        let gaps = || costs.insert.iter().chain(&costs.delete).copied();
        let finite = || gaps().chain(costs.substitution_costs()).filter(|cost| cost.is_finite());
        let cap = least(finite().fold(0.0, f64::max), Self::HIGHEST_CAP);
        let dearest = |costs: &[f64]| least(costs.iter().copied().fold(0.0, f64::max), cap);
        let widest = dearest(&costs.insert) + dearest(&costs.delete);

        let useful = costs.substitution_costs().filter(|&cost| cost < widest);
        let divisor = gaps().chain(useful).try_fold(0, |divisor, cost| {
            let parts = cost * Self::PARTS;
            (cost < Self::WHOLE_BELOW && parts.fract() == 0.0).then(|| gcd(divisor, parts as u32))
        });
        match divisor.map(|divisor| f64::from(divisor.max(1)) / Self::PARTS) {
            Some(size) if widest <= 255.0 * size => Self { size, cap, exact: true },
            _ => Self { size: (widest / 254.0).max(f64::MIN_POSITIVE), cap, exact: false },
        }
    }
}

fn gcd(a: u32, b: u32) -> u32 {
    if b == 0 { a } else { gcd(b, a % b) }
}

pub(super) struct GainLanes<S: Simd> {
    simd: S,
    table: Weighted,
    batches: Batches,
    /// For each batch, its symbols and the cost of deleting each lane's entry.
    rows: Vec<(ByteRows<S>, Vec<f64>)>,
}

pub(super) struct Query<S: Simd> {
    profile: ByteProfile<S>,
    slots: Vec<u32>,
    /// The cost of inserting the whole query.
    insert: f64,
    /// `G(i, j) - G(i, j - 1)` along the latest row.
    across: Vec<S::u8s>,
}

impl<S: Simd> GainLanes<S> {
    pub fn new(simd: S, table: &Weighted, entries: &Strings) -> Self {
        let batches = Batches::new(entries, S::u8s::LEN);
        let delete = |&a: &Symbol| least(table.costs.delete(a), table.quantum.cap);
        let rows = batches.batches.iter().map(|batch| {
            let mut worst = vec![0.0; S::u8s::LEN];
            for (worst, &entry) in worst.iter_mut().zip(&batch.entries) {
                *worst = entries[entry].iter().map(delete).fold(0.0, |sum, cost| sum + cost);
            }
            (ByteRows::new(simd, &batches, batch, entries), worst)
        });
        Self { simd, table: table.clone(), rows: rows.collect(), batches }
    }

    /// The best total gain of each lane, in quanta.
    #[inline(always)]
    fn gains(&self, query: &mut Query<S>, rows: &ByteRows<S>) -> [u32; MAX_LANES] {
        let zero = S::u8s::splat(self.simd, 0);
        query.across.fill(zero);
        let mut totals = [S::u32s::splat(self.simd, 0); 4];
        for strip in 0..rows.strips() {
            let profile = query.profile.load(rows, strip);
            // G(i, j) - G(i - 1, j) for each row of the strip.
            let mut down = [zero; STRIP];
            for (cell, &slot) in query.across.iter_mut().zip(&query.slots) {
                let (gain, mut across) = (&profile[slot as usize], *cell);
                for row in 0..STRIP {
                    let step = gain[row].max(down[row]).max(across);
                    (across, down[row]) = (step - down[row], step - across);
                }
                *cell = across;
            }
            let (mut low, mut high) = zero.widen();
            for down in down {
                let halves = down.widen();
                (low, high) = (low + halves.0, high + halves.1);
            }
            let ((a, b), (c, d)) = (low.widen(), high.widen());
            totals = [totals[0] + a, totals[1] + b, totals[2] + c, totals[3] + d];
        }
        let mut gains = [0; MAX_LANES];
        for (total, gains) in totals.iter().zip(gains.chunks_exact_mut(S::u32s::LEN)) {
            total.store_slice(gains);
        }
        gains
    }
}

impl<S: Simd> LaneKernel for GainLanes<S> {
    type Query<'a> = Query<S>;

    fn batches(&self) -> &Batches {
        &self.batches
    }

    fn prepare(&self, query: &[Symbol]) -> Option<Query<S>> {
        let (costs, Quantum { size, cap, .. }) = (&self.table.costs, self.table.quantum);
        let Distinct { symbols, slots } = Distinct::new(query);
        let insert = |b| least(costs.insert(b), cap);
        let gain = |a, b| {
            let gain = least(costs.delete(a), cap) + insert(b) - costs.substitute(a, b);
            if gain > 0.0 { ((gain / size).ceil() as u8).max(1) } else { 0 }
        };
        self.simd.vectorize(
            #[inline(always)]
            || {
                Some(Query {
                    profile: ByteProfile::new(self.simd, &self.batches, &symbols, gain)?,
                    slots,
                    insert: query.iter().fold(0.0, |sum, &b| sum + insert(b)),
                    across: vec![S::u8s::splat(self.simd, 0); query.len()],
                })
            },
        )
    }

    fn score(
        &self,
        query: &mut Query<S>,
        batch: usize,
        bound: f64,
        costs: &mut [f64; MAX_LANES],
    ) -> LaneResults {
        let Weighted { floors, quantum, costs: table, .. } = &self.table;
        let lengths = &self.batches.batches[batch];
        if floors.cost(lengths.shortest, lengths.gaps(query.slots.len())) > bound {
            return LaneResults::default();
        }
        let (rows, delete) = &self.rows[batch];
        let shrink = if quantum.exact { 1.0 } else { 1.0 - ROUNDING_MARGIN };
        let lanes = self.simd.vectorize(
            #[inline(always)]
            || {
                let gains = self.gains(query, rows);
                let costs = &mut costs[..S::u8s::LEN];
                for ((cost, delete), gain) in costs.iter_mut().zip(delete).zip(gains) {
                    let edits = (delete + query.insert) * shrink - f64::from(gain) * quantum.size;
                    *cost = edits + table.end;
                }
                LaneResults::lanes_within(costs, bound)
            },
        );
        if quantum.exact {
            LaneResults { exact: lanes, unsure: 0 }
        } else {
            LaneResults { exact: 0, unsure: lanes }
        }
    }
}
