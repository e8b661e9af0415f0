//! The script of a long pair, in memory that grows with its length.
//!
//! Only the rows between strips are kept, and of those only as many as `rewind` has room for. The
//! traceback knows its cell and that cell's cost exactly. With them as the goal, the band above it
//! is so narrow that sweeping it again costs little.

use std::cell::{Cell, RefCell};

use super::band::Goal;
use super::row::Row;
use super::strip::{Columns, HEIGHT, Strips};
use crate::EditKind;
use crate::engine::myers::{INDEL, Recurrence};
use crate::engine::rewind;

const ALIVE: &str = "a cheapest path crosses every row";

impl<const RECURRENCE: Recurrence> Strips<'_, RECURRENCE> {
    /// Gives `back` the edits from last to first, for a pair that is `distance` apart.
    pub fn trace(self, distance: usize, back: &mut impl FnMut(EditKind)) {
        let (n, m) = (self.truth.len(), self.observed.len());
        let goal = Cell::new(Goal { i: n, j: m, budget: distance });
        let strips = RefCell::new(self);
        let advance = |above: &Row, _| {
            let (mut row, goal) = (above.clone(), goal.get());
            goal.fit(&mut row).expect(ALIVE);
            let rows = goal.rows_below(&row);
            strips.borrow_mut().sweep(&mut row, rows);
            row
        };
        let mut columns = Columns::default();
        let visit =
            |top: &Row, _| goal.set(strips.borrow_mut().cross(top, goal.get(), &mut columns, back));
        let width = m.min(distance + 2 * HEIGHT) + size_of::<Row>();
        rewind(Row::top(0), n.saturating_sub(1) / HEIGHT, width, advance, visit);
        (0..goal.get().j).for_each(|_| back(EditKind::Insert));
    }

    /// Steps back from `goal` through the strip below `top`, and returns where that ends.
    fn cross(
        &mut self,
        top: &Row,
        goal: Goal,
        columns: &mut Columns,
        back: &mut impl FnMut(EditKind),
    ) -> Goal {
        if goal.i <= top.i {
            return goal;
        }
        let mut row = top.clone();
        goal.fit(&mut row).expect(ALIVE);
        let (rows, start) = (goal.rows_below(top), row.start);
        let tops: Vec<usize> = row.cells().map(|(_, cell)| cell).collect();
        self.sweep_keeping(&mut row, rows, columns);
        let cell = |i: usize, j: usize| {
            let at = j.checked_sub(start)?;
            Some(columns.cell(at, *tops.get(at)?, i - top.i))
        };

        let Goal { mut i, mut j, mut budget } = goal;
        while i > top.i {
            let leads_here = |i, j| cell(i, j) == Some(budget - 1);
            let (kind, up, left) = if j == 0 {
                (EditKind::Delete, 1, 0)
            } else if self.truth[i - 1] == self.observed[j - 1] {
                (EditKind::Match, 1, 1)
            } else if RECURRENCE != INDEL && leads_here(i - 1, j - 1) {
                (EditKind::Substitute, 1, 1)
            } else if leads_here(i - 1, j) {
                (EditKind::Delete, 1, 0)
            } else if leads_here(i, j - 1) {
                (EditKind::Insert, 0, 1)
            } else {
                (EditKind::Transpose, 2, 2)
            };
            back(kind);
            (i, j, budget) = (i - up, j - left, budget - usize::from(kind != EditKind::Match));
        }
        Goal { i, j, budget }
    }
}
