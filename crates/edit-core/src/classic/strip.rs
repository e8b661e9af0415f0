//! A long pair, 512 rows at a time.
//!
//! A strip keeps its column in one vector and sweeps a stretch of the row above it, which becomes
//! the row below. Each word needs what the word above it found in the same column, so the words run
//! staggered, each `LAG` columns behind the one above. Only the strip's own symbols are tabulated,
//! so the size of the alphabet costs no time.

use std::borrow::Cow;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, mask64x8, u8x64, u64x8};

use super::row::Row;
use crate::Symbol;
use crate::engine::myers::{Column, Horizontal, Integer, Lanes, OSA, Recurrence};
use crate::engine::{Distinct, simd};

const WORDS: usize = 8;
pub(super) const HEIGHT: usize = 64 * WORDS;

/// One would do, but then each step would wait for a move across lanes.
const LAG: usize = 2;

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Words([u64; WORDS]);

/// Every column of one sweep, staggered as it was computed.
#[derive(Default)]
pub(super) struct Columns(Vec<[Words; 2]>);

impl Columns {
    /// The cell `rows` below `top`, which is the cell `column` places along the row swept.
    pub fn cell(&self, column: usize, top: usize, rows: usize) -> usize {
        let Some(step) = column.checked_sub(1) else {
            return top + rows;
        };
        (0..rows.div_ceil(64)).fold(top, |cell, word| {
            let ([more, less], rows) = (&self.0[step + LAG * word], (rows - 64 * word).min(64));
            cell + more.0[word].count(rows) - less.0[word].count(rows)
        })
    }
}

/// Gives back each value `N` calls later.
struct Delay<V, const N: usize>([V; N]);

impl<V: Copy, const N: usize> Delay<V, N> {
    #[inline(always)]
    fn pass(&mut self, value: V) -> V {
        let earlier = self.0;
        self.0[1..].copy_from_slice(&earlier[..N - 1]);
        self.0[0] = value;
        earlier[N - 1]
    }
}

/// A pair, with room for the table of a strip.
pub(super) struct Strips<'a, const RECURRENCE: Recurrence> {
    pub truth: Cow<'a, [Symbol]>,
    pub observed: Cow<'a, [Symbol]>,
    /// For each symbol, the rows of the current strip that hold it.
    matched: Vec<Words>,
    level: Level,
}

impl<'a, const RECURRENCE: Recurrence> Strips<'a, RECURRENCE> {
    pub fn new(truth: &'a [Symbol], observed: &'a [Symbol]) -> Self {
        let highest = |text: &[Symbol]| text.iter().fold(0, |highest, &s| s.max(highest)) as usize;
        let level = simd::level();
        let mut symbols = dispatch!(level, _ => highest(truth).max(highest(observed)) + 1);
        let (mut truth, mut observed) = (Cow::from(truth), Cow::from(observed));
        // A table for the whole of a large alphabet would take longer to clear than to use.
        if symbols > 256 + 2 * (truth.len() + observed.len()) {
            let mut both = Distinct::new(&[&truth[..], &observed].concat());
            observed = both.slots.split_off(truth.len()).into();
            (truth, symbols) = (both.slots.into(), both.symbols.len());
        }
        Self { truth, observed, matched: vec![Words::default(); symbols], level }
    }

    /// Moves `row` down by `rows`, from 1 to `HEIGHT`.
    pub fn sweep(&mut self, row: &mut Row, rows: usize) {
        self.sweep_into(row, rows, &mut []);
    }

    /// As [`sweep`](Self::sweep), with every column kept.
    pub fn sweep_keeping(&mut self, row: &mut Row, rows: usize, columns: &mut Columns) {
        let steps = row.steps.len() + LAG * ((rows - 1) / 64);
        columns.0.resize(columns.0.len().max(steps), Default::default());
        self.sweep_into(row, rows, &mut columns.0);
    }

    fn sweep_into(&mut self, row: &mut Row, rows: usize, kept: &mut [[Words; 2]]) {
        let truth = &self.truth[row.i..][..rows];
        for (word, symbols) in truth.chunks(64).enumerate().take(WORDS) {
            for (bit, &symbol) in symbols.iter().enumerate() {
                self.matched[symbol as usize].0[word] |= 1 << bit;
            }
        }
        row.i += rows;
        row.first += rows;
        dispatch!(self.level, simd => {
            self.run(simd, &mut row.steps, row.start, rows, kept);
            row.recount();
        });
        match self.matched.len() < rows {
            true => self.matched.fill(Words::default()),
            false => truth.iter().for_each(|&s| self.matched[s as usize] = Words::default()),
        }
    }

    /// A word that has not begun sees no match and no change above it, which leaves it as it is.
    #[inline(always)]
    fn run<S: Simd>(
        &self,
        simd: S,
        steps: &mut [u8],
        start: usize,
        rows: usize,
        kept: &mut [[Words; 2]],
    ) {
        let (observed, table) = (&self.observed[start..][..steps.len()], &self.matched[..]);
        let (zero, last_word) = (u64x8::splat(simd, 0), (rows - 1) / 64 % WORDS);
        let bottom = u64x8::from_fn(
            simd,
            |word| if word == last_word { (rows - 1) % 64 } else { 63 } as u64,
        );
        let [odd, second, upper] =
            [0xaa, 0xcc, 0xf0].map(|lanes| mask64x8::from_bitmask(simd, lanes));
        // Three delays stagger the lanes, one for each bit of a lane's number.
        let (mut short, mut middle, mut long) =
            (Delay([zero; LAG]), Delay([zero; 2 * LAG]), Delay([zero; 4 * LAG]));
        let (mut column, mut passed) = (Column::first(Lanes(zero)), [zero; LAG]);
        let behind = LAG * last_word;
        for at in 0..steps.len() + behind {
            let (mut matched, top) = match observed.get(at) {
                Some(&symbol) => {
                    (u64x8::load_array_ref(simd, &table[symbol as usize].0), steps[at])
                }
                None => (zero, 0),
            };
            matched = odd.select(short.pass(matched), matched);
            matched = second.select(middle.pass(matched), matched);
            matched = upper.select(long.pass(matched), matched);

            let bits = u8x64::splat(simd, top).bitcast::<u64x8<S>>().slide::<7>(passed[LAG - 1]);
            let above = Horizontal {
                hp: Lanes(bits & 1),
                hn: Lanes(bits >> 1 & 1),
                tr: Lanes(bits >> 2 & 1),
            };
            let Horizontal { hp, hn, tr } = column.step::<RECURRENCE>(Lanes(matched), above);
            let mut below = (hp.0 >> bottom & 1) | (hn.0 >> bottom & 1) << 1;
            if RECURRENCE == OSA {
                below |= (tr.0 >> bottom & 1) << 2;
            }
            passed = [below, passed[0]];

            if let Some(step) = steps.get_mut(at.wrapping_sub(behind)) {
                *step = below.to_array()[last_word] as u8;
            }
            if let Some(kept) = kept.get_mut(at) {
                *kept = [Words(column.vp.0.to_array()), Words(column.vn.0.to_array())];
            }
        }
    }
}
