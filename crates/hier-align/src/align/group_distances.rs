//! The unit-cost distances of all token groups that start at one pair of token boundaries.
//!
//! **Method.** One run of Myers' bit-parallel algorithm (1999) on the two sides of the largest such
//! group. The rows are its first 64 truth symbols, and the columns are its observed symbols.
//!
//! **Complexity.** One bit-parallel step for each observed symbol, then constant time for each group.
//!
//! **Invariant.** Both sides of every smaller group are prefixes of the largest group's sides, so its
//! distance is a cell of the same matrix.

use std::ops::Range;

use edit_core::Symbol;
use edit_core::engine::myers::{Column, Horizontal, LEVENSHTEIN};

use super::interned::InternedDocument;
use super::lower_bound::VerticalDeltas;

/// The matrix for the current pair of boundaries. Its buffers are reused for the next pair.
#[derive(Default)]
pub(super) struct GroupDistances {
    /// The first 64 truth symbols of the largest group.
    truth: Vec<Symbol>,
    /// For each symbol, a bit mask of its positions in `truth`.
    match_masks: Vec<u64>,
    /// For each observed token, the column at its end and the number of observed symbols up to there.
    columns: Vec<(VerticalDeltas, usize)>,
}

impl GroupDistances {
    /// Sets the truth side of the largest group.
    pub fn set_truth(&mut self, symbols: &[Symbol]) {
        for symbol in self.truth.drain(..) {
            self.match_masks[symbol as usize] = 0;
        }
        self.truth.extend(symbols.iter().take(64));
        for (row, &symbol) in self.truth.iter().enumerate() {
            self.match_masks.resize(self.match_masks.len().max(symbol as usize + 1), 0);
            self.match_masks[symbol as usize] |= 1 << row;
        }
    }

    /// Sets the observed side of the largest group, and computes the matrix.
    #[inline]
    pub fn set_observed(&mut self, observed: &InternedDocument, tokens: Range<usize>) {
        let mut column = Column::first(0);
        let mut observed_len = 0;
        self.columns.clear();
        for symbols in tokens.map(|token| observed.symbols_of(token..token + 1)) {
            for &symbol in symbols {
                let pm = self.match_masks.get(symbol as usize).copied().unwrap_or(0);
                column.step::<LEVENSHTEIN>(pm, Horizontal::top_row(0, 1));
            }
            observed_len += symbols.len();
            self.columns.push((VerticalDeltas::of(&column), observed_len));
        }
    }

    /// Returns the distance between the first `truth_symbols` symbols and the first `observed_tokens`
    /// tokens. Returns `None` if that cell is not stored: the group has no observed token or more than
    /// 64 truth symbols, or [`set_observed`](Self::set_observed) was never called.
    #[inline]
    pub fn get(&self, truth_symbols: usize, observed_tokens: usize) -> Option<i64> {
        let (deltas, observed_len) = self.columns.get(observed_tokens.checked_sub(1)?)?;
        (truth_symbols <= self.truth.len())
            .then(|| *observed_len as i64 + deltas.sum(truth_symbols))
    }
}
