//! A pattern against every stretch of a text.

use super::Classic;
use super::kernel::Counting;
use super::row::Row;
use super::strip::{HEIGHT, Strips};
use crate::Symbol;
use crate::engine::myers::{LEVENSHTEIN, OSA, Recurrence};
use crate::engine::{Ends, Scan};
use crate::weighted::Weighted;

fn ends<const RECURRENCE: Recurrence>(
    pattern: &[Symbol],
    text: &[Symbol],
    free: usize,
    visit: Ends,
) {
    let (mut strips, mut row) = (Strips::<RECURRENCE>::new(pattern, text), Row::top(free));
    row.fit(0, text.len());
    pattern.chunks(HEIGHT).for_each(|rows| strips.sweep(&mut row, rows.len()));
    row.cells().for_each(|(end, cell)| visit(end, cell as f64));
}

impl Scan for Counting {
    fn ends(&self, pattern: &[Symbol], text: &[Symbol], free: usize, visit: Ends) {
        match self.classic {
            Classic::Levenshtein => ends::<LEVENSHTEIN>(pattern, text, free, visit),
            Classic::Osa => ends::<OSA>(pattern, text, free, visit),
            Classic::Damerau => Weighted::damerau().ends(pattern, text, free, visit),
            Classic::Indel => Weighted::indel().ends(pattern, text, free, visit),
            // No stretch is closer than the best one of the pattern's own length.
            Classic::Lcs | Classic::Hamming => {
                let len = pattern.len().min(text.len());
                for start in 0..=free.min(text.len() - len) {
                    let count = self.classic.count(pattern, &text[start..][..len], usize::MAX);
                    visit(start + len, count.map_or(f64::INFINITY, |count| count as f64));
                }
            }
        }
    }

    fn longest(&self, pattern: usize, cost: f64) -> usize {
        pattern + cost as usize
    }
}
