//! The weighted edit distance and an optimal script of one pair, within a given band.
//!
//! **Method.** The dynamic program of Wagner and Fischer (1974), one row at a time, extended by the
//! edits of [`super::multi_symbol`]. The traceback recomputes rows from checkpoints with [`rewind`].
//!
//! **Complexity.** `O(n w)` cells for a band of `w` diagonals. The distance needs one [`RowWindow`] of
//! memory. A script needs one pass and one set of windows for each level of checkpoints.
//!
//! **Invariant.** Cell `(i, j)` holds the least cost of turning `i` truth symbols into `j` observed
//! symbols by a path inside the band. It is always computed as an earlier cell plus the cost of one
//! edit, as in [`super::reference`], so the two agree to the last bit if the band contains an optimal
//! path. For the same reason the traceback can recognise an edit by exact equality.

use std::rc::Rc;

use super::band::{Band, BandedPair};
use super::multi_symbol::{IncomingEdit, RuleMatches};
use super::row_window::{Row, RowWindow};
use crate::engine::{Costs, EndVisitor, Traceback, fast_min, rewind};
use crate::{EditKind, Symbol};

/// The banded edit lattice of one pair under one cost table.
pub(super) struct Lattice<'a> {
    pair: BandedPair<'a>,
    /// A script may start, at no cost, in column 0 of any row up to this one.
    max_start_row: usize,
    /// `None` if the table has neither rules nor transpositions.
    rule_matches: Option<RuleMatches>,
}

impl<'a> Lattice<'a> {
    pub fn new(costs: &'a Costs, truth: &'a [Symbol], observed: &'a [Symbol], band: Band) -> Self {
        let rule_matches = (!costs.is_plain()).then(|| RuleMatches::new(costs, truth, observed));
        let pair = BandedPair { costs, truth, observed, band, discount: 0.0 };
        Self { pair, max_start_row: 0, rule_matches }
    }

    /// Subtracts `discount` from the cost of every edit.
    pub fn with_discount(mut self, discount: f64) -> Self {
        self.pair.discount = discount;
        self
    }

    /// Returns row 0: the least cost of producing each prefix of `observed` from an empty truth.
    pub fn top_row(costs: &Costs, observed: &[Symbol]) -> Vec<f64> {
        let band = Band { insertions: observed.len(), deletions: 0 };
        let mut window = RowWindow::default();
        Lattice::new(costs, &[], observed, band).compute_row(&mut window, 0);
        window.row(0).cells.clone()
    }

    /// Adds row `i` to `window`, which must end at row `i - 1`, and returns the row's minimum.
    fn compute_row(&self, window: &mut RowWindow, i: usize) -> f64 {
        let pair = &self.pair;
        let mut buffer = window.start_row(pair, i);
        let row = Rc::make_mut(&mut buffer);
        let columns = pair.columns(i);
        row.reset(columns.clone());
        if i <= self.max_start_row && columns.start == 0 {
            row.cells[0] = 0.0;
        }
        // Deletions and substitutions depend only on the row above.
        if let Some(&a) = pair.truth[..i].last() {
            let above = window.row(0);
            let delete = pair.costs.delete(a) - pair.discount;
            for (j, cell) in columns.clone().zip(&mut row.cells) {
                *cell = fast_min(*cell, above.get(j) + delete);
                if let Some(&b) = pair.observed.get(j.wrapping_sub(1)) {
                    let substitute = pair.costs.substitute(a, b) - pair.discount;
                    *cell = fast_min(*cell, above.get(j - 1) + substitute);
                }
            }
        }
        // Insertions, and rules with an empty truth side, depend on cells to the left.
        let mut cursor = self.rule_matches.as_ref().map(|matches| matches.row_cursor(pair, i));
        let mut cell = f64::INFINITY;
        let mut row_min = f64::INFINITY;
        for (offset, j) in columns.enumerate() {
            let insert =
                pair.observed.get(j.wrapping_sub(1)).map_or(0.0, |&b| pair.costs.insert(b));
            cell = fast_min(row.cells[offset], cell + (insert - pair.discount));
            if let Some(cursor) = &mut cursor {
                cursor.for_each_edit(
                    j,
                    |k| if k == 0 { row } else { window.row(k - 1) },
                    window,
                    |edit| cell = fast_min(cell, edit.path_cost),
                );
            }
            row.cells[offset] = cell;
            row_min = fast_min(row_min, cell);
        }
        window.push(buffer);
        row_min
    }

    /// Returns the last cell, which excludes the table's end cost. Returns infinity early if more
    /// consecutive rows exceed `max_cost` than any edit can jump over.
    pub fn cost(&self, max_cost: f64) -> f64 {
        let mut window = RowWindow::default();
        let mut last_row_within = 0;
        let max_truth_len = self.pair.costs.max_truth_len();
        for i in 0..=self.pair.truth.len() {
            if self.compute_row(&mut window, i) <= max_cost {
                last_row_within = i;
            } else if i - last_row_within >= max_truth_len {
                return f64::INFINITY;
            }
        }
        window.row(0).get(self.pair.observed.len())
    }

    /// Calls `visit` with each row number and that row's last cell plus the end cost, for scripts that
    /// may start in any row up to `max_start_row`.
    pub fn visit_last_column(mut self, max_start_row: usize, visit: EndVisitor) {
        let mut window = RowWindow::default();
        self.max_start_row = max_start_row;
        for i in 0..=self.pair.truth.len() {
            self.compute_row(&mut window, i);
            visit(i, window.row(0).get(self.pair.observed.len()) + self.pair.costs.end);
        }
    }

    /// Returns the last edit of an optimal path to `(i, j)`. `window` must end at row `i`. Ties go to
    /// a match or substitution, then a deletion, an insertion, a rule and a transposition.
    fn last_edit(&self, window: &RowWindow, i: usize, j: usize) -> IncomingEdit {
        let BandedPair { costs, truth, observed, discount, .. } = self.pair;
        let cell = window.row(0).get(j);
        let mut found = None;
        let mut consider = |edit: IncomingEdit| {
            if found.is_none() && edit.path_cost == cell {
                found = Some(edit);
            }
        };
        let single_symbol_edit = |kind, truth_len: usize, observed_len: usize, cost: f64| {
            let path_cost = window.row(truth_len).get(j - observed_len) + (cost - discount);
            IncomingEdit { kind, truth_len, observed_len, cost, path_cost }
        };
        let (a, b) = (truth[..i].last(), observed[..j].last());
        if let (Some(&a), Some(&b)) = (a, b) {
            let kind = if a == b { EditKind::Match } else { EditKind::Substitute };
            consider(single_symbol_edit(kind, 1, 1, costs.substitute(a, b)));
        }
        if let Some(&a) = a {
            consider(single_symbol_edit(EditKind::Delete, 1, 0, costs.delete(a)));
        }
        if let Some(&b) = b {
            consider(single_symbol_edit(EditKind::Insert, 0, 1, costs.insert(b)));
        }
        if let Some(matches) = &self.rule_matches {
            matches.row_cursor(&self.pair, i).for_each_edit(j, |k| window.row(k), window, consider);
        }
        found.expect("a finite cell is an earlier cell plus one edit")
    }

    /// Returns an optimal path to the last cell, which must be finite. The path is chosen under the
    /// discount, but its edits carry their undiscounted costs.
    pub fn traceback(&self) -> Traceback {
        let BandedPair { truth, observed, band, .. } = self.pair;
        let advance = |previous: &RowWindow, i| {
            let mut window = previous.clone();
            self.compute_row(&mut window, i);
            window
        };
        let mut path = Traceback::new(truth.len(), observed.len());
        let width = observed.len().min(band.insertions + band.deletions) + 1;
        let window_bytes =
            RowWindow::max_rows(&self.pair) * (width * size_of::<f64>() + size_of::<Row>());
        rewind(
            advance(&RowWindow::default(), 0),
            truth.len(),
            window_bytes,
            advance,
            |window, i| {
                while path.i == i && (i, path.j) != (0, 0) {
                    let edit = self.last_edit(window, i, path.j);
                    path.step(edit.kind, edit.truth_len, edit.observed_len, edit.cost);
                }
            },
        );
        path
    }
}
