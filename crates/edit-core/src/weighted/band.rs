//! A band of diagonals of the edit lattice, and a pair of texts restricted to one.

use std::ops::Range;

use crate::Symbol;
use crate::engine::Costs;

/// The cells `(i, j)` with `-deletions <= j - i <= insertions`. A script with at most that many
/// insertions and deletions stays inside the band.
#[derive(Clone, Copy, Debug)]
pub(super) struct Band {
    pub insertions: usize,
    pub deletions: usize,
}

impl Band {
    /// Returns the band for texts of `n` and `m` symbols that allows the gaps which their difference
    /// in length requires, plus `slack` more insertions and `slack` more deletions.
    pub fn new(n: usize, m: usize, slack: usize) -> Self {
        Self { insertions: m.saturating_sub(n) + slack, deletions: n.saturating_sub(m) + slack }
    }
}

/// The inputs of one banded dynamic program.
#[derive(Clone, Copy)]
pub(super) struct BandedPair<'a> {
    pub costs: &'a Costs,
    pub truth: &'a [Symbol],
    pub observed: &'a [Symbol],
    pub band: Band,
    /// An amount that is subtracted from the cost of every edit. It is 0 except in the iterations of
    /// the normalised distance, where it is Dinkelbach's parameter λ.
    pub discount: f64,
}

impl BandedPair<'_> {
    /// Returns the columns of row `i` that are in the band.
    pub fn columns(&self, i: usize) -> Range<usize> {
        i.saturating_sub(self.band.deletions)..self.observed.len().min(i + self.band.insertions) + 1
    }
}
