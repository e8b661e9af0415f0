//! The public type of a cost table.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use ndarray::{Array2, Slice};

use super::pair::WeightedKernel;
use super::reference;
use crate::engine::{CostMap, Costs, Kernel, Rules, Scan, Substitutions, Transpositions};
use crate::error::validate_cost;
use crate::{Alphabet, AsText, Error, Find, Metric, Text};

/// A weighted edit distance: each insertion, deletion and substitution has its own cost, and the
/// distance is the cost of the cheapest script (Wagner and Fischer, 1974).
///
/// Costs need not be symmetric, a match may have a cost, and an infinite cost forbids an edit. An
/// edit may have several symbols on either side. Each symbol is edited at most once, unless the table
/// is [`closed`](crate::CostTableBuilder::closed). Start with [`CostTable::builder`].
///
/// ```
/// use edit_core::{CostTable, Metric};
///
/// let costs = CostTable::builder()
///     .cost("e", "c", 0.25) // e read as c, but not c as e
///     .cost("'", "", 0.5) // a lost apostrophe
///     .cost("m", "rn", 0.5)
///     .build()?;
/// assert_eq!(costs.distance("modem", "rnodern"), Some(1.0));
/// assert_eq!(costs.distance("he's", "hcs"), Some(0.75));
/// assert_eq!(costs.distance("hcs", "he's"), Some(2.0));
/// # Ok::<(), edit_core::Error>(())
/// ```
pub struct CostTable<S: Text + ?Sized = str> {
    pub(super) alphabet: Alphabet<S>,
    pub(crate) kernel: WeightedKernel,
}

impl<S: Text + ?Sized> CostTable<S> {
    /// Builds a table from an array of all its costs, indexed by `[truth, observed]`.
    ///
    /// For `n` symbols the array is `n + 2` by `n + 2`. Index 0 stands for the empty string, so row 0
    /// holds insertions and column 0 deletions. Index `s + 1` stands for the symbol numbered `s`, and
    /// the last index for any symbol outside the alphabet. A match of such a symbol costs
    /// `other_match`. `[0, 0]` is the [end cost](crate::Script::end_cost), which is usually 0.
    ///
    /// # Errors
    ///
    /// [`Error::Shape`] if the array has another shape, and [`Error::InvalidCost`] if one of its
    /// elements, or `other_match`, is negative or NaN.
    pub fn from_array(
        alphabet: Alphabet<S>,
        costs: &Array2<f64>,
        other_match: f64,
    ) -> Result<Self, Error> {
        let (rows, columns) = costs.dim();
        let symbols = alphabet.len();
        if (rows, columns) != (symbols + 2, symbols + 2) {
            return Err(Error::Shape { symbols, rows, columns });
        }
        let mut validated = Array2::zeros(costs.dim());
        for ((row, column), &cost) in costs.indexed_iter() {
            validated[[row, column]] =
                validate_cost(cost, || format!("the edit at [{row}, {column}]"))?;
        }
        let costs = Costs {
            insert: validated.row(0).iter().skip(1).copied().collect(),
            delete: validated.column(0).iter().skip(1).copied().collect(),
            other_match: validate_cost(other_match, || "a match outside the alphabet".into())?,
            end: validated[[0, 0]],
            rules: Rules::default(),
            transpositions: Transpositions::None,
            substitute: Substitutions::Dense(
                validated.slice_each_axis(|_| Slice::from(1..)).to_owned(),
            ),
        };
        Ok(Self { alphabet, kernel: WeightedKernel::new(costs) })
    }

    /// Returns the symbols that have costs of their own.
    pub fn alphabet(&self) -> &Alphabet<S> {
        &self.alphabet
    }

    /// Returns the cost of turning `from` into `to` in a single edit, or `None` if there is no such
    /// edit or it is forbidden. An empty `from` is an insertion, and an empty `to` a deletion.
    /// Transpositions are not considered.
    pub fn cost(&self, from: impl AsText<Text = S>, to: impl AsText<Text = S>) -> Option<f64> {
        let [from, to] = self.alphabet.encode([from.as_text(), to.as_text()]);
        self.kernel.costs.edit(&from, &to).filter(|cost| cost.is_finite())
    }

    /// Returns the costs on interned symbols.
    #[doc(hidden)]
    pub fn costs(&self) -> &Arc<Costs> {
        &self.kernel.costs
    }

    /// Returns the table with `map(cost, (truth length, observed length), is_match)` in place of each
    /// cost, and with no end cost. `map` must keep a free match free.
    #[doc(hidden)]
    #[must_use]
    pub fn map_costs(self, map: CostMap) -> Self {
        Self { kernel: WeightedKernel::new(self.kernel.costs.mapped(map)), ..self }
    }

    /// Computes [`Metric::distance`] by the textbook recurrence on a full matrix. It is slow, and serves
    /// to test the fast paths.
    #[doc(hidden)]
    pub fn reference_distance(
        &self,
        truth: impl AsText<Text = S>,
        observed: impl AsText<Text = S>,
    ) -> Option<f64> {
        let [truth, observed] = self.alphabet.encode([truth.as_text(), observed.as_text()]);
        Some(reference::distance(&self.kernel.costs, &truth, &observed)).filter(|c| c.is_finite())
    }
}

impl<S: Text + ?Sized> Metric<S> for CostTable<S> {
    fn symbols(&self) -> Cow<'_, Alphabet<S>> {
        Cow::Borrowed(&self.alphabet)
    }

    fn kernel(&self) -> &dyn Kernel {
        &self.kernel
    }
}

impl<S: Text + ?Sized> Find<S> for CostTable<S> {
    fn scan(&self) -> &dyn Scan {
        &self.kernel
    }
}

impl<S: Text + ?Sized> Clone for CostTable<S> {
    fn clone(&self) -> Self {
        Self { alphabet: self.alphabet.clone(), kernel: self.kernel.clone() }
    }
}

impl<S: Text + ?Sized> fmt::Debug for CostTable<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("CostTable").field("alphabet", &self.alphabet).finish_non_exhaustive()
    }
}
