//! The starts and exact costs of the matches of one word that end at given positions.
//!
//! **Method.** The bit-parallel edit distance of Myers (1999), or of Hyyrö (2003) with transpositions,
//! between the reversed word and the text read backwards from the end position.
//!
//! **Complexity.** At most `m + k` steps for each end, for a word of `m` symbols and `k` edits.
//!
//! **Invariant.** Reversing both strings does not change their distance, so after `n` steps the bottom
//! cell of the column is the distance between the word and the `n` characters before the end.

use edit_core::engine::myers::{Column, Horizontal, LEVENSHTEIN, OSA};

use crate::words::Words;

/// Calls `report(start, end, cost)` for each match of `word` that ends at one of `ends`. All positions are
/// byte offsets in `text`. The word must have at most 64 symbols.
pub(super) fn for_each_match(
    words: &Words,
    word: usize,
    transpositions: bool,
    text: &str,
    ends: impl Iterator<Item = usize>,
    mut report: impl FnMut(usize, usize, f64),
) {
    let symbols = &words.symbols[word];
    let limits = words.limits[word];
    // Bit 0 of a match mask belongs to the last symbol of the word.
    let match_mask =
        |symbol| symbols.iter().fold(0, |mask, &in_word| mask << 1 | u64::from(in_word == symbol));
    // The masks of the first 256 symbols are cached, and the others are computed when needed.
    let mut cached_masks = [0_u64; 256];
    for &symbol in symbols {
        if let Some(mask) = cached_masks.get_mut(symbol as usize) {
            *mask = match_mask(symbol);
        }
    }
    let last_row = symbols.len() - 1;
    let max_len = symbols.len() + limits.max_edits();
    for end in ends {
        let mut column = Column::first(0);
        let mut distance = symbols.len() as u64;
        for (length, (start, c)) in (1..=max_len).zip(text[..end].char_indices().rev()) {
            let symbol = words.symbol_map.symbol_of(c);
            let pm =
                cached_masks.get(symbol as usize).copied().unwrap_or_else(|| match_mask(symbol));
            let carry = Horizontal::top_row(0, 1);
            let Horizontal { hp, hn, .. } = if transpositions {
                column.step::<OSA>(pm, carry)
            } else {
                column.step::<LEVENSHTEIN>(pm, carry)
            };
            distance = distance + (hp >> last_row & 1) - (hn >> last_row & 1);
            if let Some(cost) = limits.match_cost(distance as f64, length) {
                report(start, end, cost);
            }
        }
    }
}
