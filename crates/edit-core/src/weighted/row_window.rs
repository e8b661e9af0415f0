//! The earlier rows of the lattice that later rows can still depend on.

use std::collections::VecDeque;
use std::ops::Range;
use std::rc::Rc;

use super::band::BandedPair;
use crate::Symbol;
use crate::engine::{Distinct, Transpositions};

/// The cells of one row that are in the band.
#[derive(Clone, Debug, Default)]
pub(super) struct Row {
    /// The column of `cells[0]`.
    start: usize,
    pub cells: Vec<f64>,
}

impl Row {
    /// Returns the cell in column `j`, or infinity outside the band.
    #[inline]
    pub fn get(&self, j: usize) -> f64 {
        self.cells.get(j.wrapping_sub(self.start)).copied().unwrap_or(f64::INFINITY)
    }

    /// Makes the row cover `columns`, with every cell infinite.
    pub fn reset(&mut self, columns: Range<usize>) {
        self.start = columns.start;
        self.cells.clear();
        self.cells.resize(columns.len(), f64::INFINITY);
    }
}

/// The last occurrence of a symbol in the truth before the current row's symbol. A Damerau
/// transposition of that symbol starts there (Lowrance and Wagner, 1975).
#[derive(Clone, Debug)]
pub(super) struct LastOccurrence {
    symbol: Symbol,
    /// The index of the occurrence in the truth.
    pub i: usize,
    /// Row `i` of the lattice, which is the last row that does not include the occurrence.
    pub row: Rc<Row>,
    /// The cost of deleting the symbols between the occurrence and the current row's symbol.
    pub deletion_cost: f64,
}

/// A sliding window over the rows of the lattice. Rows are reference-counted, so that a window is
/// cheap to copy as a checkpoint.
#[derive(Clone, Debug, Default)]
pub(super) struct RowWindow {
    /// The most recent rows, newest first.
    rows: VecDeque<Rc<Row>>,
    /// Sorted by symbol. Empty unless the table has Damerau transpositions.
    last_occurrences: Vec<LastOccurrence>,
}

impl RowWindow {
    /// Returns the greatest number of rows that a window holds for `pair`.
    pub fn max_rows(pair: &BandedPair) -> usize {
        let occurrences = match pair.costs.transpositions {
            Transpositions::Damerau(_) => Distinct::new(pair.truth).symbols.len(),
            _ => 0,
        };
        pair.costs.lookback_rows() + 1 + occurrences.min(pair.band.deletions + 1)
    }

    /// Returns the row that is `age` rows above the newest one.
    #[inline]
    pub fn row(&self, age: usize) -> &Row {
        &self.rows[age]
    }

    /// Returns the last occurrence of `symbol`, unless it is too far back to matter within the band.
    #[inline]
    pub fn last_occurrence(&self, symbol: Symbol) -> Option<&LastOccurrence> {
        let index = self.last_occurrences.binary_search_by_key(&symbol, |last| last.symbol).ok()?;
        Some(&self.last_occurrences[index])
    }

    /// Prepares to compute row `i`: updates the last occurrences and drops what that row cannot depend
    /// on. Returns a buffer for the row, which is a dropped row if nothing else refers to it.
    pub fn start_row(&mut self, pair: &BandedPair, i: usize) -> Rc<Row> {
        // Row `i` belongs to `truth[i - 1]`, so the symbol before it is `truth[i - 2]`.
        if let Transpositions::Damerau(_) = pair.costs.transpositions
            && let Some(previous) = i.checked_sub(2)
        {
            let symbol = pair.truth[previous];
            self.last_occurrences.retain_mut(|last| {
                last.deletion_cost += pair.costs.delete(symbol);
                last.symbol != symbol && previous - last.i <= pair.band.deletions
            });
            let row = Rc::clone(&self.rows[1]);
            let index = self.last_occurrences.partition_point(|last| last.symbol < symbol);
            self.last_occurrences
                .insert(index, LastOccurrence { symbol, i: previous, row, deletion_cost: 0.0 });
        }
        let is_full = self.rows.len() > pair.costs.lookback_rows();
        let dropped = if is_full { self.rows.pop_back() } else { None };
        dropped.filter(|row| Rc::strong_count(row) == 1).unwrap_or_default()
    }

    /// Adds a finished row as the newest.
    pub fn push(&mut self, row: Rc<Row>) {
        self.rows.push_front(row);
    }
}
