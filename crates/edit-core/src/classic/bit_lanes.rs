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

use std::borrow::Cow;

use fearless_simd::prelude::*;

use super::variant::Classic;
use crate::Symbol;
use crate::engine::myers::{Column, Horizontal, INDEL, LEVENSHTEIN, Lanes, OSA, Recurrence};
use crate::engine::{Batches, Distinct, LaneKernel, LaneResults, MAX_LANES, Strings};

/// The number of matrix rows in one word of a lane.
const WORD_BITS: usize = 16;

/// The number of symbols, taken by frequency, whose match masks are stored densely.
const MAX_DENSE_RANK: usize = 96;

/// A query is scored one pair at a time if expanding its sparse match masks would take more bytes.
const MAX_QUERY_BYTES: usize = 256 << 20;

/// A longer query is scored one pair at a time, because twice its distance might not fit in a lane.
const MAX_QUERY_LEN: usize = 30_000;

/// The positions of one symbol in all the entries (`Peq` in Myers' paper).
enum MatchMasks<S: Simd> {
    /// One vector for each word of each batch, with a bit set in each row that holds the symbol.
    Dense(Vec<S::u16s>),
    /// The `(word, lane, bit)` of each occurrence. A query that has the symbol expands the list.
    Sparse(Vec<(usize, u8, u8)>),
}

/// Dictionary entries prepared for the bit-parallel kernel. Words are numbered across all batches.
pub(super) struct BitLanes<S: Simd> {
    simd: S,
    classic: Classic,
    batches: Batches,
    /// For each batch, the number of its first word and the length of each lane's entry.
    layouts: Vec<(usize, S::u16s)>,
    /// For each word, the bits that are rows of an entry rather than padding.
    used_rows: Vec<S::u16s>,
    /// Indexed by symbol rank. Rank 0 stands for a symbol that no entry has, and is all zeros.
    match_masks: Vec<MatchMasks<S>>,
}

/// A prepared query and its scratch space.
pub(super) struct Query<'a, S: Simd> {
    /// The dense match masks of each distinct symbol of the query.
    match_masks: Vec<Cow<'a, [S::u16s]>>,
    /// For each position of the query, the index of its symbol in `match_masks`.
    symbol_indices: Vec<u32>,
    /// The words of the current column, from top to bottom.
    column: Vec<Column<Lanes<S::u16s>>>,
}

impl<S: Simd> BitLanes<S> {
    pub fn new(simd: S, classic: Classic, entries: &Strings) -> Self {
        let batches = Batches::new(entries, S::u16s::LEN);
        let zero = S::u16s::splat(simd, 0);
        let words = batches.batches.iter().map(|batch| batch.longest.div_ceil(WORD_BITS)).sum();
        let mut used_rows = vec![zero; words];
        let empty_masks = |rank| match rank {
            ..=MAX_DENSE_RANK => MatchMasks::Dense(vec![zero; words]),
            _ => MatchMasks::Sparse(Vec::new()),
        };
        let mut match_masks: Vec<MatchMasks<S>> =
            (0..=batches.ranked.len()).map(empty_masks).collect();
        let mut layouts = Vec::new();
        let mut first_word = 0;
        for batch in &batches.batches {
            let mut lengths = zero;
            for (lane, &entry) in batch.entries.iter().enumerate() {
                lengths[lane] = entries[entry].len() as u16;
                for (row, &symbol) in entries[entry].iter().enumerate() {
                    let (word, bit) = (first_word + row / WORD_BITS, row % WORD_BITS);
                    used_rows[word][lane] |= 1 << bit;
                    match &mut match_masks[batches.rank(symbol) as usize] {
                        MatchMasks::Dense(masks) => masks[word][lane] |= 1 << bit,
                        MatchMasks::Sparse(list) => list.push((word, lane as u8, bit as u8)),
                    }
                }
            }
            layouts.push((first_word, lengths));
            first_word += batch.longest.div_ceil(WORD_BITS);
        }
        Self { simd, classic, batches, layouts, used_rows, match_masks }
    }

    /// Returns each lane's distance minus the length of the query, modulo 2^16.
    #[inline(always)]
    fn myers_offsets<const RECURRENCE: Recurrence>(
        &self,
        query: &mut Query<S>,
        first_word: usize,
        words: usize,
    ) -> S::u16s {
        let [zero, one] = [0, 1].map(|word| Lanes(S::u16s::splat(self.simd, word)));
        let column = &mut query.column[..words];
        if let [only_word] = column {
            // A local copy of a single word stays in registers.
            let mut word = Column::first(zero);
            for &symbol in &query.symbol_indices {
                let pm = Lanes(query.match_masks[symbol as usize][first_word]);
                word.step::<RECURRENCE>(pm, Horizontal::top_row(zero, one));
            }
            (only_word.vp, only_word.vn) = (word.vp, word.vn);
        } else {
            column.fill(Column::first(zero));
            for &symbol in &query.symbol_indices {
                let mut carry = Horizontal::top_row(zero, one);
                let masks = &query.match_masks[symbol as usize][first_word..][..words];
                for (word, &pm) in column.iter_mut().zip(masks) {
                    carry = word.step::<RECURRENCE>(Lanes(pm), carry).map(
                        #[inline(always)]
                        |bits| Lanes(bits.0 >> (WORD_BITS as u32 - 1)),
                    );
                }
            }
        }
        let mut offsets = zero.0;
        for (word, &used) in column.iter().zip(&self.used_rows[first_word..]) {
            offsets += (word.vp.0 & used).count_ones() - (word.vn.0 & used).count_ones();
        }
        offsets
    }

    /// Returns each lane's Hamming distance minus the length of the query, modulo 2^16. The value is
    /// meaningful only for entries that are as long as the query.
    #[inline(always)]
    fn hamming_offsets(&self, query: &Query<S>, first_word: usize) -> S::u16s {
        let mut offsets = S::u16s::splat(self.simd, 0);
        for (row, &symbol) in query.symbol_indices.iter().enumerate() {
            let pm = query.match_masks[symbol as usize][first_word + row / WORD_BITS];
            offsets -= (pm >> (row % WORD_BITS) as u32) & 1;
        }
        offsets
    }

    /// Returns the bit mask of the lanes within `bound`. If there is one, writes all lanes to `costs`.
    #[inline(always)]
    fn costs(&self, query: &mut Query<S>, batch: usize, bound: f64, costs: &mut [f64]) -> u64 {
        let (first_word, lengths) = self.layouts[batch];
        let words = self.batches.batches[batch].longest.div_ceil(WORD_BITS);
        let query_len = query.symbol_indices.len() as u16;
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
        &self.batches
    }

    fn prepare(&self, query: &[Symbol]) -> Option<Query<'_, S>> {
        let Distinct { symbols, slots: symbol_indices } = Distinct::new(query);
        let ranks = || symbols.iter().map(|&symbol| self.batches.rank(symbol) as usize);
        let sparse_symbols = ranks().filter(|&rank| rank > MAX_DENSE_RANK).count();
        if query.len() > MAX_QUERY_LEN
            || sparse_symbols * size_of_val(&self.used_rows[..]) > MAX_QUERY_BYTES
        {
            return None;
        }
        let zero = S::u16s::splat(self.simd, 0);
        let dense_masks = |rank: usize| match &self.match_masks[rank] {
            MatchMasks::Dense(masks) => Cow::from(masks),
            MatchMasks::Sparse(list) => {
                let mut masks = vec![zero; self.used_rows.len()];
                for &(word, lane, bit) in list {
                    masks[word][lane as usize] |= 1 << bit;
                }
                Cow::from(masks)
            }
        };
        let longest = self.batches.batches.last().map_or(0, |batch| batch.longest);
        let column = vec![Column::first(Lanes(zero)); longest.div_ceil(WORD_BITS)];
        Some(Query { match_masks: ranks().map(dense_masks).collect(), symbol_indices, column })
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
            self.batches.batches[batch].min_gaps(query.symbol_indices.len());
        let min_gaps = insertions + deletions;
        if min_gaps as f64 > bound || (min_gaps > 0 && self.classic == Classic::Hamming) {
            return LaneResults::default();
        }
        let exact = self.simd.vectorize(
            #[inline(always)]
            || self.costs(query, batch, bound, costs),
        );
        LaneResults { exact, needs_verification: 0 }
    }
}
