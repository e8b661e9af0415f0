//! Looking up an `f64` for each lane's symbol against each symbol of the query.

use fearless_simd::prelude::*;

use super::{Batches, STRIP};
use crate::Symbol;

/// A query whose table would be larger is scored one pair at a time.
pub(super) const LARGEST_TABLE: usize = 1 << 22;

/// The most `f64` lanes that a vector has.
const WIDEST: usize = 8;

/// A table of entry symbols against `columns`, read a strip of rows at a time.
///
/// A gather would cost a load for each lane and column. Instead each lane loads a vector of
/// neighbouring columns, and the square is transposed in registers.
#[derive(Debug)]
pub struct FloatProfile<S: Simd> {
    /// For each rank, `groups` vectors of columns.
    table: Vec<S::f64s>,
    groups: usize,
    strip: Vec<[S::f64s; STRIP]>,
}

impl<S: Simd> FloatProfile<S> {
    /// Tabulates `value(symbol, column)`, where the symbol `None` is padding.
    #[inline(always)]
    pub fn new(
        simd: S,
        batches: &Batches,
        columns: usize,
        value: impl Fn(Option<Symbol>, usize) -> f64,
    ) -> Option<Self> {
        let symbol = |rank: usize| rank.checked_sub(1).map(|at| batches.ranked[at]);
        Self::by_rank(simd, batches.ranked.len() + 1, columns, |rank, at| value(symbol(rank), at))
    }

    /// Tabulates `value(rank, column)`.
    #[inline(always)]
    pub fn by_rank(
        simd: S,
        ranks: usize,
        columns: usize,
        value: impl Fn(usize, usize) -> f64,
    ) -> Option<Self> {
        let lanes = S::f64s::LEN;
        let groups = columns.div_ceil(lanes);
        if ranks.saturating_mul(columns) > LARGEST_TABLE {
            return None;
        }
        let zero = S::f64s::splat(simd, 0.0);
        let mut table = vec![zero; ranks * groups];
        for rank in 0..ranks {
            for column in 0..columns {
                table[rank * groups + column / lanes][column % lanes] = value(rank, column);
            }
        }
        Some(Self { table, groups, strip: vec![[zero; STRIP]; groups * lanes] })
    }

    /// For each column, its values against the lanes of each row of a strip of [`Batches::rows`].
    #[inline(always)]
    pub fn load(&mut self, strip: &[u32]) -> &[[S::f64s; STRIP]] {
        let lanes = S::f64s::LEN;
        let strip = &strip[..STRIP * lanes];
        for (group, columns) in self.strip.chunks_exact_mut(lanes).enumerate() {
            for (row, ranks) in strip.chunks_exact(lanes).enumerate() {
                let mut square = [self.table[group]; WIDEST];
                for lane in 0..lanes {
                    square[lane] = self.table[ranks[lane] as usize * self.groups + group];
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

    /// What [`load`](Self::load) last gave.
    #[inline(always)]
    pub fn loaded(&self) -> &[[S::f64s; STRIP]] {
        &self.strip
    }
}
