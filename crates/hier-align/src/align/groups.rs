//! The unit-cost distances of all the token groups that start at one place, in one pass: each prefix
//! of the two longest sides is a cell of their table.

use std::ops::Range;

use edit_core::Symbol;
use edit_core::engine::myers::{Column, Horizontal, LEVENSHTEIN};

use super::bound::Deltas;
use super::side::Side;

#[derive(Default)]
pub(super) struct Groups {
    /// The first 64 symbols of the truth's side, and by symbol where they have it.
    letters: Vec<Symbol>,
    places: Vec<u64>,
    /// After each observed token: the column, and the symbols so far.
    columns: Vec<(Deltas, usize)>,
}

impl Groups {
    pub fn start_truth(&mut self, letters: &[Symbol]) {
        self.letters.drain(..).for_each(|symbol| self.places[symbol as usize] = 0);
        self.letters.extend(letters.iter().take(64));
        for (at, &symbol) in self.letters.iter().enumerate() {
            self.places.resize(self.places.len().max(symbol as usize + 1), 0);
            self.places[symbol as usize] |= 1 << at;
        }
    }

    #[inline]
    pub fn start_observed(&mut self, side: &Side, tokens: Range<usize>) {
        let (mut column, mut symbols) = (Column::first(0), 0);
        self.columns.clear();
        for letters in tokens.map(|token| side.letters(token..token + 1)) {
            for &symbol in letters {
                let pm = self.places.get(symbol as usize).copied().unwrap_or(0);
                column.step::<LEVENSHTEIN>(pm, Horizontal::top_row(0, 1));
            }
            symbols += letters.len();
            self.columns.push((Deltas::of(&column), symbols));
        }
    }

    /// For so many truth symbols and observed tokens, unless those are too many or none.
    #[inline]
    pub fn distance(&self, symbols: usize, tokens: usize) -> Option<i64> {
        let (column, top) =
            self.columns.get(tokens.checked_sub(1)?).filter(|_| symbols <= self.letters.len())?;
        Some(*top as i64 + column.sum(symbols))
    }
}
