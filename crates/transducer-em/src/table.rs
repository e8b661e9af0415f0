//! A number for each edit operation: a probability, or an expected count.

use edit_core::{Alphabet, Symbol, Text};
use ndarray::Array2;

use crate::error::too_many_symbols;
use crate::{Error, MAX_SYMBOLS};

/// The row and column for no symbol, ε in the papers.
pub(crate) const NONE: usize = 0;

/// How far probabilities may be from adding up as they must.
const TOLERANCE: f64 = 1e-6;

/// Operations at `[truth, observed]`, laid out as for `CostTable::from_array`: ε, the symbols of
/// the alphabet, and any other symbol. `[NONE, NONE]` is stopping.
///
/// One alphabet serves both sides, which is how a symbol is known to match itself. Where the sides
/// use different symbols, the rows and columns that do not apply hold only what smoothing adds.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Table {
    pub cells: Array2<f64>,
    /// A symbol outside the alphabet, read as itself. It belongs to the last row.
    pub other_match: f64,
}

impl Table {
    pub fn zeros(symbols: usize) -> Result<Self, Error> {
        too_many_symbols(symbols, MAX_SYMBOLS)?;
        Ok(Self { cells: Array2::zeros((symbols + 2, symbols + 2)), other_match: 0.0 })
    }

    /// The row and column for any symbol outside the alphabet.
    #[inline]
    pub fn other(&self) -> usize {
        self.cells.nrows() - 1
    }

    #[inline]
    pub fn index(&self, symbol: Symbol) -> usize {
        self.other().min(symbol as usize + 1)
    }

    pub fn stop(&self) -> f64 {
        self.cells[[NONE, NONE]]
    }

    #[inline]
    pub fn insert(&self, observed: Symbol) -> f64 {
        self.cells[[NONE, self.index(observed)]]
    }

    #[inline]
    pub fn delete(&self, truth: Symbol) -> f64 {
        self.cells[[self.index(truth), NONE]]
    }

    #[inline]
    pub fn substitute(&self, truth: Symbol, observed: Symbol) -> f64 {
        let row = self.index(truth);
        if row == self.other() && truth == observed {
            return self.other_match;
        }
        self.cells[[row, self.index(observed)]]
    }

    /// The cell for an operation written as text, or 0 if a side has several symbols.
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
        let extra = if row == self.other() { self.other_match } else { 0.0 };
        self.cells.row(row).iter().sum::<f64>() + extra
    }

    pub fn total(&self) -> f64 {
        (0..=self.other()).map(|row| self.row_sum(row)).sum()
    }

    pub fn map_row(&mut self, row: usize, map: impl Fn(f64) -> f64) {
        self.cells.row_mut(row).mapv_inplace(&map);
        if row == self.other() {
            self.other_match = map(self.other_match);
        }
    }

    /// The same operations with truth and observed exchanged.
    pub fn transposed(&self) -> Self {
        Self { cells: self.cells.t().as_standard_layout().into_owned(), ..*self }
    }

    /// Checks that these are the probabilities of a model: equations 1 to 3 of Oncina and Sebban,
    /// or a total of 1 for a joint one.
    pub fn validate<S: Text + ?Sized>(
        &self,
        alphabet: &Alphabet<S>,
        joint: bool,
    ) -> Result<(), Error> {
        let name = |index: usize| match index {
            NONE => "no symbol".to_string(),
            _ if index == self.other() => "an unseen symbol".to_string(),
            _ => alphabet.describe(&[index as Symbol - 1]),
        };
        let fail = |problem: String| Err(Error::InvalidModel(problem));
        let last = ((self.other(), self.other()), &self.other_match);
        for ((from, to), p) in self.cells.indexed_iter().chain([last]) {
            if !(0.0..=1.0).contains(p) {
                return fail(match (from, to) {
                    (NONE, NONE) => format!("the probability of stopping is {p}"),
                    _ => format!("the probability of {} → {} is {p}", name(from), name(to)),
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
            ("the insertions", self.row_sum(NONE))
        };
        if (sum - 1.0).abs() > TOLERANCE {
            return fail(format!("{what} and stopping add up to {sum}, not to 1"));
        }
        // A row of zeros is a symbol that is never in the truth.
        for row in (1..=self.other()).filter(|_| !joint) {
            let sum = self.row_sum(row);
            if sum != 0.0 && (sum - stop).abs() > TOLERANCE * stop {
                return fail(format!(
                    "the operations on {} add up to {sum}, not to the stop probability {stop}",
                    name(row)
                ));
            }
        }
        Ok(())
    }
}
