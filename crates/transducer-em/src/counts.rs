//! The result of an expectation step, as a value.

use std::fmt;

use edit_core::{Alphabet, AsText, Text};

use crate::Error;
use crate::error::check_unit;
use crate::table::{NONE, Table};

/// How often each operation is expected to have been used in some pairs.
///
/// Counts add, so the shards of a corpus can be counted on different machines. With the `serde`
/// feature they can be serialised. One pass of EM by hand:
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
    pub(crate) table: Table,
    pub(crate) log_likelihood: f64,
}

impl<S: Text + ?Sized> Counts<S> {
    /// The symbols of the pairs.
    pub fn alphabet(&self) -> &Alphabet<S> {
        &self.alphabet
    }

    /// The expected count of `from` being observed as `to`. An empty side makes it an insertion or
    /// a deletion.
    pub fn get(&self, from: impl AsText<Text = S>, to: impl AsText<Text = S>) -> f64 {
        self.table.operation(&self.alphabet, from.as_text(), to.as_text())
    }

    /// The total weight of the pairs counted.
    pub fn weight(&self) -> f64 {
        self.table.stop()
    }

    /// The weighted sum of `ln p` over those pairs, under the model that counted them.
    pub fn log_likelihood(&self) -> f64 {
        self.log_likelihood
    }

    /// Adds `other`, whose alphabet may differ. On an error nothing changes.
    pub fn add(&mut self, other: &Self) -> Result<(), Error> {
        check_unit(self.alphabet.unit(), other.alphabet.unit())?;
        let mut alphabet = self.alphabet.clone();
        let numbers = other.alphabet.iter().map(|symbol| alphabet.insert(symbol) as usize + 1);
        let indices: Vec<usize> = [NONE].into_iter().chain(numbers).collect();
        if alphabet.len() > self.alphabet.len() {
            let mut grown = Table::zeros(alphabet.len())?;
            self.table.cells.indexed_iter().for_each(|(cell, &count)| grown.cells[cell] = count);
            (self.alphabet, self.table) = (alphabet, grown);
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
