//! The unit-cost distance of a long pair, computed only in a band around the optimal path.
//!
//! **Method.** Ukkonen's (1985) cutoff. Given a threshold on the distance, a cell is *active* if its
//! value plus the number of diagonals between it and the target cell is at most the threshold. Before
//! each strip, the row is narrowed to the columns that a path from an active cell can use. The band is
//! narrowest when the threshold is tight, so a beam search first finds an upper bound, which is usually
//! the distance itself. Thresholds then grow geometrically up to that bound until one succeeds.
//!
//! **Complexity.** A pass with threshold `k` takes `O(⌈n / 512⌉ (k + 512))` vector steps. Memory is
//! linear.
//!
//! **Invariant.** Moving to a neighbouring diagonal costs 1, so every cell of a path that costs at most
//! the threshold is active, and lies in the band. A result within the threshold is therefore exact.

use super::row::Row;
use super::strip::{LongPair, STRIP_HEIGHT};
use crate::engine::myers::Recurrence;

/// The number of extra columns kept on each side of the active cells. A transposition can jump over a
/// row, and so cross it without having a cell in it.
const TRANSPOSITION_MARGIN: usize = 2;

/// The number of columns that the beam search keeps on each side of the best cell's diagonal.
const BEAM_RADIUS: usize = 48;

/// The cell `(i, j)` at which a path must end, and the most that the path may cost.
#[derive(Clone, Copy, Debug)]
pub(super) struct Target {
    pub i: usize,
    pub j: usize,
    pub max_cost: usize,
}

impl Target {
    /// Returns the height of the strip below `row`, which ends at the target's row at the latest.
    pub fn next_strip_height(&self, row: &Row) -> usize {
        STRIP_HEIGHT.min(self.i - row.i)
    }

    /// Sets the columns of `row` to cover every cell that can be active in the strip below it. Returns
    /// `None` if `row` has no active cell, so that the target cannot be reached within `max_cost`.
    pub fn set_band(&self, row: &mut Row) -> Option<()> {
        let rows_left = self.i - row.i;
        let is_active = |j: usize, cell| cell + (j + rows_left).abs_diff(self.j) <= self.max_cost;
        let (last_active, last_cell) = row.rfind(is_active)?;
        let (first_active, _) = row.cells().find(|&(j, cell)| is_active(j, cell))?;
        // An insertion that goes past the target's diagonal costs 2, since a deletion must undo it.
        let max_insertions = (self.max_cost + self.j - last_cell - last_active - rows_left) / 2;
        let end = last_active + self.next_strip_height(row) + max_insertions + TRANSPOSITION_MARGIN;
        let start = first_active.saturating_sub(TRANSPOSITION_MARGIN);
        row.set_columns(start.max(row.start), end.min(self.j));
        Some(())
    }
}

impl<const RECURRENCE: Recurrence> LongPair<'_, RECURRENCE> {
    /// Returns the distance if it is at most `limit`.
    pub fn distance(&mut self, limit: usize) -> Option<usize> {
        let (n, m) = (self.truth.len(), self.observed.len());
        // A threshold is the length difference, which every script pays, plus an excess. A band
        // that is at most two strips wide is too cheap to be worth narrowing.
        let length_difference = n.abs_diff(m);
        let is_wide = |excess: usize| excess.min(n).min(m) > 2 * STRIP_HEIGHT;
        let mut max_threshold = limit.min(n + m);
        if is_wide(max_threshold.checked_sub(length_difference)?) {
            max_threshold = max_threshold.min(self.beam_search_cost());
        }
        // After a long gap the beam loses the optimal path, and its cost is far too high. So smaller
        // thresholds are tried first. They fail early, which makes them cheap.
        let max_excess = max_threshold - length_difference;
        let mut excess = if is_wide(max_excess) { max_excess / 32 } else { max_excess };
        loop {
            match self.banded_pass(Target { i: n, j: m, max_cost: length_difference + excess }) {
                Ok(distance) => return Some(distance),
                Err(_) if excess == max_excess => return None,
                Err(rows_done) => {
                    // Extrapolate the error rate so far to the whole text, and add a quarter. If that
                    // comes close to the maximum, go straight to the maximum.
                    let estimate = (excess as f64 * n as f64 / rows_done.max(1) as f64) as usize;
                    let next = (estimate + estimate / 4).clamp(2 * excess, 8 * excess);
                    let is_near_max = 3 * next > 2 * max_excess || 3 * excess > max_excess;
                    excess = if is_near_max { max_excess } else { next };
                }
            }
        }
    }

    /// Returns the value of the target cell if it is within the target's `max_cost`. Otherwise the
    /// error is the number of the row at which the pass stopped.
    fn banded_pass(&mut self, target: Target) -> Result<usize, usize> {
        let mut row = Row::top(0);
        while row.i < target.i {
            target.set_band(&mut row).ok_or(row.i)?;
            let rows = target.next_strip_height(&row);
            self.sweep(&mut row, rows);
        }
        let cost = row.last_cell + target.j - row.end();
        if cost <= target.max_cost { Ok(cost) } else { Err(row.i) }
    }

    /// Returns an upper bound on the distance: the cost of the best script in a narrow band, which is
    /// centred again on the cheapest cell before each strip.
    fn beam_search_cost(&mut self) -> usize {
        let (n, m) = (self.truth.len(), self.observed.len());
        let mut row = Row::top(0);
        while row.i < n {
            let (best, _) = row.cells().min_by_key(|&(_, cell)| cell).expect("a row has a cell");
            let rows = STRIP_HEIGHT.min(n - row.i);
            let start = best.saturating_sub(BEAM_RADIUS).max(row.start);
            row.set_columns(start, m.min(best + rows + BEAM_RADIUS));
            self.sweep(&mut row, rows);
        }
        row.last_cell + m - row.end()
    }
}
