//! The public face of a cost table.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use ndarray::{Array2, Slice};

use super::builder::{CostTableBuilder, check};
use super::costs::{Costs, NewCost, Substitutions};
use super::pair::Weighted;
use super::rules::{Rules, Swaps};
use super::{Normalized, reference};
use crate::engine::{Kernel, Scan};
use crate::{Alphabet, AsText, Error, Find, Metric, Text};

/// A cost for each insertion, deletion and substitution, and the distance that follows: the cost
/// of a cheapest script (Wagner and Fischer, 1974).
///
/// Costs need not be symmetric, a match may have a cost, and an infinite cost forbids an edit. An
/// edit may take several symbols at once. Each symbol is edited once, unless the table is
/// [`closed`](CostTableBuilder::closed).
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
    pub(super) kernel: Weighted,
}

impl<S: Text + ?Sized> CostTable<S> {
    /// Starts a table in which every edit costs 1 and a match nothing.
    pub fn builder() -> CostTableBuilder<S> {
        CostTableBuilder::new()
    }

    /// A table with every cost given, at `[truth, observed]`.
    ///
    /// For `n` symbols the array is `n + 2` by `n + 2`. Index 0 stands for no symbol, so row 0
    /// holds insertions and column 0 deletions; index `s + 1` for the symbol numbered `s`; and the
    /// last index for any symbol outside the alphabet. Such a symbol read as itself costs
    /// `other_match`. `[0, 0]` is the [end cost](crate::Script::end_cost), usually 0.
    pub fn from_array(
        alphabet: Alphabet<S>,
        costs: &Array2<f64>,
        other_match: f64,
    ) -> Result<Self, Error> {
        let ((rows, columns), symbols) = (costs.dim(), alphabet.len());
        if (rows, columns) != (symbols + 2, symbols + 2) {
            return Err(Error::Shape { symbols, rows, columns });
        }
        let mut checked = Array2::zeros(costs.dim());
        for ((row, column), &cost) in costs.indexed_iter() {
            checked[[row, column]] = check(cost, || format!("the edit at [{row}, {column}]"))?;
        }
        let costs = Costs {
            insert: checked.row(0).iter().skip(1).copied().collect(),
            delete: checked.column(0).iter().skip(1).copied().collect(),
            other_match: check(other_match, || "a match outside the alphabet".into())?,
            end: checked[[0, 0]],
            rules: Rules::default(),
            swaps: Swaps::None,
            substitute: Substitutions::Dense(
                checked.slice_each_axis(|_| Slice::from(1..)).to_owned(),
            ),
        };
        Ok(Self { alphabet, kernel: Weighted::new(costs) })
    }

    /// The symbols that have costs of their own.
    pub fn alphabet(&self) -> &Alphabet<S> {
        &self.alphabet
    }

    /// The cost of reading `from` as `to` in a single edit, or `None` if there is no such edit or
    /// it is forbidden. An empty side makes it an insertion or a deletion. Transpositions are not
    /// looked at.
    pub fn cost(&self, from: impl AsText<Text = S>, to: impl AsText<Text = S>) -> Option<f64> {
        let [from, to] = self.alphabet.encode([from.as_text(), to.as_text()]);
        self.kernel.costs.edit(&from, &to).filter(|cost| cost.is_finite())
    }

    #[doc(hidden)]
    pub fn costs(&self) -> &Arc<Costs> {
        &self.kernel.costs
    }

    #[doc(hidden)]
    #[must_use]
    pub fn map_costs(self, new: NewCost) -> Self {
        Self { kernel: Weighted::new(self.kernel.costs.mapped(new)), ..self }
    }

    /// The least mean cost of a script's edits under this table, in place of their least sum.
    pub fn normalized(&self) -> Normalized<S> {
        Normalized::new(self)
    }

    /// [`Metric::distance`] by the textbook recurrence, with a full table: slow, and plain enough
    /// to check the fast paths against.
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

/// The table in which every edit costs 1 and a match nothing.
impl<S: Text + ?Sized> Default for CostTable<S> {
    fn default() -> Self {
        Self::builder().build().expect("the default costs are valid")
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
