//! The cost lattice of one pair inside a band, a row at a time.
//!
//! Cell `(i, j)` holds the least cost of turning `i` truth symbols into `j` observed ones. A cell
//! is always an earlier cell plus the cost of one edit, as in `reference`, so the two agree to the
//! last bit wherever the band holds a cheapest path.

use std::ops::Range;
use std::rc::Rc;

use super::costs::{Costs, least};
use super::front::{Front, Row};
use super::spans::{Spans, Step};
use crate::engine::{Ends, Traceback, rewind};
use crate::{EditKind, Symbol};

/// The diagonals that a script with at most so many insertions and deletions stays on.
#[derive(Clone, Copy, Debug)]
pub(super) struct Band {
    pub insertions: usize,
    pub deletions: usize,
}

impl Band {
    /// For texts of `n` and `m` symbols, with room for `slack` more of each gap than they need.
    pub fn new(n: usize, m: usize, slack: usize) -> Self {
        Self { insertions: m.saturating_sub(n) + slack, deletions: n.saturating_sub(m) + slack }
    }
}

/// One pair under one table.
pub(super) struct Lattice<'a> {
    pub costs: &'a Costs,
    pub truth: &'a [Symbol],
    pub observed: &'a [Symbol],
    pub band: Band,
    /// Taken off the cost of every edit.
    pub discount: f64,
    /// A script may begin in any row up to this.
    free: usize,
    /// Unless every edit is of single symbols.
    spans: Option<Spans>,
}

impl<'a> Lattice<'a> {
    pub fn new(costs: &'a Costs, truth: &'a [Symbol], observed: &'a [Symbol], band: Band) -> Self {
        let spans = (!costs.is_plain()).then(|| Spans::new(costs, truth, observed));
        Self { costs, truth, observed, band, discount: 0.0, free: 0, spans }
    }

    /// The cost of inserting each prefix of `observed`.
    pub fn top_row(costs: &Costs, observed: &[Symbol]) -> Vec<f64> {
        let (band, mut front) =
            (Band { insertions: observed.len(), deletions: 0 }, Front::default());
        Lattice::new(costs, &[], observed, band).advance(&mut front, 0);
        front.row(0).costs.clone()
    }

    pub fn columns(&self, i: usize) -> Range<usize> {
        i.saturating_sub(self.band.deletions)..self.observed.len().min(i + self.band.insertions) + 1
    }

    /// Moves `front` to row `i`, and returns that row's least cell.
    fn advance(&self, front: &mut Front, i: usize) -> f64 {
        let mut shared = front.begin(self, i);
        let (row, columns) = (Rc::make_mut(&mut shared), self.columns(i));
        row.reset(columns.clone());
        if i <= self.free && columns.start == 0 {
            row.costs[0] = 0.0;
        }
        if let Some(&a) = self.truth[..i].last() {
            let (above, delete) = (front.row(0), self.costs.delete(a) - self.discount);
            for (j, cell) in columns.clone().zip(&mut row.costs) {
                *cell = least(*cell, above.get(j) + delete);
                if let Some(&b) = self.observed.get(j.wrapping_sub(1)) {
                    let substitute = self.costs.substitute(a, b) - self.discount;
                    *cell = least(*cell, above.get(j - 1) + substitute);
                }
            }
        }
        let mut spans = self.spans.as_ref().map(|spans| spans.along(self, i));
        let (mut left, mut lowest) = (f64::INFINITY, f64::INFINITY);
        for (at, j) in columns.enumerate() {
            let insert =
                self.observed.get(j.wrapping_sub(1)).map_or(0.0, |&b| self.costs.insert(b));
            left = least(row.costs[at], left + (insert - self.discount));
            if let Some(spans) = &mut spans {
                spans.each(
                    j,
                    |up| if up == 0 { row } else { front.row(up - 1) },
                    front,
                    |step| {
                        left = least(left, step.total);
                    },
                );
            }
            (row.costs[at], lowest) = (left, least(lowest, left));
        }
        front.push(shared);
        lowest
    }

    /// The last cell, or infinity once it is sure to be above `max_cost`.
    pub fn cost(&self, max_cost: f64) -> f64 {
        let (mut front, mut last_within) = (Front::default(), 0);
        let tallest = self.costs.tallest_edit();
        for i in 0..=self.truth.len() {
            if self.advance(&mut front, i) <= max_cost {
                last_within = i;
            } else if i - last_within >= tallest {
                return f64::INFINITY;
            }
        }
        front.row(0).get(self.observed.len())
    }

    /// The last cell of each row, for scripts that begin in any row up to `free`.
    pub fn last_column(mut self, free: usize, visit: Ends) {
        let mut front = Front::default();
        self.free = free;
        for i in 0..=self.truth.len() {
            self.advance(&mut front, i);
            visit(i, front.row(0).get(self.observed.len()) + self.costs.end);
        }
    }

    /// The last edit of a cheapest path to `(i, j)`, where `front` is at row `i`.
    fn last_step(&self, front: &Front, i: usize, j: usize) -> Step {
        let (here, mut found) = (front.row(0).get(j), None);
        let mut offer = |step: Step| found = found.or((step.total == here).then_some(step));
        let single = |kind, up: usize, left: usize, cost: f64| {
            let total = front.row(up).get(j - left) + (cost - self.discount);
            Step { kind, up, left, cost, total }
        };
        let (a, b) = (self.truth[..i].last(), self.observed[..j].last());
        if let (Some(&a), Some(&b)) = (a, b) {
            let kind = if a == b { EditKind::Match } else { EditKind::Substitute };
            offer(single(kind, 1, 1, self.costs.substitute(a, b)));
        }
        a.inspect(|&&a| offer(single(EditKind::Delete, 1, 0, self.costs.delete(a))));
        b.inspect(|&&b| offer(single(EditKind::Insert, 0, 1, self.costs.insert(b))));
        if let Some(spans) = &self.spans {
            spans.along(self, i).each(j, |up| front.row(up), front, offer);
        }
        found.expect("a finite cell comes from an earlier one")
    }

    /// A cheapest path to the last cell, which must be finite. Its costs are not discounted.
    pub fn trace(&self) -> Traceback {
        let next = |above: &Front, i| {
            let mut front = above.clone();
            self.advance(&mut front, i);
            front
        };
        let mut path = Traceback::new(self.truth.len(), self.observed.len());
        let width = self.observed.len().min(self.band.insertions + self.band.deletions) + 1;
        let bytes = Front::most_rows(self) * (width * size_of::<f64>() + size_of::<Row>());
        rewind(next(&Front::default(), 0), self.truth.len(), bytes, next, |front, i| {
            while path.i == i && (i, path.j) != (0, 0) {
                let Step { kind, up, left, cost, .. } = self.last_step(front, i, path.j);
                path.step(kind, up, left, cost);
            }
        });
        path
    }
}
