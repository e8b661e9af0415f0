//! The cost lattice of one pair inside a band, a row at a time.
//!
//! Cell `(i, j)` holds the least cost of turning `i` truth symbols into `j` observed ones. A cell
//! is always an earlier cell plus the cost of one edit, as in `reference`, so the two agree to the
//! last bit wherever the band holds a cheapest path.

use std::ops::Range;
use std::rc::Rc;

use super::costs::{Costs, least};
use crate::engine::{Traceback, rewind};
use crate::{EditKind, Symbol};

/// The cells of one row that are in the band.
#[derive(Clone, Debug, Default)]
pub(super) struct Row {
    start: usize,
    costs: Vec<f64>,
}

impl Row {
    #[inline]
    pub fn get(&self, j: usize) -> f64 {
        self.costs.get(j.wrapping_sub(self.start)).copied().unwrap_or(f64::INFINITY)
    }
}

/// The diagonals that a script with at most so many insertions and deletions stays on.
#[derive(Clone, Copy, Debug)]
pub(super) struct Band {
    pub insertions: usize,
    pub deletions: usize,
}

/// One pair under one table.
pub(super) struct Lattice<'a> {
    costs: &'a Costs,
    truth: &'a [Symbol],
    observed: &'a [Symbol],
    band: Band,
}

impl<'a> Lattice<'a> {
    pub fn new(costs: &'a Costs, truth: &'a [Symbol], observed: &'a [Symbol], band: Band) -> Self {
        Self { costs, truth, observed, band }
    }

    fn columns(&self, i: usize) -> Range<usize> {
        i.saturating_sub(self.band.deletions)..self.observed.len().min(i + self.band.insertions) + 1
    }

    /// Fills row `i`, and returns its least cell.
    fn fill(&self, i: usize, above: &Row, row: &mut Row) -> f64 {
        let columns = self.columns(i);
        row.start = columns.start;
        row.costs.clear();
        row.costs.resize(columns.len(), f64::INFINITY);
        let truth = i.checked_sub(1).map(|i| (self.truth[i], self.costs.delete(self.truth[i])));
        let (mut left, mut lowest) = (f64::INFINITY, f64::INFINITY);
        for (j, cell) in columns.zip(&mut row.costs) {
            let mut best = match truth {
                Some((_, delete)) => above.get(j) + delete,
                None if j == 0 => 0.0,
                None => f64::INFINITY,
            };
            if j > 0 {
                let b = self.observed[j - 1];
                if let Some((a, _)) = truth {
                    best = least(best, above.get(j - 1) + self.costs.substitute(a, b));
                }
                best = least(best, left + self.costs.insert(b));
            }
            (*cell, left, lowest) = (best, best, least(lowest, best));
        }
        lowest
    }

    /// The last cell, or infinity once it is sure to be above `max_cost`.
    pub fn cost(&self, max_cost: f64) -> f64 {
        let (mut above, mut row) = (Row::default(), Row::default());
        for i in 0..=self.truth.len() {
            std::mem::swap(&mut above, &mut row);
            if self.fill(i, &above, &mut row) > max_cost {
                return f64::INFINITY;
            }
        }
        row.get(self.observed.len())
    }

    /// A cheapest path to the last cell, which must be finite.
    pub fn trace(&self) -> Traceback {
        let next = |above: &Rc<Row>, i| {
            let mut row = Row::default();
            self.fill(i, above, &mut row);
            (Rc::clone(above), Rc::new(row))
        };
        let mut path = Traceback::new(self.truth.len(), self.observed.len());
        let width = self.observed.len().min(self.band.insertions + self.band.deletions) + 1;
        rewind(
            next(&Rc::default(), 0),
            self.truth.len(),
            2 * width * size_of::<f64>(),
            |(_, row), i| next(row, i),
            |(above, row), i| {
                while path.i == i && (i, path.j) != (0, 0) {
                    let j = path.j;
                    let (a, b) = (self.truth[..i].last(), self.observed[..j].last());
                    let here = row.get(j);
                    if let (Some(&a), Some(&b)) = (a, b)
                        && above.get(j - 1) + self.costs.substitute(a, b) == here
                    {
                        let kind = if a == b { EditKind::Match } else { EditKind::Substitute };
                        path.step(kind, 1, 1, self.costs.substitute(a, b));
                    } else if let Some(&a) = a
                        && above.get(j) + self.costs.delete(a) == here
                    {
                        path.step(EditKind::Delete, 1, 0, self.costs.delete(a));
                    } else {
                        path.step(EditKind::Insert, 0, 1, self.costs.insert(self.observed[j - 1]));
                    }
                }
            },
        );
        path
    }
}
