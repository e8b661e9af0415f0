//! Recovery of a cheapest edit script from the lattice.
//!
//! **Method.** Traceback from the cheapest accepting state, with checkpointing: [`rewind`] keeps
//! evenly spaced rows and recomputes the others in reverse order.
//!
//! **Complexity.** One pass over the lattice for each level of checkpoints. The number of levels is
//! logarithmic in the number of rows.
//!
//! **Invariant.** Recomputed rows are bit-identical to the original ones, so a cell's predecessor
//! can be found by testing `predecessor + edit cost == cell` exactly.

use std::rc::Rc;

use edit_core::engine::{Traceback, rewind};
use edit_core::{EditKind, Script};

use crate::lattice::{Lattice, Row};
use crate::layout::State;

/// The last edit of a partial script.
struct Step {
    /// The number of rows that the edit spans.
    rows: usize,
    /// The number of columns that the edit spans.
    columns: usize,
    cost: f64,
    /// The state before the edit.
    previous: State,
}

impl Lattice<'_> {
    /// Returns the last edit of a cheapest path to `state` in cell `(r, q)`. `window` holds the rows
    /// `r`, `r - 1` and `r - 2`.
    ///
    /// Ties go to an aligned pair, then a vertical indel, a horizontal indel and a transposition.
    fn last_edit(&self, window: &[Rc<Row>; 3], (r, q): (usize, usize), state: State) -> Step {
        let layout = self.layout;
        let [h, c, t] = state;
        let (i, j) = self.orient(r, q);
        let mut candidates = Vec::new();
        let mut add = |rows, columns, cost, previous| {
            candidates.push(Step { rows, columns, cost, previous });
        };
        if i.min(j) > 0 {
            let cost = self.pair.substitute(i - 1, j - 1);
            if self.pair.truth[i - 1] == self.pair.observed[j - 1] {
                add(1, 1, cost, state);
            } else {
                for c in layout.substitutions.predecessors(c) {
                    add(1, 1, cost, [h, c, t]);
                }
            }
        }
        if r > 0 {
            add(1, 0, self.indel_cost(!layout.observed_is_rows, r), state);
        }
        if q > 0 {
            for h in layout.horizontal.predecessors(h) {
                add(0, 1, self.indel_cost(layout.observed_is_rows, q), [h, c, t]);
            }
        }
        if i.min(j) > 1 {
            let cost = self.pair.transpose(i - 2, j - 2);
            for t in layout.transpositions.predecessors(t) {
                add(2, 2, cost, [h, c, t]);
            }
        }
        let value = self.cell(&window[0], (r, q), state);
        let is_optimal = |step: &Step| {
            let from = (r - step.rows, q - step.columns);
            self.cell(&window[step.rows], from, step.previous) + step.cost == value
        };
        candidates.into_iter().find(is_optimal).expect("a reachable cell has a predecessor")
    }

    /// Returns the accepting state with the least finite cost in the `last` row, if there is one.
    fn best_accepting_state(&self, last: &Row) -> Option<State> {
        self.layout
            .accepting_states()
            .map(|state| (self.final_cost(last, state), state))
            .filter(|(cost, _)| *cost < f64::INFINITY)
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, state)| state)
    }

    /// Returns a cheapest script that meets the constraints, with positions counted in symbols.
    pub fn script(&self) -> Option<Script> {
        let layout = self.layout;
        let next_window = |[above, two_above, _]: &[Rc<Row>; 3], r| {
            let mut row = self.unreachable_row();
            self.fill_row(r, [two_above, above], &mut row, 0.0);
            [Rc::new(row), Rc::clone(above), Rc::clone(two_above)]
        };
        let unreachable = Rc::new(self.unreachable_row());
        let first_window = next_window(&[(); 3].map(|()| Rc::clone(&unreachable)), 0);
        let mut path = Traceback::new(self.pair.truth.len(), self.pair.observed.len());
        // The state at the current end of `path`. It stays `None` if there is no script.
        let mut current = None;
        rewind(first_window, layout.rows, layout.distance_bytes(), next_window, |window, r| {
            if r == layout.rows {
                current = self.best_accepting_state(&window[0]);
            }
            while let (Some(state), cell) = (&mut current, self.orient(path.i, path.j))
                && cell.0 == r
                && cell != (0, 0)
            {
                let step = self.last_edit(window, cell, *state);
                let (truth, observed) = self.orient(step.rows, step.columns);
                let kind = match (truth, observed) {
                    (0, _) => EditKind::Insert,
                    (_, 0) => EditKind::Delete,
                    (2, _) => EditKind::Transpose,
                    _ if self.pair.truth[path.i - 1] == self.pair.observed[path.j - 1] => {
                        EditKind::Match
                    }
                    _ => EditKind::Substitute,
                };
                path.step(kind, truth, observed, step.cost);
                *state = step.previous;
            }
        });
        current.map(|_| path.finish(self.pair.costs.end))
    }
}
