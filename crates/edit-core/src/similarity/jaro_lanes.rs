//! Jaro and Jaro–Winkler distances from one query to a batch of entries, one entry in each SIMD lane.
//!
//! **Method.** The bit masks of [`super::jaro_pair`], in 16-bit words. A first pass over the query marks
//! the matched rows of each entry. A second takes those rows in order, and counts the ones that do not
//! hold the query's next matched symbol.
//!
//! **Complexity.** `2 ⌈n / 16⌉ m` vector steps for a batch whose longest entry has `n` symbols and a
//! query of `m` symbols. A search skips the second pass if no lane has enough matches.
//!
//! **Invariant.** At position `j` of the query, a lane's window has exactly the rows that are at most
//! its radius away from `j`. The counts are those of the pair kernel, and go through the same formula.

use fearless_simd::prelude::*;

use super::jaro_pair::{Formula, MAX_PREFIX, PREFIX_WEIGHT, boost, jaro};
use crate::Symbol;
use crate::engine::{
    Batches, LaneKernel, LaneResults, MAX_LANES, MatchMasks, QueryMasks, ROUNDING_MARGIN, Strings,
    WORD_BITS,
};

/// Dictionary entries prepared for Jaro's similarity.
pub(super) struct JaroLanes<S: Simd> {
    formula: Formula,
    entries: MatchMasks<S>,
}

/// One word of each lane's entry.
#[derive(Clone, Copy)]
struct Word<V> {
    /// The rows that the current query symbol may match.
    window: V,
    /// The rows that are matched.
    matched: V,
}

/// A prepared query and its scratch space.
pub(super) struct Query<'a, S: Simd> {
    masks: QueryMasks<'a, S>,
    words: Vec<Word<S::u16s>>,
    /// For each position of the query, all ones in the lanes where it is matched.
    is_matched: Vec<S::u16s>,
}

impl<S: Simd> JaroLanes<S> {
    pub fn new(simd: S, formula: Formula, entries: &Strings) -> Self {
        Self { formula, entries: MatchMasks::new(simd, entries) }
    }

    #[inline(always)]
    fn splat(&self, value: u16) -> S::u16s {
        S::u16s::splat(self.entries.simd, value)
    }

    /// Returns all ones in the lanes that are zero, and zero in the others.
    #[inline(always)]
    fn is_zero(&self, lanes: S::u16s) -> S::u16s {
        lanes.simd_eq(0).select(self.splat(u16::MAX), self.splat(0))
    }

    /// Returns the length of each lane's common prefix with the query, as far as it earns a bonus.
    #[inline(always)]
    fn prefixes(&self, query: &QueryMasks<S>, first_word: usize) -> S::u16s {
        let mut prefixes = self.splat(0);
        if self.formula == Formula::JaroWinkler {
            let mut is_common = self.splat(1);
            for (row, masks) in query.iter().take(MAX_PREFIX).enumerate() {
                is_common &= masks[first_word] >> row as u32;
                prefixes += is_common;
            }
        }
        prefixes
    }

    /// Returns each lane's number of matches, and the number of those that are out of order. Returns
    /// `None` if every lane has fewer than `min_matches`.
    #[inline(always)]
    fn counts(
        &self,
        (query, is_matched): (&QueryMasks<S>, &mut [S::u16s]),
        words: &mut [Word<S::u16s>],
        batch: usize,
        min_matches: u16,
    ) -> Option<[S::u16s; 2]> {
        let (first_word, lengths) = self.entries.layouts[batch];
        let (zero, one) = (self.splat(0), self.splat(1));
        let radius = (lengths.max(query.len() as u16) >> 1).max(1) - 1;
        for (index, word) in words.iter_mut().enumerate() {
            let first_row = (index * WORD_BITS) as u16;
            let rows = (radius + 1).max(first_row) - first_row;
            *word = Word { window: self.low_bits(rows), matched: zero };
        }

        let mut matches = zero;
        let mut position = zero;
        for (masks, is_matched) in query.iter().zip(&mut *is_matched) {
            let masks = &masks[first_word..][..words.len()];
            let mut carry = position.simd_lt(radius).select(one, zero);
            let mut is_pending = !zero;
            for (word, &pm) in words.iter_mut().zip(masks) {
                let free = pm & word.window & is_pending & !word.matched;
                word.matched |= free & (zero - free);
                is_pending &= self.is_zero(free);
                (word.window, carry) = (word.window << 1 | carry, word.window >> 15);
            }
            *is_matched = !is_pending;
            matches -= *is_matched;
            position += one;
        }
        if !matches.simd_ge(min_matches).any_true() {
            return None;
        }

        let mut out_of_order = matches;
        for (masks, &is_matched) in query.iter().zip(&*is_matched) {
            let masks = &masks[first_word..][..words.len()];
            let mut is_pending = is_matched;
            let mut same_symbol = zero;
            for (word, &pm) in words.iter_mut().zip(masks) {
                let first_row = word.matched & (zero - word.matched) & is_pending;
                is_pending &= self.is_zero(word.matched);
                word.matched ^= first_row;
                same_symbol |= first_row & pm;
            }
            out_of_order -= same_symbol.min(one);
        }
        Some([matches, out_of_order])
    }

    /// Returns words whose lowest `count` bits are set, or all 16 if `count` is greater.
    #[inline(always)]
    fn low_bits(&self, count: S::u16s) -> S::u16s {
        // Most instruction sets cannot shift each 16-bit lane by its own amount.
        let mut power = self.splat(1);
        for shift in [1, 2, 4, 8] {
            power = (count & shift).simd_eq(0).select(power, power << u32::from(shift));
        }
        count.simd_lt(WORD_BITS as u16).select(power - 1, self.splat(u16::MAX))
    }

    /// Returns the bit mask of the lanes within `bound`. If there is one, writes all lanes to `costs`.
    #[inline(always)]
    fn costs(&self, query: &mut Query<S>, batch: usize, bound: f64, costs: &mut [f64]) -> u64 {
        let (first_word, lengths) = self.entries.layouts[batch];
        let (shortest, longest) = {
            let batch = &self.entries.batches.batches[batch];
            (batch.shortest, batch.longest)
        };
        let m = query.masks.len();
        let prefixes =
            if longest > 0 { self.prefixes(&query.masks, first_word) } else { self.splat(0) };
        let max_prefix = if prefixes.simd_gt(0).any_true() { MAX_PREFIX } else { 0 };
        let min_matches = min_matches(shortest, m, max_prefix, bound);
        if usize::from(min_matches) > longest.min(m) {
            return 0;
        }

        let scratch = (&query.masks, &mut query.is_matched[..]);
        let first = Word { window: self.splat(0), matched: self.splat(0) };
        // Local arrays of one or two words stay in registers.
        let counts = match longest.div_ceil(WORD_BITS) {
            1 => self.counts(scratch, &mut [first; 1], batch, min_matches),
            2 => self.counts(scratch, &mut [first; 2], batch, min_matches),
            words => self.counts(scratch, &mut query.words[..words], batch, min_matches),
        };
        let Some([matches, out_of_order]) = counts else { return 0 };
        let transpositions = out_of_order >> 1;
        let costs = &mut costs[..S::u16s::LEN];
        for (lane, cost) in costs.iter_mut().enumerate() {
            let n = f64::from(lengths[lane]);
            let jaro = jaro(n, m as f64, matches[lane].into(), transpositions[lane].into());
            *cost = 1.0 - boost(jaro, prefixes[lane].into());
        }
        if bound >= 1.0 { u64::MAX } else { LaneResults::lanes_within(costs, bound) }
    }
}

/// Returns a lower bound on the number of matches of a pair that is within `bound`, if one text has at
/// least `n` symbols, the other has `m`, and their common prefix has at most `prefix`.
#[inline(always)]
fn min_matches(n: usize, m: usize, prefix: usize, bound: f64) -> u16 {
    if bound >= 1.0 {
        return 0;
    }
    let (n, m) = (n as f64, m as f64);
    let min_jaro = 1.0 - bound / (1.0 - prefix as f64 * PREFIX_WEIGHT) - ROUNDING_MARGIN;
    // With no transpositions, `3 jaro = matches / n + matches / m + 1`. The cast turns NaN into 0.
    ((3.0 * min_jaro - 1.0) * n * m / (n + m)).ceil() as u16
}

impl<S: Simd> LaneKernel for JaroLanes<S> {
    type Query<'a> = Query<'a, S>;

    fn batches(&self) -> &Batches {
        &self.entries.batches
    }

    fn prepare(&self, query: &[Symbol]) -> Option<Query<'_, S>> {
        let zero = self.splat(0);
        Some(Query {
            masks: self.entries.of_query(query)?,
            words: vec![Word { window: zero, matched: zero }; self.entries.max_words()],
            is_matched: vec![zero; query.len()],
        })
    }

    #[inline]
    fn score(
        &self,
        query: &mut Query<S>,
        batch: usize,
        bound: f64,
        costs: &mut [f64; MAX_LANES],
    ) -> LaneResults {
        let exact = self.entries.simd.vectorize(
            #[inline(always)]
            || self.costs(query, batch, bound, costs),
        );
        LaneResults { exact, needs_verification: 0 }
    }
}
