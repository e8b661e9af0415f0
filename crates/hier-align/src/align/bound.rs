//! The Levenshtein distance of what is left of both sides, from any pair of token boundaries.
//!
//! Grouping letters into tokens and sentences only restricts their alignment, so this is a lower
//! bound on finishing. It is Myers's bit-vector program (1999), run from the ends of the texts.

use edit_core::Symbol;
use foldhash::HashMap;

/// 64 cells, as the steps from each to the next.
#[derive(Clone, Copy)]
pub(super) struct Column {
    more: u64,
    less: u64,
}

impl Column {
    pub const EDGE: Self = Self { more: u64::MAX, less: 0 };

    /// Moves on by a symbol that is `here`. Takes whether the cell before the first rose or fell, and
    /// returns that of the last.
    #[inline]
    pub fn step(&mut self, here: u64, (rose_in, fell_in): (u64, u64)) -> (u64, u64) {
        let (Self { more, less }, matched) = (*self, here | fell_in);
        let across = ((matched & more).wrapping_add(more) ^ more) | matched;
        let (rose, fell) = (less | !(across | more), more & across);
        let (down, shifted) = (here | less, rose << 1 | rose_in);
        *self = Self { more: fell << 1 | fell_in | !(down | shifted), less: shifted & down };
        (rose >> 63, fell >> 63)
    }

    /// The sum of the first so many steps.
    #[inline]
    pub fn rise(self, steps: usize) -> i64 {
        let mask = u64::MAX.unbounded_shr(64 - steps as u32);
        i64::from((self.more & mask).count_ones()) - i64::from((self.less & mask).count_ones())
    }
}

/// With the cell before its first.
pub(super) type Block = (Column, i64);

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
        let (mut row, mut blocks) = (vec![Column::EDGE; width], Vec::new());
        let (mut symbols, mut done) = (truth.iter().rev(), 0);
        for length in [0].into_iter().chain(lengths.rev()) {
            for symbol in symbols.by_ref().take(length) {
                let columns = row.iter_mut().zip(places.get(symbol).unwrap_or(&nowhere));
                columns.fold((1, 0), |change, (column, &here)| column.step(here, change));
            }
            done += length as i64;
            let mut before = done;
            for &column in &row {
                blocks.push((column, before));
                before += column.rise(64);
            }
        }
        Self { blocks, width }
    }

    /// With so many truth tokens and so many observed symbols left.
    #[inline]
    pub fn rest(&self, tokens: usize, symbols: usize) -> i64 {
        let (column, before) = self.blocks[tokens * self.width + symbols / 64];
        before + column.rise(symbols % 64)
    }
}
