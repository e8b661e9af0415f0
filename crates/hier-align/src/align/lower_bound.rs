//! The Levenshtein distances between suffixes of two documents, which bound the cost of completing a
//! partial alignment.
//!
//! **Method.** The bit-parallel algorithm of Myers (1999), run on both strings reversed, so that
//! prefixes of the matrix are suffixes of the documents. The rows are the observed symbols and the
//! columns are the truth symbols. Only the columns at token boundaries are stored.
//!
//! **Complexity.** For `N` truth symbols in `n` tokens and `M` observed symbols, building takes
//! `O(N ⌈M / 64⌉)` time and stores `O(n ⌈M / 64⌉)` words. A look-up takes constant time.
//!
//! **Invariant.** Every hierarchical alignment of two suffixes is also an edit script between their
//! concatenated symbols, so under unit costs it costs at least their Levenshtein distance.

use edit_core::Symbol;
use edit_core::engine::myers::{Column, Horizontal, LEVENSHTEIN};
use foldhash::{HashMap, HashMapExt};

/// The vertical differences of 64 rows of one column, without the rest of a [`Column`]'s state.
#[derive(Clone, Copy)]
pub(super) struct VerticalDeltas {
    vp: u64,
    vn: u64,
}

impl VerticalDeltas {
    #[inline]
    pub fn of(column: &Column<u64>) -> Self {
        Self { vp: column.vp, vn: column.vn }
    }

    /// Returns the sum of the first `rows` differences. `rows` is from 0 to 64.
    #[inline]
    pub fn sum(self, rows: usize) -> i64 {
        let mask = u64::MAX.unbounded_shr(64 - rows as u32);
        i64::from((self.vp & mask).count_ones()) - i64::from((self.vn & mask).count_ones())
    }
}

/// 64 consecutive rows of one column.
#[derive(Clone, Copy)]
struct Block {
    deltas: VerticalDeltas,
    /// The distance in the cell above the block's first row.
    distance_above: i64,
}

/// The distance between every suffix of the truth that starts at a token boundary and every suffix of
/// the observed symbols.
pub(super) struct SuffixDistances {
    /// One column for each truth suffix, from the empty suffix to the whole truth.
    blocks: Vec<Block>,
    blocks_per_column: usize,
}

impl SuffixDistances {
    /// Returns the size in bytes of the table for documents of these lengths.
    pub fn bytes_needed(truth_tokens: usize, observed_symbols: usize) -> usize {
        (truth_tokens + 1) * (observed_symbols / 64 + 1) * size_of::<Block>()
    }

    /// Builds the table. `token_lengths` gives the number of symbols in each token of `truth`.
    pub fn new(
        truth: &[Symbol],
        token_lengths: impl DoubleEndedIterator<Item = usize> + ExactSizeIterator,
        observed: &[Symbol],
    ) -> Self {
        let blocks_per_column = observed.len() / 64 + 1;
        // The masks of all symbols share one allocation, which starts with those of a symbol that never matches.
        let mut match_masks = vec![0; blocks_per_column];
        let mut mask_starts = HashMap::<Symbol, usize>::with_capacity(observed.len().min(64));
        for (row, &symbol) in observed.iter().rev().enumerate() {
            let start = *mask_starts.entry(symbol).or_insert_with(|| {
                match_masks.resize(match_masks.len() + blocks_per_column, 0);
                match_masks.len() - blocks_per_column
            });
            match_masks[start + row / 64] |= 1 << (row % 64);
        }

        let mut column = vec![Column::first(0); blocks_per_column];
        let mut blocks = Vec::with_capacity((token_lengths.len() + 1) * blocks_per_column);
        let mut reversed_truth = truth.iter().rev();
        let mut suffix_len = 0;
        // The leading 0 stores the column of the empty suffix.
        for token_len in [0].into_iter().chain(token_lengths.rev()) {
            for symbol in reversed_truth.by_ref().take(token_len) {
                let mask = &match_masks[mask_starts.get(symbol).copied().unwrap_or(0)..];
                let mut carry = Horizontal::top_row(0, 1);
                for (word, &pm) in column.iter_mut().zip(mask) {
                    carry = word.step::<LEVENSHTEIN>(pm, carry).map(|bits| bits >> 63);
                }
            }
            suffix_len += token_len as i64;
            let mut distance_above = suffix_len;
            for deltas in column.iter().map(VerticalDeltas::of) {
                blocks.push(Block { deltas, distance_above });
                distance_above += deltas.sum(64);
            }
        }
        Self { blocks, blocks_per_column }
    }

    /// Returns the distance between the last `truth_tokens` tokens of the truth and the last
    /// `observed_symbols` symbols of the observed document.
    #[inline]
    pub fn get(&self, truth_tokens: usize, observed_symbols: usize) -> i64 {
        let block = self.blocks[truth_tokens * self.blocks_per_column + observed_symbols / 64];
        block.distance_above + block.deltas.sum(observed_symbols % 64)
    }
}
