//! A contiguous segment of one row of the matrix, stored as differences between adjacent cells.

/// The bit of a [`Row::deltas`] byte that says that the cell is one more than the cell to its left.
const HP: u8 = 1;
/// The bit that says that the cell is one less than the cell to its left.
const HN: u8 = 2;

/// Returns the cell to the right of `cell`, given the difference between the two.
#[inline]
fn next_cell(cell: usize, delta: u8) -> usize {
    cell + usize::from(delta & HP != 0) - usize::from(delta & HN != 0)
}

/// Returns the cell to the left of `cell`, given the difference between the two.
#[inline]
fn previous_cell(cell: usize, delta: u8) -> usize {
    cell + usize::from(delta & HN != 0) - usize::from(delta & HP != 0)
}

/// The cells of row `i` from column `start` to column [`end`](Self::end), inclusive.
///
/// A cell that enters the segment on the right is assumed to be reached by insertions, and the first
/// cell by deletions from the row above. So every cell holds the cost of some script, which is an
/// upper bound on its true value. It is exact if an optimal path to it lies within the segments of all
/// earlier rows.
#[derive(Clone, Debug, Default)]
pub(super) struct Row {
    /// The row number.
    pub i: usize,
    /// The first column of the segment.
    pub start: usize,
    /// The value in the first column.
    pub first_cell: usize,
    /// The value in the last column.
    pub last_cell: usize,
    /// One byte for each column after the first. Bits 0, 1 and 2 are the `hp`, `hn` and `tr` bits of
    /// [`Horizontal`](crate::engine::myers::Horizontal).
    pub deltas: Vec<u8>,
}

impl Row {
    /// Returns row 0 for scripts that may start, at no cost, in any column up to `max_start`.
    pub fn top(max_start: usize) -> Self {
        Self { deltas: vec![0; max_start], ..Self::default() }
    }

    /// Returns the last column of the segment.
    pub fn end(&self) -> usize {
        self.start + self.deltas.len()
    }

    /// Iterates over `(column, value)` from left to right.
    pub fn cells(&self) -> impl Iterator<Item = (usize, usize)> {
        let later_cells = self.deltas.iter().scan(self.first_cell, |cell, &delta| {
            *cell = next_cell(*cell, delta);
            Some(*cell)
        });
        (self.start..).zip(std::iter::once(self.first_cell).chain(later_cells))
    }

    /// Returns the rightmost `(column, value)` that satisfies `predicate`.
    pub fn rfind(&self, predicate: impl Fn(usize, usize) -> bool) -> Option<(usize, usize)> {
        let (mut j, mut cell) = (self.end(), self.last_cell);
        while !predicate(j, cell) {
            j = j.checked_sub(1)?;
            cell = previous_cell(cell, self.deltas[j.checked_sub(self.start)?]);
        }
        Some((j, cell))
    }

    /// Recomputes `last_cell` from `first_cell` and `deltas`.
    #[inline(always)]
    pub fn update_last_cell(&mut self) {
        // Chunks of 128 are summed in bytes, so that the sum is vectorised at full width.
        let count = |bit: u8| -> usize {
            let count_in_chunk =
                |deltas: &[u8]| deltas.iter().map(|delta| u8::from(delta & bit != 0)).sum::<u8>();
            self.deltas.chunks(128).map(count_in_chunk).map(usize::from).sum()
        };
        self.last_cell = self.first_cell + count(HP) - count(HN);
    }

    /// Trims or extends the segment to columns `start..=end`. It cannot be extended to the left.
    pub fn set_columns(&mut self, start: usize, end: usize) {
        self.last_cell += end.saturating_sub(self.end());
        let kept = self.deltas.len().min(end - self.start);
        self.last_cell = self.deltas.drain(kept..).rev().fold(self.last_cell, previous_cell);
        self.deltas.resize(end - self.start, HP);
        self.first_cell = self.deltas.drain(..start - self.start).fold(self.first_cell, next_cell);
        self.start = start;
    }
}
