//! The Levenshtein distance of what is left of both sides, from any pair of token boundaries.
//!
//! Grouping letters into tokens and sentences only restricts their alignment, so this is a lower
//! bound on finishing. It is Myers's bit-vector program (1999), run from the ends of the texts.

use edit_core::Symbol;
use edit_core::engine::myers::{Column, Horizontal, LEVENSHTEIN};
use foldhash::HashMap;

/// The vertical differences of 64 cells: the part of a [`Column`] that is worth storing.
#[derive(Clone, Copy)]
pub(super) struct Deltas {
    vp: u64,
    vn: u64,
}

impl Deltas {
    #[inline]
    pub fn of(column: &Column<u64>) -> Self {
        Self { vp: column.vp, vn: column.vn }
    }

    /// The sum of the first `rows` differences. `rows` is from 0 to 64.
    #[inline]
    pub fn sum(self, rows: usize) -> i64 {
        let mask = u64::MAX.unbounded_shr(64 - rows as u32);
        i64::from((self.vp & mask).count_ones()) - i64::from((self.vn & mask).count_ones())
    }
}

/// With the cell before its first.
pub(super) type Block = (Deltas, i64);

pub(super) struct Bound {
    /// The rows of the truth's boundaries, from the last to the first.
    blocks: Vec<Block>,
    width: usize,
}

impl Bound {
    /// `lengths` are those of the truth's tokens.
    pub fn new(
        truth: &[Symbol],
        lengths: impl DoubleEndedIterator<Item = usize>,
        observed: &[Symbol],
    ) -> Self {
        let width = observed.len() / 64 + 1;
        let (mut places, nowhere) = (HashMap::<Symbol, Vec<u64>>::default(), vec![0; width]);
        for (at, &symbol) in observed.iter().rev().enumerate() {
            places.entry(symbol).or_insert_with(|| nowhere.clone())[at / 64] |= 1 << (at % 64);
        }
        let (mut row, mut blocks) = (vec![Column::first(0); width], Vec::new());
        let (mut symbols, mut done) = (truth.iter().rev(), 0);
        for length in [0].into_iter().chain(lengths.rev()) {
            for symbol in symbols.by_ref().take(length) {
                let mut carry = Horizontal::top_row(0, 1);
                for (column, &pm) in row.iter_mut().zip(places.get(symbol).unwrap_or(&nowhere)) {
                    carry = column.step::<LEVENSHTEIN>(pm, carry).map(|bits| bits >> 63);
                }
            }
            done += length as i64;
            let mut before = done;
            for column in row.iter().map(Deltas::of) {
                blocks.push((column, before));
                before += column.sum(64);
            }
        }
        Self { blocks, width }
    }

    /// With so many truth tokens and so many observed symbols left.
    #[inline]
    pub fn rest(&self, tokens: usize, symbols: usize) -> i64 {
        let (column, before) = self.blocks[tokens * self.width + symbols / 64];
        before + column.sum(symbols % 64)
    }
}
