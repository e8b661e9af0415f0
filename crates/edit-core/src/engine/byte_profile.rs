//! Looking up a byte for each lane's symbol against each symbol of the query.

use fearless_simd::prelude::*;

use super::float_profile::LARGEST_TABLE;
use super::{Batch, Batches, STRIP, Strings};
use crate::Symbol;

/// The [`Batches::rows`] of one batch, as narrow as its ranks allow.
pub enum ByteRows<S: Simd> {
    /// Looked up with byte permutes, in the first `chunks` vectors of a column.
    Narrow {
        /// A vector of ranks for each row.
        rows: Vec<S::u8s>,
        /// How many vectors of a column those ranks reach.
        chunks: usize,
    },
    /// Looked up one lane at a time.
    Wide(Vec<u32>),
}

impl<S: Simd> ByteRows<S> {
    /// The rows of `batch`.
    pub fn new(simd: S, batches: &Batches, batch: &Batch, entries: &Strings) -> Self {
        let ranks = batches.rows(batch, entries);
        let highest = ranks.iter().max().map_or(0, |&rank| rank as usize);
        if highest > usize::from(u8::MAX) {
            return Self::Wide(ranks);
        }
        let bytes: Vec<u8> = ranks.iter().map(|&rank| rank as u8).collect();
        let rows = bytes.chunks(S::u8s::LEN).map(|row| S::u8s::from_slice(simd, row)).collect();
        Self::Narrow { rows, chunks: highest / S::u8s::LEN + 1 }
    }

    /// The number of strips.
    pub fn strips(&self) -> usize {
        match self {
            Self::Narrow { rows, .. } => rows.len() / STRIP,
            Self::Wide(ranks) => ranks.len() / (STRIP * S::u8s::LEN),
        }
    }
}

/// A table of entry symbols against the query's distinct symbols, read a strip at a time.
pub struct ByteProfile<S: Simd> {
    /// For each query symbol, `height` vectors of bytes by rank. Padding has 0.
    table: Vec<S::u8s>,
    height: usize,
    strip: Vec<[S::u8s; STRIP]>,
}

impl<S: Simd> ByteProfile<S> {
    /// Tabulates `value(entry symbol, query symbol)`.
    #[inline(always)]
    pub fn new(
        simd: S,
        batches: &Batches,
        query: &[Symbol],
        value: impl Fn(Symbol, Symbol) -> u8,
    ) -> Option<Self> {
        let lanes = S::u8s::LEN;
        if batches.ranked.len().saturating_mul(query.len()) > LARGEST_TABLE {
            return None;
        }
        let height = batches.ranked.len() / lanes + 1;
        let zero = S::u8s::splat(simd, 0);
        let mut table = vec![zero; height * query.len()];
        for (column, &observed) in table.chunks_exact_mut(height).zip(query) {
            for (rank, &truth) in (1..).zip(&batches.ranked) {
                column[rank / lanes][rank % lanes] = value(truth, observed);
            }
        }
        Some(Self { table, height, strip: vec![[zero; STRIP]; query.len()] })
    }

    /// For each query symbol, its bytes against the lanes of each row of strip number `strip`.
    #[inline(always)]
    pub fn load(&mut self, rows: &ByteRows<S>, strip: usize) -> &[[S::u8s; STRIP]] {
        let lanes = S::u8s::LEN;
        for (out, column) in self.strip.iter_mut().zip(self.table.chunks_exact(self.height)) {
            match rows {
                ByteRows::Narrow { rows, chunks } => {
                    let ranks = &rows[strip * STRIP..][..STRIP];
                    for row in 0..STRIP {
                        out[row] = column[0].swizzle_dyn_precise(ranks[row]);
                    }
                    // A rank outside a chunk wraps to an index that the permute answers with 0.
                    for (chunk, bytes) in column[..*chunks].iter().enumerate().skip(1) {
                        for row in 0..STRIP {
                            out[row] |=
                                bytes.swizzle_dyn_precise(ranks[row] - (chunk * lanes) as u8);
                        }
                    }
                }
                ByteRows::Wide(ranks) => {
                    let ranks = &ranks[strip * STRIP * lanes..][..STRIP * lanes];
                    for (at, &rank) in ranks.iter().enumerate() {
                        let rank = rank as usize;
                        out[at / lanes][at % lanes] = column[rank / lanes][rank % lanes];
                    }
                }
            }
        }
        &self.strip
    }
}
