//! A long pair, 256 rows at a time.
//!
//! A strip keeps its column in registers and sweeps a stretch of the row above it, which becomes the
//! row below. Only the strip's own symbols are tabulated, so the size of the alphabet costs no time.

use std::borrow::Cow;

use super::bits::{Across, Column, OSA, Rule};
use crate::Symbol;
use crate::engine::Distinct;

const WORDS: usize = 4;
pub(super) const HEIGHT: usize = 64 * WORDS;

/// The bits of a step along a [`Row`].
const MORE: u8 = 1;
const LESS: u8 = 2;
const SWAP: u8 = 4;

#[inline]
pub(super) fn after(value: usize, step: u8) -> usize {
    value + usize::from(step & MORE != 0) - usize::from(step & LESS != 0)
}

#[inline]
fn before(value: usize, step: u8) -> usize {
    value + usize::from(step & LESS != 0) - usize::from(step & MORE != 0)
}

/// A stretch of one row of the lattice.
///
/// Cells outside it are taken to be reached by gaps. So every cell holds the cost of some script,
/// and the least cost wherever a cheapest path has stayed inside the stretches.
#[derive(Clone, Debug, Default)]
pub(super) struct Row {
    /// The truth symbols above it.
    pub i: usize,
    /// The first column.
    pub start: usize,
    /// The first and the last cell.
    pub first: usize,
    pub last: usize,
    /// From each cell to the next.
    pub steps: Vec<u8>,
}

impl Row {
    /// The top edge, where a script may begin at any column up to `free`.
    pub fn top(free: usize) -> Self {
        Self { steps: vec![0; free], ..Self::default() }
    }

    /// The last column.
    pub fn end(&self) -> usize {
        self.start + self.steps.len()
    }

    /// `(column, cell)` from left to right.
    pub fn cells(&self) -> impl Iterator<Item = (usize, usize)> {
        let rest = self.steps.iter().scan(self.first, |cell, &step| {
            *cell = after(*cell, step);
            Some(*cell)
        });
        (self.start..).zip(std::iter::once(self.first).chain(rest))
    }

    /// The last `(column, cell)` that is `wanted`.
    pub fn last_where(&self, wanted: impl Fn(usize, usize) -> bool) -> Option<(usize, usize)> {
        let (mut j, mut cell) = (self.end(), self.last);
        while !wanted(j, cell) {
            j = j.checked_sub(1)?;
            cell = before(cell, self.steps[j.checked_sub(self.start)?]);
        }
        Some((j, cell))
    }

    /// Makes the stretch run from `start`, which must be in it, to `end`.
    pub fn fit(&mut self, start: usize, end: usize) {
        self.last += end.saturating_sub(self.end());
        let kept = self.steps.len().min(end - self.start);
        self.last = self.steps.drain(kept..).rev().fold(self.last, before);
        self.steps.resize(end - self.start, MORE);
        self.first = self.steps.drain(..start - self.start).fold(self.first, after);
        self.start = start;
    }
}

/// The columns of one strip.
pub(super) type Columns = [Column<u64>];

/// The cell `rows` below one that holds `top`.
#[inline]
pub(super) fn below(column: &Columns, top: usize, rows: usize) -> usize {
    let words = column.iter().zip((0..rows).step_by(64));
    words.fold(top, |cell, (word, above)| word.below(cell, (rows - above).min(64)))
}

/// A pair, with room for the table of a strip.
pub(super) struct Strips<'a, const RULE: Rule> {
    pub truth: Cow<'a, [Symbol]>,
    pub observed: Cow<'a, [Symbol]>,
    /// For each symbol, the rows of the current strip that hold it.
    matched: Vec<[u64; WORDS]>,
}

impl<'a, const RULE: Rule> Strips<'a, RULE> {
    pub fn new(truth: &'a [Symbol], observed: &'a [Symbol]) -> Self {
        let highest = |text: &[Symbol]| text.iter().fold(0, |highest, &s| s.max(highest)) as usize;
        let mut symbols = highest(truth).max(highest(observed)) + 1;
        let (mut truth, mut observed) = (Cow::from(truth), Cow::from(observed));
        // A table for the whole of a large alphabet would take longer to clear than to use.
        if symbols > 256 + 4 * (truth.len() + observed.len()) {
            let mut both = Distinct::new(&[&truth[..], &observed].concat());
            observed = both.slots.split_off(truth.len()).into();
            (truth, symbols) = (both.slots.into(), both.symbols.len());
        }
        Self { truth, observed, matched: vec![[0; WORDS]; symbols] }
    }

    /// Moves `row` down by `rows`, from 1 to `HEIGHT`, and shows each column but the first to `keep`.
    #[inline]
    pub fn sweep(&mut self, row: &mut Row, rows: usize, keep: impl FnMut(&Columns)) {
        let truth = &self.truth[row.i..][..rows];
        for (at, &symbol) in truth.iter().enumerate() {
            self.matched[symbol as usize][at / 64] |= 1 << (at % 64);
        }
        match rows.div_ceil(64) {
            1 => self.run::<1>(row, rows, keep),
            2 => self.run::<2>(row, rows, keep),
            3 => self.run::<3>(row, rows, keep),
            _ => self.run::<WORDS>(row, rows, keep),
        }
        truth.iter().for_each(|&symbol| self.matched[symbol as usize] = [0; WORDS]);
        row.i += rows;
        row.first += rows;
    }

    fn run<const N: usize>(&self, row: &mut Row, rows: usize, mut keep: impl FnMut(&Columns)) {
        let mut column = [Column::edge(0); N];
        let (table, bottom) = (&self.matched[..], (rows - 1) % 64);
        for (step, &symbol) in row.steps.iter_mut().zip(&self.observed[row.start..]) {
            let (matched, bits) = (&table[symbol as usize], u64::from(*step));
            let mut above = Across { more: bits & 1, less: bits >> 1 & 1, swap: bits >> 2 };
            for word in 0..N {
                let last = if word + 1 == N { bottom } else { 63 };
                above = column[word].step::<RULE>(matched[word], above).map(|w| w >> last & 1);
            }
            let swap = if RULE == OSA { above.swap as u8 * SWAP } else { 0 };
            *step = (above.more as u8 * MORE) | (above.less as u8 * LESS) | swap;
            keep(&column);
        }
        row.last = below(&column, row.last, rows);
    }
}
