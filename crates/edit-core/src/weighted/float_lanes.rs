//! The recurrence of `reference` with one entry in each `f64` lane.

use fearless_simd::prelude::*;

use super::pair::Weighted;
use crate::Symbol;
use crate::engine::{
    Batches, Distinct, FloatProfile, LaneKernel, LaneResults, MAX_LANES, STRIP, Strings,
};

pub(super) struct FloatLanes<S: Simd> {
    simd: S,
    table: Weighted,
    batches: Batches,
    rows: Vec<Vec<u32>>,
}

pub(super) struct Query<S: Simd> {
    /// Column 0 is deletion, and the rest substitution by the query's distinct symbols.
    profile: FloatProfile<S>,
    /// For each position, its column of the profile and its cost of insertion.
    positions: Vec<(usize, f64)>,
    row: Vec<S::f64s>,
}

impl<S: Simd> FloatLanes<S> {
    pub fn new(simd: S, table: &Weighted, entries: &Strings) -> Self {
        let batches = Batches::new(entries, S::f64s::LEN);
        let rows = batches.batches.iter().map(|batch| batches.rows(batch, entries)).collect();
        Self { simd, table: table.clone(), batches, rows }
    }

    #[inline(always)]
    fn run(&self, query: &mut Query<S>, rows: &[u32]) -> S::f64s {
        let splat = |value| S::f64s::splat(self.simd, value);
        let mut edge = splat(0.0);
        let mut sum = edge;
        for (cell, &(_, insert)) in query.row.iter_mut().zip(&query.positions) {
            sum += insert;
            *cell = sum;
        }
        for strip in rows.chunks_exact(STRIP * S::f64s::LEN) {
            let profile = query.profile.load(strip);
            let delete = profile[0];
            let mut corner = edge;
            let mut left = [edge; STRIP];
            for row in 0..STRIP {
                edge += delete[row];
                left[row] = edge;
            }
            for (cell, &(column, insert)) in query.row.iter_mut().zip(&query.positions) {
                let (substitute, insert) = (&profile[column], splat(insert));
                let (mut diagonal, mut up) = (corner, *cell);
                corner = up;
                for row in 0..STRIP {
                    up = (diagonal + substitute[row]).min(left[row] + insert).min(up + delete[row]);
                    diagonal = std::mem::replace(&mut left[row], up);
                }
                *cell = up;
            }
        }
        query.row.last().copied().unwrap_or(edge) + self.table.costs.end
    }
}

impl<S: Simd> LaneKernel for FloatLanes<S> {
    type Query<'a> = Query<S>;

    fn batches(&self) -> &Batches {
        &self.batches
    }

    fn prepare(&self, query: &[Symbol]) -> Option<Query<S>> {
        let (costs, Distinct { symbols, slots }) = (&self.table.costs, Distinct::new(query));
        // Padding can only be deleted, for free, which leaves a row as it was.
        let cost = |truth, column: usize| match (truth, column) {
            (None, 0) => 0.0,
            (None, _) => f64::INFINITY,
            (Some(a), 0) => costs.delete(a),
            (Some(a), _) => costs.substitute(a, symbols[column - 1]),
        };
        let position = |(&slot, &b): (&u32, &Symbol)| (slot as usize + 1, costs.insert(b));
        Some(Query {
            profile: FloatProfile::new(self.simd, &self.batches, symbols.len() + 1, cost)?,
            positions: slots.iter().zip(query).map(position).collect(),
            row: vec![S::f64s::splat(self.simd, 0.0); query.len()],
        })
    }

    fn score(
        &self,
        query: &mut Query<S>,
        batch: usize,
        _: f64,
        costs: &mut [f64; MAX_LANES],
    ) -> LaneResults {
        self.simd.vectorize(
            #[inline(always)]
            || self.run(query, &self.rows[batch]).store_slice(&mut costs[..S::f64s::LEN]),
        );
        LaneResults { exact: u64::MAX, unsure: 0 }
    }
}
