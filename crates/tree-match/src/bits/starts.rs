//! From the end of a match back to each of its starts, by Myers's and Hyyrö's bit vectors.

use edit_core::engine::myers::{Column, Horizontal, LEVENSHTEIN, OSA};

use super::{Bits, edits};
use crate::words::Words;

impl Bits {
    /// Gives `offer` the start, end and cost of each match of `word` that has one of these `ends`.
    pub fn starts(
        &self,
        words: &Words,
        word: usize,
        text: &str,
        ends: impl Iterator<Item = usize>,
        mut offer: impl FnMut(usize, usize, f64),
    ) {
        let (symbols, limit) = (&words.symbols[word], words.limits[word]);
        let places =
            |symbol| symbols.iter().fold(0, |bits, &own| bits << 1 | u64::from(own == symbol));
        let mut common = [0_u64; 256];
        symbols
            .iter()
            .filter(|&&symbol| symbol < 256)
            .for_each(|&symbol| common[symbol as usize] = places(symbol));
        let (top, longest) = (symbols.len() - 1, symbols.len() + edits(words, word));
        for end in ends {
            let mut column = Column::first(0);
            let mut cost = symbols.len() as u64;
            for (length, (start, c)) in (1..=longest).zip(text[..end].char_indices().rev()) {
                let symbol = words.letters.of(c);
                let pm = common.get(symbol as usize).copied().unwrap_or_else(|| places(symbol));
                let carry = Horizontal::top_row(0, 1);
                let Horizontal { hp, hn, .. } = if self.swaps {
                    column.step::<OSA>(pm, carry)
                } else {
                    column.step::<LEVENSHTEIN>(pm, carry)
                };
                cost = cost + (hp >> top & 1) - (hn >> top & 1);
                if let Some(cost) = limit.admits(cost as f64, length) {
                    offer(start, end, cost);
                }
            }
        }
    }
}
