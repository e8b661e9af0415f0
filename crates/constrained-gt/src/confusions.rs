//! A channel's confusion matrix, and the paper's costs for it.

use std::fmt;

use edit_core::{Alphabet, CostTable, Symbol, Text};
use ndarray::Array2;

use crate::Error;
use crate::error::{check, check_amount, check_chance};

/// How likely each symbol is to be read as each other, and to be lost.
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

impl ConfusionMatrix {
    /// A typist on the letters `a` to `z` of a QWERTY keyboard, much like the paper's. Of a thousand
    /// strokes, 50 are lost, 23 hit each key beside the right one, 16 each key that touches it from
    /// above or below, and 1 each other key.
    pub fn qwerty() -> Self {
        // A key's row, and its place along the row in quarters of a key.
        let key = |letter: usize| {
            let rows =
                [("qwertyuiop", 0), ("asdfghjkl", 1), ("zxcvbnm", 3)].into_iter().enumerate();
            let mut places = rows.filter_map(|(row, (keys, indent))| {
                Some((row, 4 * keys.find(char::from(b'a' + letter as u8))? + indent))
            });
            places.next().expect("every letter has a key")
        };
        let (deletion, mut alphabet) = (0.05, Alphabet::default());
        let mut matrix = Array2::from_shape_fn((26, 26), |(from, to)| {
            match (key(from).0.abs_diff(key(to).0), key(from).1.abs_diff(key(to).1)) {
                (0, 0) => 0.0,
                (0, 4) => 0.023,
                (1, ..4) => 0.016,
                _ => 0.001,
            }
        });
        for letter in 0..26 {
            matrix[[letter, letter]] = 1.0 - deletion - matrix.row(letter).sum();
        }
        alphabet.intern(('a'..='z').collect::<String>());
        Self { alphabet, matrix, deletion }
    }
}

impl<S: Text + ?Sized> ConfusionMatrix<S> {
    /// `matrix` has the probability of reading each symbol as each, at `[truth, observed]` in the
    /// order of `alphabet`. `deletion` is that of losing any one symbol.
    ///
    /// A row and `deletion` should add up to 1, but a printed table seldom does, so they need not.
    pub fn new(alphabet: Alphabet<S>, matrix: Array2<f64>, deletion: f64) -> Result<Self, Error> {
        let ((rows, columns), symbols) = (matrix.dim(), alphabet.len());
        if (rows, columns) != (symbols, symbols) || symbols == 0 {
            return Err(Error::Shape { symbols, rows, columns });
        }
        let confusions = Self {
            alphabet,
            matrix,
            deletion: check_chance(deletion, "the probability of deletion")?,
        };
        for ((from, to), &p) in confusions.matrix.indexed_iter() {
            let sound = (0.0..=1.0).contains(&p) && (p > 0.0 || from != to);
            check(p, sound, || confusions.name(from, to), "from 0 to 1, and above 0 for a match")?;
        }
        Ok(confusions)
    }

    /// The symbols.
    pub fn alphabet(&self) -> &Alphabet<S> {
        &self.alphabet
    }

    fn name(&self, from: usize, to: usize) -> String {
        let [from, to] = [from, to].map(|symbol| self.alphabet.describe(&[symbol as Symbol]));
        format!("the probability of {from} → {to}")
    }

    /// `-ln` of `p` beside the probability of reading `symbol` correctly.
    fn cost(&self, symbol: usize, p: f64) -> f64 {
        (self.matrix[[symbol, symbol]] / p).ln()
    }

    /// Any symbol is inserted as often as any other.
    fn inserted(&self) -> f64 {
        (self.alphabet.len() as f64).recip()
    }

    /// The paper's `Ki`: the least weight of insertions at which no substitution costs more than a
    /// deletion and an insertion. The paper's own matrix gives 1.3, to one decimal.
    pub fn insertion_weight(&self) -> f64 {
        let needed = self.matrix.indexed_iter().map(|((from, to), &p)| {
            (self.cost(from, p) - self.cost(from, self.deletion)) / self.cost(to, self.inserted())
        });
        needed.filter(|weight| weight.is_finite()).fold(0.0, f64::max)
    }

    /// The paper's costs: `-ln` of each edit's probability beside that of a match, and for an
    /// insertion that times `insertion_weight`. A symbol outside the alphabet matches itself, and
    /// otherwise has the dearest finite cost of each kind of edit.
    ///
    /// A cost cannot be negative, so it is an error if any edit is likelier than the match.
    pub fn costs(&self, insertion_weight: f64) -> Result<CostTable<S>, Error> {
        let (weight, n) =
            (check_amount(insertion_weight, "the weight of insertions")?, self.alphabet.len());
        let mut costs = Array2::zeros((n + 2, n + 2));
        for symbol in 0..n {
            let kept = self.matrix[[symbol, symbol]];
            let rival =
                self.matrix.row(symbol).fold(self.deletion.max(self.inserted()), |a, &b| b.max(a));
            let expected = "at least that of each of its errors, and 1 over the number of symbols";
            check(kept, kept >= rival, || self.name(symbol, symbol), expected)?;
            costs[[0, symbol + 1]] = weight * self.cost(symbol, self.inserted());
            costs[[symbol + 1, 0]] = self.cost(symbol, self.deletion);
            (0..n).for_each(|to| {
                costs[[symbol + 1, to + 1]] = self.cost(symbol, self.matrix[[symbol, to]])
            });
        }
        let dearest = |costs: ndarray::ArrayView2<f64>| {
            costs.iter().copied().filter(|cost| cost.is_finite() && *cost > 0.0).reduce(f64::max)
        };
        let (first, known) = (ndarray::Slice::from(..1), ndarray::Slice::from(1..=n));
        let [insert, delete, substitute] =
            [(first, known), (known, first), (known, known)].map(|(rows, columns)| {
                let part =
                    costs.slice_each_axis(|axis| if axis.axis.0 == 0 { rows } else { columns });
                dearest(part).unwrap_or(f64::INFINITY)
            });
        costs.row_mut(n + 1).fill(substitute);
        costs.column_mut(n + 1).fill(substitute);
        (costs[[0, n + 1]], costs[[n + 1, 0]]) = (insert, delete);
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
