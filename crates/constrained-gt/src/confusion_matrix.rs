//! A channel's confusion matrix, and the edit costs that Oommen and Loke derive from it.

use std::fmt;

use edit_core::{Alphabet, CostTable, Symbol, Text};
use ndarray::{Array2, ArrayView2, Slice};

use crate::error::{Error, check, check_non_negative, check_probability};

/// The probability that each symbol is observed as each other symbol, and that it is deleted.
///
/// ```
/// use constrained_gt::ConfusionMatrix;
/// use constrained_gt::edit_core::{Alphabet, ndarray::array};
///
/// let mut letters = Alphabet::default();
/// letters.intern("il1");
/// let matrix = array![[0.8, 0.1, 0.05], [0.1, 0.7, 0.15], [0.01, 0.14, 0.8]];
/// let confusions = ConfusionMatrix::new(letters, matrix, 0.05)?;
/// let costs = confusions.costs(confusions.insertion_weight())?;
/// assert_eq!(costs.cost("i", "l"), Some(8.0_f64.ln()));
/// # Ok::<(), constrained_gt::Error>(())
/// ```
pub struct ConfusionMatrix<S: Text + ?Sized = str> {
    pub(crate) alphabet: Alphabet<S>,
    pub(crate) matrix: Array2<f64>,
    pub(crate) deletion: f64,
}

/// Returns the position of letter number `letter` (0 for `a`) on a QWERTY keyboard: its row, and its
/// horizontal offset in quarters of a key.
fn key_position(letter: usize) -> (usize, usize) {
    let rows = [("qwertyuiop", 0), ("asdfghjkl", 1), ("zxcvbnm", 3)].into_iter().enumerate();
    let mut positions = rows.filter_map(|(row, (keys, indent))| {
        Some((row, 4 * keys.find(char::from(b'a' + letter as u8))? + indent))
    });
    positions.next().expect("every letter has a key")
}

impl ConfusionMatrix {
    /// Returns a model of typing errors on the letters `a` to `z` of a QWERTY keyboard, similar to
    /// the paper's.
    ///
    /// A letter is deleted with probability 0.05. It is replaced by each adjacent key in its row
    /// with probability 0.023, by each key that touches it from above or below with 0.016, and by
    /// each other key with 0.001.
    pub fn qwerty() -> Self {
        let deletion = 0.05;
        let mut matrix = Array2::from_shape_fn((26, 26), |(from, to)| {
            let (from_row, from_offset) = key_position(from);
            let (to_row, to_offset) = key_position(to);
            match (from_row.abs_diff(to_row), from_offset.abs_diff(to_offset)) {
                (0, 0) => 0.0,
                (0, 4) => 0.023,
                (1, ..4) => 0.016,
                _ => 0.001,
            }
        });
        for letter in 0..26 {
            matrix[[letter, letter]] = 1.0 - deletion - matrix.row(letter).sum();
        }
        let mut alphabet = Alphabet::default();
        alphabet.intern(('a'..='z').collect::<String>());
        Self { alphabet, matrix, deletion }
    }
}

impl<S: Text + ?Sized> ConfusionMatrix<S> {
    /// Creates a confusion matrix. `matrix[[a, b]]` is the probability that symbol `a` of
    /// `alphabet` is observed as symbol `b`, and `deletion` is the probability that a symbol is
    /// deleted.
    ///
    /// Each row plus `deletion` should sum to 1. This is not checked, since published tables are
    /// rounded.
    ///
    /// # Errors
    ///
    /// Returns [`Error::Shape`] if `alphabet` is empty or `matrix` does not have one row and one
    /// column for each symbol. Returns [`Error::InvalidOption`] if a cell is not from 0 to 1, a
    /// diagonal cell is 0, or `deletion` is not in `0.0..1.0`.
    pub fn new(alphabet: Alphabet<S>, matrix: Array2<f64>, deletion: f64) -> Result<Self, Error> {
        let (rows, columns) = matrix.dim();
        let symbols = alphabet.len();
        if (rows, columns) != (symbols, symbols) || symbols == 0 {
            return Err(Error::Shape { symbols, rows, columns });
        }
        let confusions = Self {
            alphabet,
            matrix,
            deletion: check_probability(deletion, "the probability of deletion")?,
        };
        for ((from, to), &p) in confusions.matrix.indexed_iter() {
            let is_valid = (0.0..=1.0).contains(&p) && (p > 0.0 || from != to);
            check(
                p,
                is_valid,
                || confusions.describe_cell(from, to),
                "from 0 to 1, and above 0 for a match",
            )?;
        }
        Ok(confusions)
    }

    /// Returns the alphabet, whose order is that of the rows and the columns.
    pub fn alphabet(&self) -> &Alphabet<S> {
        &self.alphabet
    }

    fn describe_cell(&self, from: usize, to: usize) -> String {
        let [from, to] = [from, to].map(|symbol| self.alphabet.describe(&[symbol as Symbol]));
        format!("the probability of {from} → {to}")
    }

    /// Returns `-ln(p / P(symbol → symbol))`, the cost of an edit of `symbol` with probability `p`.
    fn cost(&self, symbol: usize, p: f64) -> f64 {
        (self.matrix[[symbol, symbol]] / p).ln()
    }

    /// Returns the probability of a particular inserted symbol, which is uniform over the alphabet.
    fn insertion_probability(&self) -> f64 {
        (self.alphabet.len() as f64).recip()
    }

    /// Returns the paper's `Ki`: the smallest weight of insertion costs at which no substitution
    /// costs more than a deletion plus an insertion. The paper's own matrix gives 1.3, to one
    /// decimal.
    pub fn insertion_weight(&self) -> f64 {
        let needed = self.matrix.indexed_iter().map(|((from, to), &p)| {
            (self.cost(from, p) - self.cost(from, self.deletion))
                / self.cost(to, self.insertion_probability())
        });
        needed.filter(|weight| weight.is_finite()).fold(0.0, f64::max)
    }

    /// Returns the paper's cost table. An edit of symbol `a` with probability `p` costs
    /// `-ln(p / P(a → a))`, and insertion costs are multiplied by `insertion_weight`.
    ///
    /// A symbol outside the alphabet matches itself at no cost. Its other edits have the highest
    /// finite cost of their kind, and are forbidden if that kind has no positive finite cost.
    ///
    /// # Errors
    ///
    /// Returns [`Error::InvalidOption`] if `insertion_weight` is negative or not finite, or if an
    /// edit of a symbol is more probable than its match, which would make the edit's cost negative.
    #[expect(clippy::missing_panics_doc, reason = "the checks rule out negative and NaN costs")]
    pub fn costs(&self, insertion_weight: f64) -> Result<CostTable<S>, Error> {
        let weight = check_non_negative(insertion_weight, "the weight of insertions")?;
        let n = self.alphabet.len();
        let mut costs = Array2::zeros((n + 2, n + 2));
        for symbol in 0..n {
            let p_match = self.matrix[[symbol, symbol]];
            let p_likeliest_error = self
                .matrix
                .row(symbol)
                .fold(self.deletion.max(self.insertion_probability()), |a, &b| b.max(a));
            let expected = "at least the probability of each error, and at least 1 / alphabet size";
            check(
                p_match,
                p_match >= p_likeliest_error,
                || self.describe_cell(symbol, symbol),
                expected,
            )?;
            costs[[0, symbol + 1]] = weight * self.cost(symbol, self.insertion_probability());
            costs[[symbol + 1, 0]] = self.cost(symbol, self.deletion);
            for to in 0..n {
                costs[[symbol + 1, to + 1]] = self.cost(symbol, self.matrix[[symbol, to]]);
            }
        }
        // The last row and column are for symbols outside the alphabet.
        let max_finite = |costs: ArrayView2<f64>| {
            costs.iter().copied().filter(|cost| cost.is_finite() && *cost > 0.0).reduce(f64::max)
        };
        let (epsilon, known) = (Slice::from(..1), Slice::from(1..=n));
        let [insert, delete, substitute] = [(epsilon, known), (known, epsilon), (known, known)]
            .map(|(rows, columns)| {
                let part =
                    costs.slice_each_axis(|axis| if axis.axis.0 == 0 { rows } else { columns });
                max_finite(part).unwrap_or(f64::INFINITY)
            });
        costs.row_mut(n + 1).fill(substitute);
        costs.column_mut(n + 1).fill(substitute);
        costs[[0, n + 1]] = insert;
        costs[[n + 1, 0]] = delete;
        Ok(CostTable::from_array(self.alphabet.clone(), &costs, 0.0).expect("no cost is negative"))
    }
}

impl<S: Text + ?Sized> Clone for ConfusionMatrix<S> {
    fn clone(&self) -> Self {
        Self { alphabet: self.alphabet.clone(), matrix: self.matrix.clone(), ..*self }
    }
}

impl<S: Text + ?Sized> fmt::Debug for ConfusionMatrix<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ConfusionMatrix").field("alphabet", &self.alphabet).finish_non_exhaustive()
    }
}
