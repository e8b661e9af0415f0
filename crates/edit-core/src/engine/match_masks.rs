//! The match masks of a whole dictionary (`Peq` in Myers, 1999), for bit-parallel SIMD kernels.
//!
//! Each entry has one lane, and each of its symbols one bit, or *row*, of a 16-bit word. A batch uses as
//! many words as its longest entry needs. Words are numbered across all batches.

use std::borrow::Cow;

use fearless_simd::prelude::*;

use super::batches::Batches;
use super::distinct::Distinct;
use super::strings::Strings;
use crate::Symbol;

/// The number of rows in one word of a lane.
pub(crate) const WORD_BITS: usize = 16;

/// The number of symbols, taken by frequency, whose match masks are stored densely.
const MAX_DENSE_RANK: usize = 96;

/// A query is scored one pair at a time if expanding its sparse match masks would take more bytes.
const MAX_QUERY_BYTES: usize = 256 << 20;

/// A longer query is scored one pair at a time, because twice its distance might not fit in a lane.
const MAX_QUERY_LEN: usize = 30_000;

/// The positions of one symbol in all the entries.
enum Positions<S: Simd> {
    /// One vector for each word of each batch, with a bit set in each row that holds the symbol.
    Dense(Vec<S::u16s>),
    /// The `(word, lane, bit)` of each occurrence. A query that has the symbol expands the list.
    Sparse(Vec<(usize, u8, u8)>),
}

/// Dictionary entries as bit masks.
pub(crate) struct MatchMasks<S: Simd> {
    pub simd: S,
    pub batches: Batches,
    /// For each batch, the number of its first word and the length of each lane's entry.
    pub layouts: Vec<(usize, S::u16s)>,
    /// For each word, the bits that are rows of an entry rather than padding.
    pub used_rows: Vec<S::u16s>,
    /// Indexed by symbol rank. Rank 0 stands for a symbol that no entry has, and is all zeros.
    positions: Vec<Positions<S>>,
}

/// The match masks of a query's symbols.
pub(crate) struct QueryMasks<'a, S: Simd> {
    /// The dense match masks of each distinct symbol of the query.
    masks: Vec<Cow<'a, [S::u16s]>>,
    /// For each position of the query, the index of its symbol in `masks`.
    symbol_indices: Vec<u32>,
}

impl<S: Simd> QueryMasks<'_, S> {
    /// Returns the length of the query.
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.symbol_indices.len()
    }

    /// Iterates over the query's positions, and yields the masks of each one's symbol for all words.
    #[inline(always)]
    pub fn iter(&self) -> impl Iterator<Item = &[S::u16s]> {
        self.symbol_indices.iter().map(|&symbol| &*self.masks[symbol as usize])
    }
}

impl<S: Simd> MatchMasks<S> {
    pub fn new(simd: S, entries: &Strings) -> Self {
        let batches = Batches::new(entries, S::u16s::LEN);
        let zero = S::u16s::splat(simd, 0);
        let words = batches.batches.iter().map(|batch| batch.longest.div_ceil(WORD_BITS)).sum();
        let mut used_rows = vec![zero; words];
        let no_positions = |rank| match rank {
            ..=MAX_DENSE_RANK => Positions::Dense(vec![zero; words]),
            _ => Positions::Sparse(Vec::new()),
        };
        let mut positions: Vec<Positions<S>> =
            (0..=batches.ranked.len()).map(no_positions).collect();
        let mut layouts = Vec::new();
        let mut first_word = 0;
        for batch in &batches.batches {
            let mut lengths = zero;
            for (lane, &entry) in batch.entries.iter().enumerate() {
                lengths[lane] = entries[entry].len() as u16;
                for (row, &symbol) in entries[entry].iter().enumerate() {
                    let (word, bit) = (first_word + row / WORD_BITS, row % WORD_BITS);
                    used_rows[word][lane] |= 1 << bit;
                    match &mut positions[batches.rank(symbol) as usize] {
                        Positions::Dense(masks) => masks[word][lane] |= 1 << bit,
                        Positions::Sparse(list) => list.push((word, lane as u8, bit as u8)),
                    }
                }
            }
            layouts.push((first_word, lengths));
            first_word += batch.longest.div_ceil(WORD_BITS);
        }
        Self { simd, batches, layouts, used_rows, positions }
    }

    /// Returns the number of words that the longest batch uses.
    pub fn max_words(&self) -> usize {
        self.batches.batches.last().map_or(0, |batch| batch.longest.div_ceil(WORD_BITS))
    }

    /// Returns the masks of the symbols of `query`, or `None` if it should be scored one pair at a time.
    pub fn of_query(&self, query: &[Symbol]) -> Option<QueryMasks<'_, S>> {
        let Distinct { symbols, slots: symbol_indices } = Distinct::new(query);
        let ranks = || symbols.iter().map(|&symbol| self.batches.rank(symbol) as usize);
        let sparse_symbols = ranks().filter(|&rank| rank > MAX_DENSE_RANK).count();
        if query.len() > MAX_QUERY_LEN
            || sparse_symbols * size_of_val(&self.used_rows[..]) > MAX_QUERY_BYTES
        {
            return None;
        }
        let dense_masks = |rank: usize| match &self.positions[rank] {
            Positions::Dense(masks) => Cow::from(masks),
            Positions::Sparse(list) => {
                let mut masks = vec![S::u16s::splat(self.simd, 0); self.used_rows.len()];
                for &(word, lane, bit) in list {
                    masks[word][lane as usize] |= 1 << bit;
                }
                Cow::from(masks)
            }
        };
        Some(QueryMasks { masks: ranks().map(dense_masks).collect(), symbol_indices })
    }
}
