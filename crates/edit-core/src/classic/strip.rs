//! Advances a row of a long pair's matrix through a horizontal strip of up to 512 rows.
//!
//! **Method.** The block form of Myers' (1999) algorithm. One column of a strip is eight 64-bit words,
//! held in the eight lanes of a vector. A sweep moves that column from left to right, reading the
//! horizontal differences of the row above the strip and overwriting them with those of its last row.
//! Each word needs the carry that the word above it produced in the same column, so the lanes run as a
//! wavefront: lane `w` is `LAG * w` columns behind lane 0.
//!
//! **Complexity.** One vector step for each column swept, plus `LAG` for each further word. Match masks
//! are set and cleared only for the strip's own symbols, so a sweep's time does not depend on the size
//! of the alphabet.
//!
//! **Invariant.** At step `t`, lane `w` computes column `t - LAG * w` from that column's match mask and
//! from the carry that lane `w - 1` produced `LAG` steps earlier. Before its first column a lane sees
//! no match and no carry, which leaves its vertical differences unchanged.

use std::borrow::Cow;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, mask64x8, u8x64, u64x8};

use super::row::Row;
use crate::Symbol;
use crate::engine::myers::{Column, Horizontal, Integer, Lanes, OSA, Recurrence};
use crate::engine::{Distinct, simd};

/// The number of 64-bit words in one column of a strip.
const WORDS: usize = 8;

/// The number of rows in a full strip.
pub(super) const STRIP_HEIGHT: usize = 64 * WORDS;

/// The number of columns by which each word trails the word above it. A lag of 1 would be correct,
/// but then every step would wait for the previous step's carries to move across lanes.
const LAG: usize = 2;

/// One bit for each row of a strip.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct StripBits([u64; WORDS]);

/// The vertical differences `[vp, vn]` after every step of one sweep, for traceback. They are stored
/// as the wavefront computed them, so the words of one column are `LAG` entries apart.
#[derive(Default)]
pub(super) struct RecordedColumns(Vec<[StripBits; 2]>);

impl RecordedColumns {
    /// Returns the value of the cell that is `rows` below the row above the strip. `offset` is its
    /// column, counted from the start of the sweep, and `top_cell` is that column's value above the
    /// strip.
    pub fn cell(&self, offset: usize, top_cell: usize, rows: usize) -> usize {
        let Some(step) = offset.checked_sub(1) else {
            return top_cell + rows;
        };
        (0..rows.div_ceil(64)).fold(top_cell, |cell, word| {
            let [vp, vn] = &self.0[step + LAG * word];
            let rows_in_word = (rows - 64 * word).min(64);
            cell + vp.0[word].count(rows_in_word) - vn.0[word].count(rows_in_word)
        })
    }
}

/// A shift register that delays values by `N` steps.
struct DelayLine<V, const N: usize>([V; N]);

impl<V: Copy, const N: usize> DelayLine<V, N> {
    /// Stores `value`, and returns the value that was stored `N` calls ago.
    #[inline(always)]
    fn shift(&mut self, value: V) -> V {
        let stored = self.0;
        self.0[1..].copy_from_slice(&stored[..N - 1]);
        self.0[0] = value;
        stored[N - 1]
    }
}

/// A pair of texts whose matrix is computed strip by strip. The truth labels the rows.
pub(super) struct LongPair<'a, const RECURRENCE: Recurrence> {
    pub truth: Cow<'a, [Symbol]>,
    pub observed: Cow<'a, [Symbol]>,
    /// For each symbol, the rows of the current strip that hold it. All zeros between sweeps.
    match_masks: Vec<StripBits>,
    level: Level,
}

impl<'a, const RECURRENCE: Recurrence> LongPair<'a, RECURRENCE> {
    pub fn new(truth: &'a [Symbol], observed: &'a [Symbol]) -> Self {
        let max_symbol = |text: &[Symbol]| text.iter().fold(0, |max, &s| s.max(max)) as usize;
        let level = simd::level();
        let mut alphabet_size =
            dispatch!(level, _ => max_symbol(truth).max(max_symbol(observed)) + 1);
        let (mut truth, mut observed) = (Cow::from(truth), Cow::from(observed));
        // Zeroing the masks of a large alphabet would take longer than using them, so in that case the
        // symbols are renumbered densely.
        if alphabet_size > 256 + 2 * (truth.len() + observed.len()) {
            let mut renumbered = Distinct::new(&[&truth[..], &observed].concat());
            observed = renumbered.slots.split_off(truth.len()).into();
            truth = renumbered.slots.into();
            alphabet_size = renumbered.symbols.len();
        }
        Self { truth, observed, match_masks: vec![StripBits::default(); alphabet_size], level }
    }

    /// Replaces `row` with the same columns of the row that is `rows` further down. `rows` must be
    /// from 1 to [`STRIP_HEIGHT`].
    pub fn sweep(&mut self, row: &mut Row, rows: usize) {
        self.sweep_into(row, rows, &mut []);
    }

    /// Does what [`sweep`](Self::sweep) does, and records every column of the strip in `columns`.
    pub fn sweep_and_record(&mut self, row: &mut Row, rows: usize, columns: &mut RecordedColumns) {
        let steps = row.deltas.len() + LAG * ((rows - 1) / 64);
        columns.0.resize(columns.0.len().max(steps), Default::default());
        self.sweep_into(row, rows, &mut columns.0);
    }

    /// Sweeps one strip, and records as many steps as `record` has room for.
    fn sweep_into(&mut self, row: &mut Row, rows: usize, record: &mut [[StripBits; 2]]) {
        let truth = &self.truth[row.i..][..rows];
        for (word, symbols) in truth.chunks(64).enumerate().take(WORDS) {
            for (bit, &symbol) in symbols.iter().enumerate() {
                self.match_masks[symbol as usize].0[word] |= 1 << bit;
            }
        }
        row.i += rows;
        row.first_cell += rows;
        dispatch!(self.level, simd => {
            self.run_wavefront(simd, &mut row.deltas, row.start, rows, record);
            row.update_last_cell();
        });
        if self.match_masks.len() < rows {
            self.match_masks.fill(StripBits::default());
        } else {
            for &symbol in truth {
                self.match_masks[symbol as usize] = StripBits::default();
            }
        }
    }

    /// Turns `deltas`, the horizontal differences to the right of column `start` in the row above the
    /// strip, into those of the strip's last row.
    #[inline(always)]
    fn run_wavefront<S: Simd>(
        &self,
        simd: S,
        deltas: &mut [u8],
        start: usize,
        rows: usize,
        record: &mut [[StripBits; 2]],
    ) {
        let observed = &self.observed[start..][..deltas.len()];
        let match_masks = &self.match_masks[..];
        let zero = u64x8::splat(simd, 0);
        let last_word = (rows - 1) / 64 % WORDS;
        // For each word, the bit of its last row, from which its carry is taken.
        let last_bit = u64x8::from_fn(
            simd,
            |word| if word == last_word { (rows - 1) % 64 } else { 63 } as u64,
        );
        // Lane `w` must see each match mask `LAG * w` steps late. There is one delay line for each bit
        // of `w`, and a lane passes through the lines of the bits that it has set.
        let [lanes_with_bit_0, lanes_with_bit_1, lanes_with_bit_2] =
            [0xaa, 0xcc, 0xf0].map(|lanes| mask64x8::from_bitmask(simd, lanes));
        let mut delay_0 = DelayLine([zero; LAG]);
        let mut delay_1 = DelayLine([zero; 2 * LAG]);
        let mut delay_2 = DelayLine([zero; 4 * LAG]);
        let mut column = Column::first(Lanes(zero));
        // The carries out of the last `LAG` steps, newest first, packed like `Row::deltas`.
        let mut recent_carries = [zero; LAG];
        let last_word_lag = LAG * last_word;
        for step in 0..deltas.len() + last_word_lag {
            let (mut pm, top_delta) = match observed.get(step) {
                Some(&symbol) => {
                    (u64x8::load_array_ref(simd, &match_masks[symbol as usize].0), deltas[step])
                }
                None => (zero, 0),
            };
            pm = lanes_with_bit_0.select(delay_0.shift(pm), pm);
            pm = lanes_with_bit_1.select(delay_1.shift(pm), pm);
            pm = lanes_with_bit_2.select(delay_2.shift(pm), pm);

            // Lane 0 takes its carry from the row above the strip, and lane `w` from lane `w - 1`.
            let packed = u8x64::splat(simd, top_delta)
                .bitcast::<u64x8<S>>()
                .slide::<7>(recent_carries[LAG - 1]);
            let carry_in = Horizontal {
                hp: Lanes(packed & 1),
                hn: Lanes(packed >> 1 & 1),
                tr: Lanes(packed >> 2 & 1),
            };
            let Horizontal { hp, hn, tr } = column.step::<RECURRENCE>(Lanes(pm), carry_in);
            let mut carry_out = (hp.0 >> last_bit & 1) | (hn.0 >> last_bit & 1) << 1;
            if RECURRENCE == OSA {
                carry_out |= (tr.0 >> last_bit & 1) << 2;
            }
            recent_carries = [carry_out, recent_carries[0]];

            if let Some(delta) = deltas.get_mut(step.wrapping_sub(last_word_lag)) {
                *delta = carry_out.to_array()[last_word] as u8;
            }
            if let Some(recorded) = record.get_mut(step) {
                *recorded = [StripBits(column.vp.0.to_array()), StripBits(column.vn.0.to_array())];
            }
        }
    }
}
