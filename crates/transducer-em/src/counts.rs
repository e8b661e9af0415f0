//! Expected operation counts: the result of an E-step, and the input of an M-step.

use std::fmt;

use edit_core::{Alphabet, AsText, Text};

use crate::error::{Error, check_unit};
use crate::table::{EPSILON, OperationTable};

/// The expected number of uses of each edit operation in a set of pairs.
///
/// Counts can be added, so the shards of a corpus can be counted on different machines. With the
/// `serde` feature they can be serialised. This example runs one pass of EM over two shards:
///
/// ```
/// use transducer_em::{Conditional, Corpus};
///
/// let model = Conditional::train([("old", "o1d")])?;
/// let (mut counts, _) = model.expected_counts(&Corpus::from_pairs([("lid", "1id")])?)?;
/// let (more, _) = model.expected_counts(&Corpus::from_pairs([("all", "a11")])?)?;
/// counts.add(&more)?;
/// assert_eq!(counts.weight(), 2.0);
/// assert!(counts.get("l", "1") > 2.5);
/// let better = Conditional::from_counts(&counts, transducer_em::DEFAULT_SMOOTHING)?;
/// # Ok::<(), transducer_em::Error>(())
/// ```
pub struct Counts<S: Text + ?Sized = str> {
    pub(crate) alphabet: Alphabet<S>,
    pub(crate) table: OperationTable,
    pub(crate) log_likelihood: f64,
}

impl<S: Text + ?Sized> Counts<S> {
    /// Returns the alphabet of the pairs that were counted.
    pub fn alphabet(&self) -> &Alphabet<S> {
        &self.alphabet
    }

    /// Returns the expected number of times that the symbol `from` was observed as `to`. An empty
    /// `from` selects an insertion, and an empty `to` a deletion.
    pub fn get(&self, from: impl AsText<Text = S>, to: impl AsText<Text = S>) -> f64 {
        self.table.operation(&self.alphabet, from.as_text(), to.as_text())
    }

    /// Returns the total weight of the pairs that were counted.
    pub fn weight(&self) -> f64 {
        self.table.stop()
    }

    /// Returns the weighted sum of `ln p` over the pairs, under the model that counted them.
    pub fn log_likelihood(&self) -> f64 {
        self.log_likelihood
    }

    /// Adds `other` to these counts. If the alphabets differ, the result has their union.
    ///
    /// # Errors
    ///
    /// Returns [`Error::UnitMismatch`] if the symbol units differ, and [`Error::TooManySymbols`] if
    /// the union has more than [`MAX_SYMBOLS`](crate::MAX_SYMBOLS) symbols. The counts are then
    /// unchanged.
    pub fn add(&mut self, other: &Self) -> Result<(), Error> {
        check_unit(self.alphabet.unit(), other.alphabet.unit())?;
        let mut alphabet = self.alphabet.clone();
        let symbol_indices =
            other.alphabet.iter().map(|symbol| alphabet.insert(symbol) as usize + 1);
        // Maps each row or column of `other` to its index in the merged table.
        let indices: Vec<usize> = [EPSILON].into_iter().chain(symbol_indices).collect();
        if alphabet.len() > self.alphabet.len() {
            let mut grown = OperationTable::zeros(alphabet.len())?;
            for (cell, &count) in self.table.cells.indexed_iter() {
                grown.cells[cell] = count;
            }
            self.alphabet = alphabet;
            self.table = grown;
        }
        for (counts, &row) in other.table.cells.rows().into_iter().zip(&indices) {
            for (count, &column) in counts.iter().zip(&indices) {
                self.table.cells[[row, column]] += count;
            }
        }
        self.log_likelihood += other.log_likelihood;
        Ok(())
    }
}

impl<S: Text + ?Sized> Clone for Counts<S> {
    fn clone(&self) -> Self {
        Self { alphabet: self.alphabet.clone(), table: self.table.clone(), ..*self }
    }
}

impl<S: Text + ?Sized> PartialEq for Counts<S> {
    fn eq(&self, other: &Self) -> bool {
        (&self.alphabet, &self.table, self.log_likelihood)
            == (&other.alphabet, &other.table, other.log_likelihood)
    }
}

impl<S: Text + ?Sized> fmt::Debug for Counts<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Counts")
            .field("weight", &self.weight())
            .field("log_likelihood", &self.log_likelihood)
            .finish_non_exhaustive()
    }
}
