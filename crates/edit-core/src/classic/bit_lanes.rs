//! Unit-cost distances from one query to a batch of dictionary entries, one entry in each SIMD lane.
//!
//! **Method.** Myers' bit-parallel algorithm ([`crate::engine::myers`]) on 16-bit words. An entry's
//! symbols are the rows and the query's are the columns. A batch uses as many words a lane as its
//! longest entry needs. Narrow words waste few bits on short entries: with AVX-512, one step advances
//! 32 entries by one query symbol.
//!
//! **Complexity.** `⌈n / 16⌉ m` vector steps for a batch whose longest entry has `n` symbols and a
//! query of `m` symbols.
//!
//! **Invariant.** The top cell of the last column is `m`, so an entry's distance is `m` plus the sum
//! of that column's vertical differences over the entry's own rows. Rows past the end of an entry
//! cannot affect the rows above them, and are masked out of the sum.

use fearless_simd::prelude::*;

use super::variant::Classic;
use crate::Symbol;
use crate::engine::myers::{Column, Horizontal, INDEL, LEVENSHTEIN, Lanes, OSA, Recurrence};
use crate::engine::{
    Batches, LaneKernel, LaneResults, MAX_LANES, MatchMasks, QueryMasks, Strings, WORD_BITS,
};

/// Dictionary entries prepared for the bit-parallel kernel.
pub(super) struct BitLanes<S: Simd> {
    classic: Classic,
    entries: MatchMasks<S>,
}

/// A prepared query and its scratch space.
pub(super) struct Query<'a, S: Simd> {
    masks: QueryMasks<'a, S>,
    /// The words of the current column, from top to bottom.
    column: Vec<Column<Lanes<S::u16s>>>,
}

impl<S: Simd> BitLanes<S> {
    pub fn new(simd: S, classic: Classic, entries: &Strings) -> Self {
        Self { classic, entries: MatchMasks::new(simd, entries) }
    }

    /// Returns each lane's distance minus the length of the query, modulo 2^16.
    #[inline(always)]
    fn myers_offsets<const RECURRENCE: Recurrence>(
        &self,
        query: &mut Query<S>,
        first_word: usize,
        words: usize,
    ) -> S::u16s {
        let first = Column::first(Lanes(S::u16s::splat(self.entries.simd, 0)));
        // Local arrays of one or two words stay in registers.
        match words {
            1 => self.sweep::<RECURRENCE>(&query.masks, first_word, &mut [first; 1]),
            2 => self.sweep::<RECURRENCE>(&query.masks, first_word, &mut [first; 2]),
            _ => {
                let column = &mut query.column[..words];
                column.fill(first);
                self.sweep::<RECURRENCE>(&query.masks, first_word, column)
            }
        }
    }

    /// Advances `column` over the whole query, and returns the sum of its vertical differences.
    #[inline(always)]
    fn sweep<const RECURRENCE: Recurrence>(
        &self,
        query: &QueryMasks<S>,
        first_word: usize,
        column: &mut [Column<Lanes<S::u16s>>],
    ) -> S::u16s {
        let [zero, one] = [0, 1].map(|word| Lanes(S::u16s::splat(self.entries.simd, word)));
        for masks in query.iter() {
            let mut carry = Horizontal::top_row(zero, one);
            let masks = &masks[first_word..first_word + column.len()];
            for (word, &pm) in column.iter_mut().zip(masks) {
                carry = word.step::<RECURRENCE>(Lanes(pm), carry).map(
                    #[inline(always)]
                    |bits| Lanes(bits.0 >> (WORD_BITS as u32 - 1)),
                );
            }
        }
        let mut offsets = zero.0;
        let used_rows = &self.entries.used_rows[first_word..first_word + column.len()];
        for (word, &used) in column.iter().zip(used_rows) {
            offsets += (word.vp.0 & used).count_ones() - (word.vn.0 & used).count_ones();
        }
        offsets
    }

    /// Returns each lane's Hamming distance minus the length of the query, modulo 2^16. The value is
    /// meaningful only for entries that are as long as the query.
    #[inline(always)]
    fn hamming_offsets(&self, query: &Query<S>, first_word: usize) -> S::u16s {
        let mut offsets = S::u16s::splat(self.entries.simd, 0);
        for (row, masks) in query.masks.iter().enumerate() {
            let pm = masks[first_word + row / WORD_BITS];
            offsets -= (pm >> (row % WORD_BITS) as u32) & 1;
        }
        offsets
    }

    /// Returns the bit mask of the lanes within `bound`. If there is one, writes all lanes to `costs`.
    #[inline(always)]
    fn costs(&self, query: &mut Query<S>, batch: usize, bound: f64, costs: &mut [f64]) -> u64 {
        let (first_word, lengths) = self.entries.layouts[batch];
        let words = self.entries.batches.batches[batch].longest.div_ceil(WORD_BITS);
        let query_len = query.masks.len() as u16;
        let offsets = match self.classic {
            Classic::Osa => self.myers_offsets::<OSA>(query, first_word, words),
            Classic::Indel | Classic::Lcs => self.myers_offsets::<INDEL>(query, first_word, words),
            Classic::Hamming => self.hamming_offsets(query, first_word),
            _ => self.myers_offsets::<LEVENSHTEIN>(query, first_word, words),
        };
        let mut distances = offsets + query_len;
        if self.classic == Classic::Lcs {
            // The LCS distance is half the sum of the indel distance and the length difference.
            distances = (distances + lengths.max(query_len) - lengths.min(query_len)) >> 1;
        }
        let mut within_bound = distances.simd_le(bound as u16).to_bitmask();
        if self.classic == Classic::Hamming {
            within_bound &= lengths.simd_eq(query_len).to_bitmask();
        }
        if within_bound != 0 {
            for (cost, &distance) in costs.iter_mut().zip(distances.as_slice()) {
                *cost = f64::from(distance);
            }
        }
        within_bound
    }
}

impl<S: Simd> LaneKernel for BitLanes<S> {
    type Query<'a> = Query<'a, S>;

    fn batches(&self) -> &Batches {
        &self.entries.batches
    }

    fn prepare(&self, query: &[Symbol]) -> Option<Query<'_, S>> {
        let zero = S::u16s::splat(self.entries.simd, 0);
        let column = vec![Column::first(Lanes(zero)); self.entries.max_words()];
        Some(Query { masks: self.entries.of_query(query)?, column })
    }

    #[inline]
    fn score(
        &self,
        query: &mut Query<S>,
        batch: usize,
        bound: f64,
        costs: &mut [f64; MAX_LANES],
    ) -> LaneResults {
        let (insertions, deletions) =
            self.entries.batches.batches[batch].min_gaps(query.masks.len());
        let min_gaps = insertions + deletions;
        if min_gaps as f64 > bound || (min_gaps > 0 && self.classic == Classic::Hamming) {
            return LaneResults::default();
        }
        let exact = self.entries.simd.vectorize(
            #[inline(always)]
            || self.costs(query, batch, bound, costs),
        );
        LaneResults { exact, needs_verification: 0 }
    }
}
