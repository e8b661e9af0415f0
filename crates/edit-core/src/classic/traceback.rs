//! An optimal unit-cost edit script of a long pair whose distance is known.
//!
//! **Method.** Traceback with checkpoints. The forward pass keeps only the rows between strips, and
//! [`rewind`] thins those out if they take too much memory. Strips are then visited from last to first.
//! Each is swept again with its columns recorded, and the path is followed back through it.
//!
//! **Complexity.** One banded pass for each level of checkpoints, and one more in a narrow band. Memory
//! is the checkpoints plus the recorded columns of one strip.
//!
//! **Invariant.** The current cell of the traceback lies on an optimal path, and its value is known
//! exactly. That cell and value are the [`Target`] of every later sweep, so the band contains all optimal
//! paths to it, and is narrow just above it.

use std::cell::{Cell, RefCell};

use super::band::Target;
use super::row::Row;
use super::strip::{LongPair, RecordedColumns, STRIP_HEIGHT};
use crate::EditKind;
use crate::engine::myers::{INDEL, Recurrence};
use crate::engine::rewind;

const ROW_HAS_ACTIVE_CELL: &str = "an optimal path crosses every row";

impl<const RECURRENCE: Recurrence> LongPair<'_, RECURRENCE> {
    /// Calls `emit` with each edit of an optimal script, from last to first. `distance` must be the
    /// pair's exact distance.
    pub fn traceback(self, distance: usize, emit: &mut impl FnMut(EditKind)) {
        let (n, m) = (self.truth.len(), self.observed.len());
        let target = Cell::new(Target { i: n, j: m, max_cost: distance });
        let pair = RefCell::new(self);
        let advance = |above: &Row, _| {
            let mut row = above.clone();
            let target = target.get();
            target.set_band(&mut row).expect(ROW_HAS_ACTIVE_CELL);
            let rows = target.next_strip_height(&row);
            pair.borrow_mut().sweep(&mut row, rows);
            row
        };
        let mut columns = RecordedColumns::default();
        let visit = |top: &Row, _| {
            target.set(pair.borrow_mut().traceback_strip(top, target.get(), &mut columns, emit));
        };
        let row_bytes = m.min(distance + 2 * STRIP_HEIGHT) + size_of::<Row>();
        rewind(Row::top(0), n.saturating_sub(1) / STRIP_HEIGHT, row_bytes, advance, visit);
        // The path has reached row 0, where only insertions are left.
        for _ in 0..target.get().j {
            emit(EditKind::Insert);
        }
    }

    /// Follows an optimal path back from `target` through the strip below the row `top`. Returns the
    /// first cell that it reaches in or above that row, with the cell's value.
    fn traceback_strip(
        &mut self,
        top: &Row,
        target: Target,
        columns: &mut RecordedColumns,
        emit: &mut impl FnMut(EditKind),
    ) -> Target {
        if target.i <= top.i {
            return target;
        }
        let mut row = top.clone();
        target.set_band(&mut row).expect(ROW_HAS_ACTIVE_CELL);
        let start = row.start;
        let top_cells: Vec<usize> = row.cells().map(|(_, cell)| cell).collect();
        self.sweep_and_record(&mut row, target.next_strip_height(top), columns);
        // Returns `D[i][j]`, or `None` outside the band.
        let cell = |i: usize, j: usize| {
            let offset = j.checked_sub(start)?;
            Some(columns.cell(offset, *top_cells.get(offset)?, i - top.i))
        };

        let Target { mut i, mut j, max_cost: mut cost } = target;
        while i > top.i {
            let is_predecessor = |i, j| cell(i, j) == Some(cost - 1);
            let (kind, truth_len, observed_len) = if j == 0 {
                (EditKind::Delete, 1, 0)
            } else if self.truth[i - 1] == self.observed[j - 1] {
                (EditKind::Match, 1, 1)
            } else if RECURRENCE != INDEL && is_predecessor(i - 1, j - 1) {
                (EditKind::Substitute, 1, 1)
            } else if is_predecessor(i - 1, j) {
                (EditKind::Delete, 1, 0)
            } else if is_predecessor(i, j - 1) {
                (EditKind::Insert, 0, 1)
            } else {
                // No other edit explains the cell's value.
                (EditKind::Transpose, 2, 2)
            };
            emit(kind);
            i -= truth_len;
            j -= observed_len;
            cost -= usize::from(kind != EditKind::Match);
        }
        Target { i, j, max_cost: cost }
    }
}
