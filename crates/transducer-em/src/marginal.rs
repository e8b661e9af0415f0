//! The marginal and conditional distributions of a joint model.
//!
//! **Method.** A joint memoryless transducer factors into a unigram model of the truth and a
//! conditional transducer (Oncina and Sebban, 2006). Both factors come from the table's row sums.
//!
//! **Complexity.** Linear in the number of cells of the table.
//!
//! **Invariant.** `p(truth, observed) = p(truth) p(observed | truth)` for every pair.

use std::fmt;

use edit_core::engine::within;
use edit_core::{Alphabet, AsText, Text};

use crate::maximize::maximize;
use crate::model::{Conditional, Joint};
use crate::table::{EPSILON, OperationTable};

/// The marginal distribution of one side of a [`Joint`] model. It is a unigram model: symbols are
/// drawn independently until the stop event is drawn.
pub struct Marginal<S: Text + ?Sized = str> {
    alphabet: Alphabet<S>,
    /// The probability of each symbol, indexed like a table's rows. Index `EPSILON` holds the
    /// probability of stopping.
    probabilities: Vec<f64>,
}

impl<S: Text + ?Sized> Marginal<S> {
    /// Computes the marginal of the side that indexes the rows of `table`.
    ///
    /// Insertions emit nothing on that side, and any number of them can precede each other event.
    /// Summing that geometric series divides every other probability by `1 - p(insertion)`, which
    /// is the same as dropping the insertions and renormalising.
    fn from_row_sums(alphabet: &Alphabet<S>, table: &OperationTable) -> Self {
        let mut probabilities: Vec<f64> =
            (0..=table.unseen_index()).map(|row| table.row_sum(row)).collect();
        probabilities[EPSILON] = table.stop();
        let total: f64 = probabilities.iter().sum();
        for probability in &mut probabilities {
            *probability /= total;
        }
        Self { alphabet: alphabet.clone(), probabilities }
    }

    /// Returns the probability of stopping at each step.
    pub fn stop(&self) -> f64 {
        self.probabilities[EPSILON]
    }

    /// Returns the probability of drawing `symbol` at each step, or 0 if it is not exactly one
    /// symbol.
    pub fn symbol(&self, symbol: impl AsText<Text = S>) -> f64 {
        match self.alphabet.encode([symbol.as_text()])[0][..] {
            [number] => self.probabilities[self.alphabet.len().min(number as usize) + 1],
            _ => 0.0,
        }
    }

    /// Returns `-ln p(text)`, or `None` if the probability is 0.
    pub fn cost(&self, text: impl AsText<Text = S>) -> Option<f64> {
        let text = text.as_text();
        let symbols = text.spans(self.alphabet.unit()).map(|span| self.symbol(&text[span]));
        within(symbols.chain([self.stop()]).map(|p| -p.ln()).sum(), f64::INFINITY)
    }
}

impl<S: Text + ?Sized> Joint<S> {
    /// Returns the distribution `p(truth)`, which sums over all observed texts.
    pub fn truth_marginal(&self) -> Marginal<S> {
        Marginal::from_row_sums(self.alphabet(), self.table())
    }

    /// Returns the distribution `p(observed)`, which sums over all truths.
    pub fn observed_marginal(&self) -> Marginal<S> {
        Marginal::from_row_sums(self.alphabet(), &self.table().transposed())
    }

    /// Returns the conditional model `p(observed | truth) = p(truth, observed) / p(truth)`.
    ///
    /// # Panics
    ///
    /// May panic if all operations other than insertions have a total probability below 1e-308,
    /// where `f64` is too imprecise to normalise them.
    pub fn to_conditional(&self) -> Conditional<S> {
        Conditional::new(self.alphabet().clone(), maximize(self.table().clone(), false))
            .expect("the conditional of a valid joint model is valid")
    }
}

impl<S: Text + ?Sized> Clone for Marginal<S> {
    fn clone(&self) -> Self {
        Self { alphabet: self.alphabet.clone(), probabilities: self.probabilities.clone() }
    }
}

impl<S: Text + ?Sized> fmt::Debug for Marginal<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Marginal").field("alphabet", &self.alphabet).finish_non_exhaustive()
    }
}
