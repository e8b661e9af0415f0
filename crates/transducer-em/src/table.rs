//! A dense table with one number for each edit operation: a probability or an expected count.

use edit_core::{Alphabet, Symbol, Text};
use ndarray::Array2;

use crate::error::{Error, too_many_symbols};

/// The maximum number of distinct symbols in a model or a set of counts. Tables are dense and take
/// 8 bytes for each pair of symbols, which is 537 MB at this size.
pub const MAX_SYMBOLS: usize = 8192;

/// The index of the row and the column for the empty string, ε in the papers.
pub(crate) const EPSILON: usize = 0;

/// The relative error allowed when checking that probabilities have their required sum.
const NORMALISATION_TOLERANCE: f64 = 1e-6;

/// A value for each edit operation, indexed by `[truth symbol, observed symbol]`.
///
/// Both axes have the layout of `CostTable::from_array`: index 0 is ε, symbol `s` is at `s + 1`,
/// and the last index stands for all unseen symbols (those outside the alphabet). Row 0 thus holds
/// the insertions and column 0 the deletions. The cell `[EPSILON, EPSILON]` holds the stop event.
///
/// Both sides share one alphabet, so matches lie on the diagonal. If the truths and the observed
/// texts use different symbols, the unused rows and columns hold only what smoothing adds.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct OperationTable {
    pub cells: Array2<f64>,
    /// The value for an unseen symbol observed as itself. It counts as part of the last row, whose
    /// last cell is for an unseen symbol observed as a different unseen symbol.
    pub unseen_match: f64,
}

impl OperationTable {
    pub fn zeros(symbols: usize) -> Result<Self, Error> {
        too_many_symbols(symbols, MAX_SYMBOLS)?;
        Ok(Self { cells: Array2::zeros((symbols + 2, symbols + 2)), unseen_match: 0.0 })
    }

    /// Returns the index of the row and the column that stand for all unseen symbols.
    #[inline]
    pub fn unseen_index(&self) -> usize {
        self.cells.nrows() - 1
    }

    /// Returns the index of the row and the column of `symbol`.
    #[inline]
    pub fn index(&self, symbol: Symbol) -> usize {
        self.unseen_index().min(symbol as usize + 1)
    }

    pub fn stop(&self) -> f64 {
        self.cells[[EPSILON, EPSILON]]
    }

    #[inline]
    pub fn insert(&self, observed: Symbol) -> f64 {
        self.cells[[EPSILON, self.index(observed)]]
    }

    #[inline]
    pub fn delete(&self, truth: Symbol) -> f64 {
        self.cells[[self.index(truth), EPSILON]]
    }

    #[inline]
    pub fn substitute(&self, truth: Symbol, observed: Symbol) -> f64 {
        let row = self.index(truth);
        if row == self.unseen_index() && truth == observed {
            return self.unseen_match;
        }
        self.cells[[row, self.index(observed)]]
    }

    /// Returns the value of the operation `from → to`, or 0 if either side has several symbols.
    pub fn operation<S: Text + ?Sized>(&self, alphabet: &Alphabet<S>, from: &S, to: &S) -> f64 {
        let [from, to] = alphabet.encode([from, to]);
        match (&from[..], &to[..]) {
            ([], []) => self.stop(),
            ([], &[b]) => self.insert(b),
            (&[a], []) => self.delete(a),
            (&[a], &[b]) => self.substitute(a, b),
            _ => 0.0,
        }
    }

    pub fn row_sum(&self, row: usize) -> f64 {
        let extra = if row == self.unseen_index() { self.unseen_match } else { 0.0 };
        self.cells.row(row).iter().sum::<f64>() + extra
    }

    pub fn total(&self) -> f64 {
        (0..=self.unseen_index()).map(|row| self.row_sum(row)).sum()
    }

    pub fn map_row(&mut self, row: usize, map: impl Fn(f64) -> f64) {
        self.cells.row_mut(row).mapv_inplace(&map);
        if row == self.unseen_index() {
            self.unseen_match = map(self.unseen_match);
        }
    }

    /// Returns the table with the roles of truth and observed text exchanged.
    pub fn transposed(&self) -> Self {
        Self { cells: self.cells.t().as_standard_layout().into_owned(), ..*self }
    }

    /// Checks that the table holds the probabilities of a model. A joint model must sum to 1, and a
    /// conditional one must satisfy equations 1 to 3 of Oncina and Sebban (2006).
    pub fn validate<S: Text + ?Sized>(
        &self,
        alphabet: &Alphabet<S>,
        joint: bool,
    ) -> Result<(), Error> {
        let name = |index: usize| match index {
            EPSILON => "no symbol".to_string(),
            _ if index == self.unseen_index() => "an unseen symbol".to_string(),
            _ => alphabet.describe(&[index as Symbol - 1]),
        };
        let fail = |problem: String| Err(Error::InvalidModel(problem));
        let unseen_match = ((self.unseen_index(), self.unseen_index()), &self.unseen_match);
        for ((from, to), p) in self.cells.indexed_iter().chain([unseen_match]) {
            if !(0.0..=1.0).contains(p) {
                return fail(match (from, to) {
                    (EPSILON, EPSILON) => {
                        format!("the probability of stopping is {p}, but must be from 0 to 1")
                    }
                    _ => format!(
                        "the probability of {} → {} is {p}, but must be from 0 to 1",
                        name(from),
                        name(to)
                    ),
                });
            }
        }
        let stop = self.stop();
        if stop == 0.0 {
            return fail("the probability of stopping is 0, so no string ends".into());
        }
        let (what, sum) = if joint {
            ("all operations", self.total())
        } else {
            ("the insertions", self.row_sum(EPSILON))
        };
        if (sum - 1.0).abs() > NORMALISATION_TOLERANCE {
            return fail(format!("{what} and stopping add up to {sum}, not to 1"));
        }
        if joint {
            return Ok(());
        }
        // A row of zeros is allowed: it belongs to a symbol that never occurs in a truth.
        for row in 1..=self.unseen_index() {
            let sum = self.row_sum(row);
            if sum != 0.0 && (sum - stop).abs() > NORMALISATION_TOLERANCE * stop {
                return fail(format!(
                    "the operations on {} add up to {sum}, not to the stop probability {stop}",
                    name(row)
                ));
            }
        }
        Ok(())
    }
}
