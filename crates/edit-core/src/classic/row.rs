//! One row of a long pair's lattice, as the steps from cell to cell.

/// The bits of a step along a [`Row`]. The next is for transpositions.
const MORE: u8 = 1;
const LESS: u8 = 2;

#[inline]
fn after(value: usize, step: u8) -> usize {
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

    /// Finds the last cell again, after the steps have changed.
    #[inline(always)]
    pub fn recount(&mut self) {
        // In bytes, so that the sums are vectorised at full width.
        let count = |bit: u8| -> usize {
            let some =
                |steps: &[u8]| steps.iter().map(|step| u8::from(step & bit != 0)).sum::<u8>();
            self.steps.chunks(128).map(some).map(usize::from).sum()
        };
        self.last = self.first + count(MORE) - count(LESS);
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
