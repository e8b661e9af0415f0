//! `bits` with one entry in each 16-bit lane, and as many words as the batch's longest entry needs.
//!
//! Narrow words waste few rows on short entries: with AVX-512, 32 words are compared in one step a
//! symbol.

use std::borrow::Cow;

use fearless_simd::prelude::*;

use super::Classic;
use crate::Symbol;
use crate::engine::myers::{Column, Horizontal, INDEL, LEVENSHTEIN, Lanes, OSA, Recurrence};
use crate::engine::{Batches, Distinct, LaneKernel, LaneResults, MAX_LANES, Strings};

const BITS: usize = 16;

/// So many of the commonest symbols have a table. The others have a list of their places, and are
/// tabulated for each query that holds them.
const TABULATED: usize = 96;

/// A query whose own tables would take more is scored one pair at a time.
const MOST_QUERY_BYTES: usize = 256 << 20;

/// Where one symbol is in the entries: a bit for each row, in the words of all the batches.
enum Places<S: Simd> {
    Table(Vec<S::u16s>),
    /// A word, a lane and a bit.
    List(Vec<(usize, u8, u8)>),
}

pub(super) struct BitLanes<S: Simd> {
    simd: S,
    classic: Classic,
    batches: Batches,
    /// For each batch, its first word and the length of each entry.
    starts: Vec<(usize, S::u16s)>,
    /// For each word, the rows that are in use.
    rows: Vec<S::u16s>,
    /// By rank. Rank 0, for a symbol that no entry has, is all zeros.
    places: Vec<Places<S>>,
}

pub(super) struct Query<'a, S: Simd> {
    tables: Vec<Cow<'a, [S::u16s]>>,
    slots: Vec<u32>,
    columns: Vec<Column<Lanes<S::u16s>>>,
}

impl<S: Simd> BitLanes<S> {
    pub fn new(simd: S, classic: Classic, entries: &Strings) -> Self {
        let (batches, zero) = (Batches::new(entries, S::u16s::LEN), S::u16s::splat(simd, 0));
        let words = batches.batches.iter().map(|batch| batch.longest.div_ceil(BITS)).sum();
        let mut rows = vec![zero; words];
        let empty = |rank| match rank {
            ..=TABULATED => Places::Table(rows.clone()),
            _ => Places::List(Vec::new()),
        };
        let mut places: Vec<Places<S>> = (0..=batches.ranked.len()).map(empty).collect();
        let (mut starts, mut start) = (Vec::new(), 0);
        for batch in &batches.batches {
            let mut lengths = zero;
            for (lane, &entry) in batch.entries.iter().enumerate() {
                lengths[lane] = entries[entry].len() as u16;
                for (row, &symbol) in entries[entry].iter().enumerate() {
                    let (word, bit) = (start + row / BITS, row % BITS);
                    rows[word][lane] |= 1 << bit;
                    match &mut places[batches.rank(symbol) as usize] {
                        Places::Table(table) => table[word][lane] |= 1 << bit,
                        Places::List(list) => list.push((word, lane as u8, bit as u8)),
                    }
                }
            }
            starts.push((start, lengths));
            start += batch.longest.div_ceil(BITS);
        }
        Self { simd, classic, batches, starts, rows, places }
    }

    /// Each lane's distance less the length of the query, modulo 2^16.
    #[inline(always)]
    fn run<const RECURRENCE: Recurrence>(
        &self,
        query: &mut Query<S>,
        start: usize,
        words: usize,
    ) -> S::u16s {
        let [zero, one] = [0, 1].map(|word| Lanes(S::u16s::splat(self.simd, word)));
        let columns = &mut query.columns[..words];
        if let [only] = columns {
            let mut column = Column::first(zero);
            for &slot in &query.slots {
                let matched = Lanes(query.tables[slot as usize][start]);
                column.step::<RECURRENCE>(matched, Horizontal::top_row(zero, one));
            }
            (only.vp, only.vn) = (column.vp, column.vn);
        } else {
            columns.fill(Column::first(zero));
            for &slot in &query.slots {
                let mut above = Horizontal::top_row(zero, one);
                let matched = &query.tables[slot as usize][start..][..words];
                for (column, &matched) in columns.iter_mut().zip(matched) {
                    above = column.step::<RECURRENCE>(Lanes(matched), above).map(
                        #[inline(always)]
                        |word| Lanes(word.0 >> (BITS as u32 - 1)),
                    );
                }
            }
        }
        let mut change = zero.0;
        for (column, &rows) in columns.iter().zip(&self.rows[start..]) {
            change += (column.vp.0 & rows).count_ones() - (column.vn.0 & rows).count_ones();
        }
        change
    }

    /// As `run`, for the lanes that are as long as the query.
    #[inline(always)]
    fn hamming(&self, query: &Query<S>, start: usize) -> S::u16s {
        let mut change = S::u16s::splat(self.simd, 0);
        for (row, &slot) in query.slots.iter().enumerate() {
            change -= (query.tables[slot as usize][start + row / BITS] >> (row % BITS) as u32) & 1;
        }
        change
    }

    #[inline(always)]
    fn costs(&self, query: &mut Query<S>, batch: usize, bound: f64, costs: &mut [f64]) -> u64 {
        let (start, lengths) = self.starts[batch];
        let words = self.batches.batches[batch].longest.div_ceil(BITS);
        let len = query.slots.len() as u16;
        let change = match self.classic {
            Classic::Osa => self.run::<OSA>(query, start, words),
            Classic::Indel | Classic::Lcs => self.run::<INDEL>(query, start, words),
            Classic::Hamming => self.hamming(query, start),
            _ => self.run::<LEVENSHTEIN>(query, start, words),
        };
        let mut counts = change + len;
        if self.classic == Classic::Lcs {
            counts = (counts + lengths.max(len) - lengths.min(len)) >> 1;
        }
        let mut kept = counts.simd_le(bound as u16).to_bitmask();
        if self.classic == Classic::Hamming {
            kept &= lengths.simd_eq(len).to_bitmask();
        }
        if kept != 0 {
            costs.iter_mut().zip(counts.as_slice()).for_each(|(c, &n)| *c = f64::from(n));
        }
        kept
    }
}

impl<S: Simd> LaneKernel for BitLanes<S> {
    type Query<'a> = Query<'a, S>;

    fn batches(&self) -> &Batches {
        &self.batches
    }

    fn prepare(&self, query: &[Symbol]) -> Option<Query<'_, S>> {
        let Distinct { symbols, slots } = Distinct::new(query);
        let ranks = || symbols.iter().map(|&symbol| self.batches.rank(symbol) as usize);
        let listed = ranks().filter(|&rank| rank > TABULATED).count();
        // Twice a distance must fit in a lane.
        if query.len() > 30_000 || listed * size_of_val(&self.rows[..]) > MOST_QUERY_BYTES {
            return None;
        }
        let zero = S::u16s::splat(self.simd, 0);
        let table = |rank: usize| match &self.places[rank] {
            Places::Table(table) => Cow::from(table),
            Places::List(list) => {
                let mut table = vec![zero; self.rows.len()];
                list.iter().for_each(|&(word, lane, bit)| table[word][lane as usize] |= 1 << bit);
                Cow::from(table)
            }
        };
        let words = self.batches.batches.last().map_or(0, |batch| batch.longest.div_ceil(BITS));
        let columns = vec![Column::first(Lanes(zero)); words];
        Some(Query { tables: ranks().map(table).collect(), slots, columns })
    }

    #[inline]
    fn score(
        &self,
        query: &mut Query<S>,
        batch: usize,
        bound: f64,
        costs: &mut [f64; MAX_LANES],
    ) -> LaneResults {
        let (insertions, deletions) = self.batches.batches[batch].gaps(query.slots.len());
        let gap = insertions + deletions;
        if gap as f64 > bound || (gap > 0 && self.classic == Classic::Hamming) {
            return LaneResults::default();
        }
        let exact = self.simd.vectorize(
            #[inline(always)]
            || self.costs(query, batch, bound, costs),
        );
        LaneResults { exact, unsure: 0 }
    }
}
