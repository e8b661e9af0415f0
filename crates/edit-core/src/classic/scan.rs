//! Unit-cost distances from a pattern to the substrings of a text.
//!
//! **Method.** Sellers (1980): the pattern labels the rows, and row 0 is zero in every column where a
//! match may start. Levenshtein and OSA run on the bit-parallel strips, and Damerau and indel on the
//! weighted kernel. Hamming and LCS compare the pattern with each window of its own length.
//!
//! **Complexity.** For a pattern of `n` symbols and a text of `m`: `O(⌈n / 512⌉ m)` vector steps on
//! strips, `O(n m)` cells on the weighted kernel, and one distance for each window.
//!
//! **Invariant.** Cell `j` of the last row is the least distance from the pattern to a substring that
//! ends at `j` and starts at a permitted column.

use super::kernel::ClassicKernel;
use super::row::Row;
use super::strip::{LongPair, STRIP_HEIGHT};
use super::variant::Classic;
use crate::Symbol;
use crate::engine::myers::{LEVENSHTEIN, OSA, Recurrence};
use crate::engine::{EndVisitor, Scan};
use crate::weighted::unit_costs;

/// Implements [`Scan::for_each_end`] by sweeping the whole text once for each strip of the pattern.
fn myers_scan<const RECURRENCE: Recurrence>(
    pattern: &[Symbol],
    text: &[Symbol],
    max_start: usize,
    visit: EndVisitor,
) {
    let mut pair = LongPair::<RECURRENCE>::new(pattern, text);
    let mut row = Row::top(max_start);
    row.set_columns(0, text.len());
    for strip in pattern.chunks(STRIP_HEIGHT) {
        pair.sweep(&mut row, strip.len());
    }
    for (end, distance) in row.cells() {
        visit(end, distance as f64);
    }
}

impl Scan for ClassicKernel {
    fn for_each_end(
        &self,
        pattern: &[Symbol],
        text: &[Symbol],
        max_start: usize,
        visit: EndVisitor,
    ) {
        match self.classic {
            Classic::Levenshtein => myers_scan::<LEVENSHTEIN>(pattern, text, max_start, visit),
            Classic::Osa => myers_scan::<OSA>(pattern, text, max_start, visit),
            Classic::Damerau => unit_costs::damerau().for_each_end(pattern, text, max_start, visit),
            Classic::Indel => unit_costs::indel().for_each_end(pattern, text, max_start, visit),
            // No substring is closer than the best window of the pattern's own length.
            Classic::Lcs | Classic::Hamming => {
                let len = pattern.len().min(text.len());
                for start in 0..=max_start.min(text.len() - len) {
                    let edits =
                        self.classic.count_edits(pattern, &text[start..][..len], usize::MAX);
                    visit(start + len, edits.map_or(f64::INFINITY, |edits| edits as f64));
                }
            }
        }
    }

    fn max_match_len(&self, pattern_len: usize, cost: f64) -> usize {
        pattern_len + cost as usize
    }
}
