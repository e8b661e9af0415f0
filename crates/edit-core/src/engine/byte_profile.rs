//! A query profile of bytes: a table, built once for each query, of every entry symbol against each
//! distinct symbol of the query. Lane kernels read their costs from it.
//!
//! A column of the table holds one byte for each symbol rank. If a batch's ranks fit in bytes, a byte
//! shuffle looks up all its lanes at once.

use fearless_simd::prelude::*;

use super::batches::{Batch, Batches, STRIP};
use super::float_profile::MAX_PROFILE_CELLS;
use super::strings::Strings;
use crate::Symbol;

/// The [`Batches::rows`] of one batch, in the narrowest type that holds its ranks.
pub enum ByteRows<S: Simd> {
    /// Every rank fits in a byte, so lookups use byte shuffles.
    Narrow {
        /// A vector of ranks for each row.
        rows: Vec<S::u8s>,
        /// The number of vectors at the start of a profile column that these ranks can fall in.
        chunks: usize,
    },
    /// Some rank exceeds 255, so lookups go one lane at a time.
    Wide(Vec<u32>),
}

impl<S: Simd> ByteRows<S> {
    /// Returns the rows of `batch`.
    pub fn new(simd: S, batches: &Batches, batch: &Batch, entries: &Strings) -> Self {
        let ranks = batches.rows(batch, entries);
        let max_rank = ranks.iter().max().map_or(0, |&rank| rank as usize);
        if max_rank > usize::from(u8::MAX) {
            return Self::Wide(ranks);
        }
        let bytes: Vec<u8> = ranks.iter().map(|&rank| rank as u8).collect();
        let rows = bytes.chunks(S::u8s::LEN).map(|row| S::u8s::from_slice(simd, row)).collect();
        Self::Narrow { rows, chunks: max_rank / S::u8s::LEN + 1 }
    }

    /// Returns the number of strips in the batch.
    pub fn strips(&self) -> usize {
        match self {
            Self::Narrow { rows, .. } => rows.len() / STRIP,
            Self::Wide(ranks) => ranks.len() / (STRIP * S::u8s::LEN),
        }
    }
}

/// A table of bytes by query symbol and symbol rank, which is read one strip of rows at a time.
pub struct ByteProfile<S: Simd> {
    /// For each query symbol, the bytes of all ranks, in `vectors_per_column` vectors. Padding has 0.
    table: Vec<S::u8s>,
    vectors_per_column: usize,
    /// The result of the latest [`load`](Self::load).
    strip: Vec<[S::u8s; STRIP]>,
}

impl<S: Simd> ByteProfile<S> {
    /// Tabulates `value(entry symbol, query symbol)`. Returns `None` if the table would be too large.
    #[inline(always)]
    pub fn new(
        simd: S,
        batches: &Batches,
        query: &[Symbol],
        value: impl Fn(Symbol, Symbol) -> u8,
    ) -> Option<Self> {
        let lanes = S::u8s::LEN;
        if batches.ranked.len().saturating_mul(query.len()) > MAX_PROFILE_CELLS {
            return None;
        }
        let vectors_per_column = batches.ranked.len() / lanes + 1;
        let zero = S::u8s::splat(simd, 0);
        let mut table = vec![zero; vectors_per_column * query.len()];
        for (column, &observed) in table.chunks_exact_mut(vectors_per_column).zip(query) {
            for (rank, &truth) in (1..).zip(&batches.ranked) {
                column[rank / lanes][rank % lanes] = value(truth, observed);
            }
        }
        Some(Self { table, vectors_per_column, strip: vec![[zero; STRIP]; query.len()] })
    }

    /// Looks up strip number `strip` of `rows`. The result is indexed by query symbol, then by row of
    /// the strip, then by lane.
    ///
    /// # Panics
    ///
    /// May panic if `rows` has no such strip, or belongs to other batches than the profile.
    #[inline(always)]
    pub fn load(&mut self, rows: &ByteRows<S>, strip: usize) -> &[[S::u8s; STRIP]] {
        let lanes = S::u8s::LEN;
        for (out, column) in
            self.strip.iter_mut().zip(self.table.chunks_exact(self.vectors_per_column))
        {
            match rows {
                ByteRows::Narrow { rows, chunks } => {
                    let ranks = &rows[strip * STRIP..][..STRIP];
                    for row in 0..STRIP {
                        out[row] = column[0].swizzle_dyn_precise(ranks[row]);
                    }
                    // A rank outside a chunk becomes an out-of-range index, for which the shuffle gives 0.
                    for (chunk, bytes) in column[..*chunks].iter().enumerate().skip(1) {
                        for row in 0..STRIP {
                            out[row] |=
                                bytes.swizzle_dyn_precise(ranks[row] - (chunk * lanes) as u8);
                        }
                    }
                }
                ByteRows::Wide(ranks) => {
                    let ranks = &ranks[strip * STRIP * lanes..][..STRIP * lanes];
                    for (index, &rank) in ranks.iter().enumerate() {
                        let rank = rank as usize;
                        out[index / lanes][index % lanes] = column[rank / lanes][rank % lanes];
                    }
                }
            }
        }
        &self.strip
    }
}
