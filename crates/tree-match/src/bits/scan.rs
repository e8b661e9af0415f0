//! Wu and Manber's automaton (1992), for as many words as fit in 512 bits.
//!
//! A bit of row `d` says that the word up to there matches the latest text with `d` edits or fewer.
//! What a shift carries from one word into the next lands on a first bit, which is set anyway. Only
//! a swap carries further, and the pass back discards what that adds.

use edit_core::Symbol;
use fearless_simd::prelude::*;
use fearless_simd::u64x8;

use super::Ends;
use crate::words::Words;

const LANES: usize = 8;

/// Matches are taken out after so many symbols.
const RUN: usize = 128;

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

#[derive(Clone, Copy)]
struct State<S: Simd, const ROWS: usize> {
    rows: [u64x8<S>; ROWS],
    /// The swaps that are half done.
    begun: [u64x8<S>; ROWS],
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
    pub fn scan<S: Simd>(&self, simd: S, swaps: bool, text: &[Symbol]) -> Vec<Ends> {
        let ends = match (self.edits, swaps) {
            (0, _) => self.run::<S, 1, false>(simd, text),
            (1, false) => self.run::<S, 2, false>(simd, text),
            (1, true) => self.run::<S, 2, true>(simd, text),
            (2, false) => self.run::<S, 3, false>(simd, text),
            (2, true) => self.run::<S, 3, true>(simd, text),
            (_, false) => self.run::<S, 4, false>(simd, text),
            (_, true) => self.run::<S, 4, true>(simd, text),
        };
        let found = self.words.iter().zip(ends).filter(|(_, places)| !places.is_empty());
        found.map(|(&word, places)| Ends { word, places }).collect()
    }

    #[inline(always)]
    fn run<S: Simd, const ROWS: usize, const SWAPS: bool>(
        &self,
        simd: S,
        text: &[Symbol],
    ) -> Vec<Vec<u32>> {
        let (firsts, zero) = (u64x8::load_array_ref(simd, &self.firsts.0), u64x8::splat(simd, 0));
        let mut state = State { rows: [zero; ROWS], begun: [zero; ROWS] };
        for d in 1..ROWS {
            state.rows[d] = (state.rows[d - 1] + state.rows[d - 1]) | firsts;
        }
        let (mut ends, mut seen) = (vec![Vec::new(); 64 * LANES], [(Mask::default(), 0); RUN]);
        for (first, run) in (0..).step_by(RUN).zip(text.chunks(RUN)) {
            let count = self.advance::<S, ROWS, SWAPS>(simd, &mut state, (first, run), &mut seen);
            self.record(&seen[..count], &mut ends);
        }
        ends
    }

    /// Fills the start of `seen` with the steps that matched, and counts them. It is a function of
    /// its own so that no call pushes the rows out of their registers.
    #[inline(never)]
    fn advance<S: Simd, const ROWS: usize, const SWAPS: bool>(
        &self,
        simd: S,
        state: &mut State<S, ROWS>,
        (first, run): (u32, &[Symbol]),
        seen: &mut [(Mask, u32); RUN],
    ) -> usize {
        simd.vectorize(
            #[inline(always)]
            || {
                let [firsts, lasts] = [&self.firsts, &self.lasts].map(
                    #[inline(always)]
                    |mask| u64x8::load_array_ref(simd, &mask.0),
                );
                let (State { mut rows, mut begun }, zero) = (*state, u64x8::splat(simd, 0));
                let (places, mut count) = (&self.places[..], 0);
                // Each row, moved on by a symbol.
                let mut moved = rows.map(
                    #[inline(always)]
                    |row| (row + row) | firsts,
                );
                for (at, &symbol) in (first..).zip(run) {
                    let here = u64x8::load_array_ref(simd, &places[symbol as usize].0);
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
                    // Every step writes, and only a match moves on: a branch would often be mistaken.
                    let matched = rows[ROWS - 1] & lasts;
                    seen[count % RUN] = (Mask(matched.to_array()), at);
                    count += usize::from(!matched.simd_eq(0).all_true());
                }
                *state = State { rows, begun };
                count
            },
        )
    }

    #[inline(always)]
    fn record(&self, seen: &[(Mask, u32)], ends: &mut [Vec<u32>]) {
        for (matched, at) in seen {
            let mut lanes =
                (0..LANES).fold(0_u32, |set, lane| set | u32::from(matched.0[lane] != 0) << lane);
            while lanes != 0 {
                let lane = lanes.trailing_zeros() as usize;
                let mut bits = matched.0[lane];
                while bits != 0 {
                    ends[64 * lane + bits.trailing_zeros() as usize].push(*at);
                    bits &= bits - 1;
                }
                lanes &= lanes - 1;
            }
        }
    }
}
