//! Wu and Manber's automaton (1992), for as many words as fit in 512 bits.
//!
//! A bit of row `d` says that the word up to there matches the latest text with `d` edits or fewer.
//! What a shift carries from one word into the next lands on a first bit, which is set anyway. Only
//! a swap carries further, and the pass back discards what that adds.

use edit_core::Symbol;
use fearless_simd::prelude::*;
use fearless_simd::u64x8;

use super::End;
use crate::words::Words;

const LANES: usize = 8;

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Mask([u64; LANES]);

pub(super) struct Group {
    edits: usize,
    /// By symbol: where the words have it.
    places: Vec<Mask>,
    firsts: Mask,
    lasts: Mask,
    /// By bit: the word that ends there.
    words: Vec<u32>,
}

impl Group {
    pub fn pack(words: &Words, chosen: &[usize], edits: usize) -> Vec<Self> {
        let (mut groups, mut used) = (Vec::<Self>::new(), 64 * LANES);
        for &word in chosen {
            let symbols = &words.symbols[word];
            if used % 64 + symbols.len() > 64 {
                used = used.next_multiple_of(64);
            }
            if used == 64 * LANES {
                let (none, places) =
                    (Mask::default(), vec![Mask::default(); words.letters.count()]);
                groups.push(Self {
                    edits,
                    places,
                    firsts: none,
                    lasts: none,
                    words: vec![0; 64 * LANES],
                });
                used = 0;
            }
            let (group, last) =
                (groups.last_mut().expect("one was added"), used + symbols.len() - 1);
            let set = |mask: &mut Mask, bit: usize| mask.0[bit / 64] |= 1 << (bit % 64);
            (used..)
                .zip(symbols)
                .for_each(|(bit, &symbol)| set(&mut group.places[symbol as usize], bit));
            set(&mut group.firsts, used);
            set(&mut group.lasts, last);
            (group.words[last], used) = (word as u32, last + 1);
        }
        groups
    }

    /// The places in `text` of the last symbol of each match, by word.
    #[inline(always)]
    pub fn scan<S: Simd>(&self, simd: S, swaps: bool, text: &[Symbol]) -> Vec<End> {
        let mut ends = match (self.edits, swaps) {
            (0, _) => self.run::<S, 1, false>(simd, text),
            (1, false) => self.run::<S, 2, false>(simd, text),
            (1, true) => self.run::<S, 2, true>(simd, text),
            (2, false) => self.run::<S, 3, false>(simd, text),
            (2, true) => self.run::<S, 3, true>(simd, text),
            (_, false) => self.run::<S, 4, false>(simd, text),
            (_, true) => self.run::<S, 4, true>(simd, text),
        };
        ends.sort_unstable();
        ends
    }

    #[inline(always)]
    fn run<S: Simd, const ROWS: usize, const SWAPS: bool>(
        &self,
        simd: S,
        text: &[Symbol],
    ) -> Vec<End> {
        let (firsts, lasts) = (
            u64x8::load_array_ref(simd, &self.firsts.0),
            u64x8::load_array_ref(simd, &self.lasts.0),
        );
        let zero = u64x8::splat(simd, 0);
        // Each row, the same moved on by a symbol, and the swaps that are half done.
        let (mut rows, mut moved, mut begun) = ([zero; ROWS], [firsts; ROWS], [zero; ROWS]);
        for d in 1..ROWS {
            rows[d] = moved[d - 1];
            moved[d] = (rows[d] + rows[d]) | firsts;
        }
        let mut ends = Vec::new();
        for (at, &symbol) in text.iter().enumerate() {
            let here = u64x8::load_array_ref(simd, &self.places[symbol as usize].0);
            let (mut edited, mut above) = (zero, zero);
            for d in 0..ROWS {
                let mut row = (moved[d] & here) | edited;
                if SWAPS && d > 0 {
                    row |= begun[d] & (here + here);
                    begun[d] = (above + above) & here;
                }
                above = moved[d];
                moved[d] = (row + row) | firsts;
                // By an insertion, a substitution or a deletion.
                edited = rows[d] | above | moved[d];
                rows[d] = row;
            }
            let matched = rows[ROWS - 1] & lasts;
            if !matched.simd_eq(0).all_true() {
                self.record(matched.to_array(), at, &mut ends);
            }
        }
        ends
    }

    #[inline(always)]
    fn record(&self, matched: [u64; LANES], at: usize, ends: &mut Vec<End>) {
        for (mut bits, words) in matched.into_iter().zip(self.words.chunks_exact(64)) {
            while bits != 0 {
                ends.push(End { word: words[bits.trailing_zeros() as usize], at: at as u32 });
                bits &= bits - 1;
            }
        }
    }
}
