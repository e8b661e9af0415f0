//! The Levenshtein distance of what is left of both sides, from any pair of token boundaries.
//!
//! Grouping letters into tokens and sentences only restricts their alignment, so this is a lower
//! bound on finishing. It is Myers's bit-vector program (1999), run from the ends of the texts.

use edit_core::Symbol;
use foldhash::HashMap;

/// 64 cells of a row, as the steps between them and the cell before the first.
#[derive(Clone, Copy)]
pub(super) struct Block {
    more: u64,
    less: u64,
    before: i64,
}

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
        let (mut row, mut blocks) = (vec![(u64::MAX, 0_u64); width], Vec::new());
        let (mut symbols, mut done) = (truth.iter().rev(), 0);
        for length in [0].into_iter().chain(lengths.rev()) {
            for symbol in symbols.by_ref().take(length) {
                let (mut rose_in, mut fell_in) = (1, 0);
                for ((more, less), &here) in
                    row.iter_mut().zip(places.get(symbol).unwrap_or(&nowhere))
                {
                    let (down, here) = (here | *less, here | fell_in);
                    let across = ((here & *more).wrapping_add(*more) ^ *more) | here;
                    let (rose, fell) = (*less | !(across | *more), *more & across);
                    let (shifted_rose, shifted_fell) = (rose << 1 | rose_in, fell << 1 | fell_in);
                    (*more, *less) = (shifted_fell | !(down | shifted_rose), shifted_rose & down);
                    (rose_in, fell_in) = (rose >> 63, fell >> 63);
                }
            }
            done += length as i64;
            let mut before = done;
            for &(more, less) in &row {
                blocks.push(Block { more, less, before });
                before += i64::from(more.count_ones()) - i64::from(less.count_ones());
            }
        }
        Self { blocks, width }
    }

    /// With so many truth tokens and so many observed symbols left.
    #[inline]
    pub fn rest(&self, tokens: usize, symbols: usize) -> i64 {
        let (block, mask) =
            (self.blocks[tokens * self.width + symbols / 64], (1 << (symbols % 64)) - 1);
        block.before + i64::from((block.more & mask).count_ones())
            - i64::from((block.less & mask).count_ones())
    }
}
