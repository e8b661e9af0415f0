//! What a lattice must remember of the rows that it has filled.

use std::collections::VecDeque;
use std::ops::Range;
use std::rc::Rc;

use super::lattice::Lattice;
use super::rules::Swaps;
use crate::Symbol;
use crate::engine::Distinct;

/// The cells of one row that are in the band.
#[derive(Clone, Debug, Default)]
pub(super) struct Row {
    start: usize,
    pub costs: Vec<f64>,
}

impl Row {
    #[inline]
    pub fn get(&self, j: usize) -> f64 {
        self.costs.get(j.wrapping_sub(self.start)).copied().unwrap_or(f64::INFINITY)
    }

    pub fn reset(&mut self, columns: Range<usize>) {
        self.start = columns.start;
        self.costs.clear();
        self.costs.resize(columns.len(), f64::INFINITY);
    }
}

/// The last place of a symbol before the current row's own: where a Damerau transposition begins.
#[derive(Clone, Debug)]
pub(super) struct Mark {
    symbol: Symbol,
    /// The row before that place, and its number.
    pub row: Rc<Row>,
    pub i: usize,
    /// The cost of deleting the symbols between that place and the current row's.
    pub deleted: f64,
}

/// The latest rows. They are shared, so that a copy is cheap.
#[derive(Clone, Debug, Default)]
pub(super) struct Front {
    /// Newest first.
    rows: VecDeque<Rc<Row>>,
    /// By symbol.
    marks: Vec<Mark>,
}

impl Front {
    /// The most rows that a front of this lattice holds.
    pub fn most_rows(lattice: &Lattice) -> usize {
        let marks = match lattice.costs.swaps {
            Swaps::Damerau(_) => Distinct::new(lattice.truth).symbols.len(),
            _ => 0,
        };
        lattice.costs.rows_above() + 1 + marks.min(lattice.band.deletions + 1)
    }

    /// The row `up` above the newest.
    #[inline]
    pub fn row(&self, up: usize) -> &Row {
        &self.rows[up]
    }

    #[inline]
    pub fn mark(&self, symbol: Symbol) -> Option<&Mark> {
        self.marks.binary_search_by_key(&symbol, |mark| mark.symbol).ok().map(|at| &self.marks[at])
    }

    /// Forgets what row `i` cannot need, and returns room for that row.
    pub fn begin(&mut self, lattice: &Lattice, i: usize) -> Rc<Row> {
        if let (Swaps::Damerau(_), Some(earlier)) = (lattice.costs.swaps, i.checked_sub(2)) {
            let symbol = lattice.truth[earlier];
            self.marks.retain_mut(|mark| {
                mark.deleted += lattice.costs.delete(symbol);
                mark.symbol != symbol && earlier - mark.i <= lattice.band.deletions
            });
            let mark = Mark { symbol, row: Rc::clone(&self.rows[1]), i: earlier, deleted: 0.0 };
            self.marks.insert(self.marks.partition_point(|mark| mark.symbol < symbol), mark);
        }
        let spare = (self.rows.len() > lattice.costs.rows_above()).then(|| self.rows.pop_back());
        spare.flatten().filter(|row| Rc::strong_count(row) == 1).unwrap_or_default()
    }

    pub fn push(&mut self, row: Rc<Row>) {
        self.rows.push_front(row);
    }
}
