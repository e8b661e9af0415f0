//! The edits of several symbols that end in a cell of a lattice.

use super::costs::Costs;
use super::front::{Front, Row};
use super::lattice::Lattice;
use super::rules::Swaps;
use crate::{EditKind, Symbol};

/// One way into a cell.
#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    pub kind: EditKind,
    /// The truth and observed symbols that it takes.
    pub up: usize,
    pub left: usize,
    pub cost: f64,
    /// What the cell costs this way.
    pub total: f64,
}

/// Where the sides of the rules are in one pair.
pub(super) struct Spans {
    truth_classes: Vec<Symbol>,
    /// The length and number of each observed side, by the column that it ends in.
    observed: Vec<(usize, u32)>,
    starts: Vec<usize>,
}

impl Spans {
    pub fn new(costs: &Costs, truth: &[Symbol], observed: &[Symbol]) -> Self {
        let (classes, mut sides, mut starts) = (costs.classes(observed), Vec::new(), vec![0]);
        for j in 0..=observed.len() {
            sides.extend(costs.rules.observed.ending(&classes[..j]));
            starts.push(sides.len());
        }
        Self { truth_classes: costs.classes(truth), observed: sides, starts }
    }

    pub fn along<'a>(&'a self, lattice: &'a Lattice, i: usize) -> Along<'a> {
        let truths = lattice.costs.rules.truths.ending(&self.truth_classes[..i]).collect();
        // A transposition that ends in the band begins no further left than this.
        let passed = lattice.columns(i).start.saturating_sub(2);
        Along { spans: self, lattice, i, truths, passed, mark: None }
    }
}

/// The spans of one row, asked for from left to right.
pub(super) struct Along<'a> {
    spans: &'a Spans,
    lattice: &'a Lattice<'a>,
    i: usize,
    truths: Vec<(usize, u32)>,
    /// The observed symbols that `mark` has taken in.
    passed: usize,
    /// The last of them that is the row's own symbol, and the cost of inserting those after it.
    mark: Option<(usize, f64)>,
}

impl Along<'_> {
    /// Offers each step into column `j`. `row(up)` is the row so far above this one.
    #[inline]
    pub fn each<'r>(
        &mut self,
        j: usize,
        row: impl Fn(usize) -> &'r Row,
        front: &Front,
        mut offer: impl FnMut(Step),
    ) {
        let &Lattice { costs, truth, observed, discount, .. } = self.lattice;
        let mut offer = |kind, (up, left): (usize, usize), from: &Row, cost: f64, edits: usize| {
            let total = from.get(j - left) + (cost - discount * edits as f64);
            offer(Step { kind, up, left, cost, total });
        };
        for &(up, from) in &self.truths {
            for &(left, to) in &self.spans.observed[self.spans.starts[j]..self.spans.starts[j + 1]]
            {
                if let Some(cost) = costs.rules.cost(from, to) {
                    offer(EditKind::Replace, (up, left), row(up), cost, 1);
                }
            }
        }
        let (&[.., before_a, a], &[.., before_b, b]) = (&truth[..self.i], &observed[..j]) else {
            return;
        };
        match costs.swaps {
            Swaps::Adjacent(cost) if a != b && (before_a, before_b) == (b, a) => {
                offer(EditKind::Transpose, (2, 2), row(2), cost, 1);
            }
            Swaps::Damerau(cost) if a != b => {
                for (l, &symbol) in (self.passed..).zip(&observed[self.passed..j - 1]) {
                    let further = |(l, inserted)| (l, inserted + costs.insert(symbol));
                    self.mark = if symbol == a { Some((l, 0.0)) } else { self.mark.map(further) };
                }
                self.passed = j - 1;
                if let Some((l, inserted)) = self.mark
                    && let Some(mark) = front.mark(b)
                {
                    let (up, left) = (self.i - mark.i, j - l);
                    let cost = cost + (mark.deleted + inserted);
                    offer(EditKind::Transpose, (up, left), &mark.row, cost, up + left - 3);
                }
            }
            _ => {}
        }
    }
}
