//! Divides a text into segments, which are decoded separately and in parallel.

use std::ops::Range;

use crate::settings::DecoderSettings;
use crate::text::Symbols;

/// Ranks a symbol as the end of a segment. No edit can touch it, so it should be one that is surely right.
fn suitability(symbols: &Symbols, at: usize) -> u8 {
    let [letter, before, c, after] = [at - 2, at - 1, at, at + 1].map(|at| symbols.chars[at]);
    if symbols.is_hyphenation(at) || symbols.is_hyphenation(at - 1) {
        0
    } else if symbols.ends_line(at) {
        4
    } else if c != ' ' {
        1
    } else if letter.is_alphabetic() && matches!(before, ',' | '.' | ';') && after.is_alphabetic() {
        3
    } else {
        2
    }
}

/// Returns consecutive ranges that cover all symbols but the first. The last symbol of each is the
/// separator, which stays unchanged.
pub(crate) fn segments(symbols: &Symbols, settings: &DecoderSettings) -> Vec<Range<usize>> {
    let mut segments = Vec::new();
    let mut start = 1;
    while start < symbols.len() {
        let end = if symbols.len() - start <= settings.max_segment_len {
            symbols.len()
        } else {
            let candidates = start + settings.min_segment_len..start + settings.max_segment_len;
            1 + candidates
                .max_by_key(|&at| suitability(symbols, at))
                .expect("the range is not empty")
        };
        segments.push(start..end);
        start = end;
    }
    segments
}
