//! Which stretch of each row a long pair needs.
//!
//! A cell is alive if its cost, plus the gap that is left between it and the goal, is within a
//! budget (Ukkonen, 1985). The band of live cells closes as errors use the budget up, so a tight
//! budget matters. A narrow pass that follows the best cell of each row usually finds the very
//! distance; one pass with that budget then proves it.

use super::row::Row;
use super::strip::{HEIGHT, Strips};
use crate::engine::myers::Recurrence;

/// Columns kept on each side of the live cells, for a transposition across the row.
const MARGIN: usize = 2;

/// The narrow pass looks this far to each side of its best cell.
const BEAM: usize = 48;

/// A cell to reach, and the most that may be spent on the way.
#[derive(Clone, Copy, Debug)]
pub(super) struct Goal {
    pub i: usize,
    pub j: usize,
    pub budget: usize,
}

impl Goal {
    /// The rows of the strip below `row`.
    pub fn rows_below(&self, row: &Row) -> usize {
        HEIGHT.min(self.i - row.i)
    }

    /// Fits `row` to all that can be alive in the strip below it. `None` if nothing is.
    pub fn fit(&self, row: &mut Row) -> Option<()> {
        let rows_left = self.i - row.i;
        let alive = |j: usize, cell| cell + (j + rows_left).abs_diff(self.j) <= self.budget;
        let (last, cell) = row.last_where(alive)?;
        let (first, _) = row.cells().find(|&(j, cell)| alive(j, cell))?;
        // Insertions past the goal's diagonal must each be undone by a deletion.
        let insertions = (self.budget + self.j - cell - last - rows_left) / 2;
        let end = self.j.min(last + self.rows_below(row) + insertions + MARGIN);
        row.fit(first.saturating_sub(MARGIN).max(row.start), end);
        Some(())
    }
}

impl<const RECURRENCE: Recurrence> Strips<'_, RECURRENCE> {
    /// The distance, if it is at most `limit`.
    pub fn distance(&mut self, limit: usize) -> Option<usize> {
        let (n, m) = (self.truth.len(), self.observed.len());
        let gap = n.abs_diff(m);
        let mut most = limit.min(n + m);
        if most.checked_sub(gap)?.min(n).min(m) > 2 * HEIGHT {
            most = most.min(self.follow_best());
        }
        // After a long gap the narrow pass is lost, and its cost far too high. So smaller budgets
        // come first. They fail early, and where they fail tells how much is needed.
        let ample = most - gap;
        let mut spare = if ample.min(n).min(m) > 2 * HEIGHT { ample / 32 } else { ample };
        loop {
            match self.reach(Goal { i: n, j: m, budget: gap + spare }) {
                Ok(distance) => return Some(distance),
                Err(_) if spare == ample => return None,
                Err(rows) => {
                    let likely = (spare as f64 * n as f64 / rows.max(1) as f64) as usize;
                    let next = (likely + likely / 4).clamp(2 * spare, 8 * spare);
                    spare = if 3 * next > 2 * ample || 3 * spare > ample { ample } else { next };
                }
            }
        }
    }

    /// The goal's cell, or the row by which the budget has run out.
    fn reach(&mut self, goal: Goal) -> Result<usize, usize> {
        let mut row = Row::top(0);
        while row.i < goal.i {
            goal.fit(&mut row).ok_or(row.i)?;
            let rows = goal.rows_below(&row);
            self.sweep(&mut row, rows);
        }
        Some(row.last + goal.j - row.end()).filter(|&cell| cell <= goal.budget).ok_or(row.i)
    }

    /// The cost of some script.
    fn follow_best(&mut self) -> usize {
        let (n, m) = (self.truth.len(), self.observed.len());
        let mut row = Row::top(0);
        while row.i < n {
            let (best, _) = row.cells().min_by_key(|&(_, cell)| cell).expect("a row has a cell");
            let rows = HEIGHT.min(n - row.i);
            row.fit(best.saturating_sub(BEAM).max(row.start), m.min(best + rows + BEAM));
            self.sweep(&mut row, rows);
        }
        row.last + m - row.end()
    }
}
