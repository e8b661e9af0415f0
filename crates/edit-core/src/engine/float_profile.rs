//! A query profile of `f64` values: a table, built once for each query, of every entry symbol against
//! each of the query's columns. Lane kernels read their costs from it.
//!
//! A SIMD gather would take one load for each lane and column. Instead, each lane loads a whole vector
//! of adjacent columns, and the resulting square is transposed in registers.

use fearless_simd::prelude::*;

use super::batches::{Batches, STRIP};
use crate::Symbol;

/// A query whose profile would have more cells than this is scored one pair at a time.
pub(super) const MAX_PROFILE_CELLS: usize = 1 << 22;

/// The number of `f64` lanes in the widest vector.
const MAX_F64_LANES: usize = 8;

/// A table of values by symbol rank and column, which is read one strip of rows at a time.
#[derive(Debug)]
pub struct FloatProfile<S: Simd> {
    /// For each rank, the values of all columns, in `vectors_per_rank` vectors.
    table: Vec<S::f64s>,
    vectors_per_rank: usize,
    /// The result of the latest [`load`](Self::load).
    strip: Vec<[S::f64s; STRIP]>,
}

impl<S: Simd> FloatProfile<S> {
    /// Tabulates `value(symbol, column)` for each symbol of `batches`, and for `None`, which is padding.
    /// Returns `None` if the table would be too large.
    #[inline(always)]
    pub fn new(
        simd: S,
        batches: &Batches,
        columns: usize,
        value: impl Fn(Option<Symbol>, usize) -> f64,
    ) -> Option<Self> {
        let symbol = |rank: usize| rank.checked_sub(1).map(|index| batches.ranked[index]);
        Self::by_rank(simd, batches.ranked.len() + 1, columns, |rank, column| {
            value(symbol(rank), column)
        })
    }

    /// Tabulates `value(rank, column)` for each rank below `ranks`. Returns `None` if the table would be
    /// too large.
    #[inline(always)]
    pub fn by_rank(
        simd: S,
        ranks: usize,
        columns: usize,
        value: impl Fn(usize, usize) -> f64,
    ) -> Option<Self> {
        let lanes = S::f64s::LEN;
        let vectors_per_rank = columns.div_ceil(lanes);
        if ranks.saturating_mul(columns) > MAX_PROFILE_CELLS {
            return None;
        }
        let zero = S::f64s::splat(simd, 0.0);
        let mut table = vec![zero; ranks * vectors_per_rank];
        for rank in 0..ranks {
            for column in 0..columns {
                table[rank * vectors_per_rank + column / lanes][column % lanes] =
                    value(rank, column);
            }
        }
        Some(Self { table, vectors_per_rank, strip: vec![[zero; STRIP]; vectors_per_rank * lanes] })
    }

    /// Looks up the first strip of `strip`, which holds ranks in the layout of [`Batches::rows`]. The
    /// result is indexed by column, then by row of the strip, then by lane.
    ///
    /// # Panics
    ///
    /// Panics if `strip` is shorter than one strip, and may panic if a rank is not in the table.
    #[inline(always)]
    pub fn load(&mut self, strip: &[u32]) -> &[[S::f64s; STRIP]] {
        let lanes = S::f64s::LEN;
        let strip = &strip[..STRIP * lanes];
        for (group, columns) in self.strip.chunks_exact_mut(lanes).enumerate() {
            for (row, ranks) in strip.chunks_exact(lanes).enumerate() {
                let mut square = [self.table[group]; MAX_F64_LANES];
                for lane in 0..lanes {
                    square[lane] = self.table[ranks[lane] as usize * self.vectors_per_rank + group];
                }
                // log2(n) perfect shuffles transpose an n by n square.
                for _ in 0..lanes.ilog2() {
                    let before = square;
                    for k in 0..lanes / 2 {
                        (square[2 * k], square[2 * k + 1]) =
                            before[k].interleave(before[k + lanes / 2]);
                    }
                }
                for column in 0..lanes {
                    columns[column][row] = square[column];
                }
            }
        }
        &self.strip
    }

    /// Returns the result of the latest [`load`](Self::load) again.
    #[inline(always)]
    pub fn loaded(&self) -> &[[S::f64s; STRIP]] {
        &self.strip
    }
}
