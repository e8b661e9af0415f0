//! Builds and validates a [`CostTable`] from a list of costs.

use std::borrow::Borrow;
use std::fmt;

use indexmap::IndexMap;
use ndarray::Array2;

use super::closure::close_under_chains;
use super::pair::WeightedKernel;
use super::table::CostTable;
use crate::engine::{Costs, Rules, Substitutions, Transpositions};
use crate::error::validate_cost;
use crate::{Alphabet, AsText, Error, Symbol, Text, Unit};

/// Substitution costs are stored as a full matrix for up to this many symbols (8 MB). For a larger
/// alphabet, only the listed ones are stored.
const MAX_DENSE_SYMBOLS: usize = 1024;

/// Collects the costs of a [`CostTable`]. Nothing is checked until [`build`](Self::build).
#[must_use]
pub struct CostTableBuilder<S: Text + ?Sized = str> {
    unit: Unit,
    listed: Vec<(S::Owned, S::Owned, f64)>,
    insertion: f64,
    deletion: f64,
    substitution: f64,
    transpositions: Transpositions,
    closed: bool,
}

/// Checks the cost of a transposition, and Lowrance and Wagner's condition if it is of the Damerau kind.
/// An infinite cost turns transpositions off.
fn validate_transpositions(
    transpositions: Transpositions,
    costs: &Costs,
) -> Result<Transpositions, Error> {
    let (Transpositions::Adjacent(cost) | Transpositions::Damerau(cost)) = transpositions else {
        return Ok(transpositions);
    };
    let transposition = validate_cost(cost, || "a transposition".into())?;
    let gaps = costs.max_insertion_plus_deletion();
    match transpositions {
        _ if transposition == f64::INFINITY => Ok(Transpositions::None),
        Transpositions::Adjacent(_) => Ok(Transpositions::Adjacent(transposition)),
        // The tolerance accepts equality up to rounding: 0.1 + 0.2 is slightly more than 2 * 0.15.
        _ if 2.0 * transposition >= gaps * (1.0 - 2.0 * f64::EPSILON) => {
            Ok(Transpositions::Damerau(transposition))
        }
        _ => Err(Error::CheapTransposition { transposition, gaps }),
    }
}

/// The cost of each listed edit, keyed by its interned truth side and observed side.
type InternedEdits = IndexMap<(Vec<Symbol>, Vec<Symbol>), f64, foldhash::fast::RandomState>;

impl<S: Text + ?Sized> CostTable<S> {
    /// Returns a builder in which every edit costs 1 and a match costs nothing.
    pub fn builder() -> CostTableBuilder<S> {
        CostTableBuilder::new()
    }
}

/// The table in which every edit costs 1 and a match costs nothing.
impl<S: Text + ?Sized> Default for CostTable<S> {
    fn default() -> Self {
        Self::builder().build().expect("the default costs are valid")
    }
}

impl<S: Text + ?Sized> CostTableBuilder<S> {
    pub(super) fn new() -> Self {
        Self {
            unit: Unit::default(),
            listed: Vec::new(),
            insertion: 1.0,
            deletion: 1.0,
            substitution: 1.0,
            transpositions: Transpositions::None,
            closed: false,
        }
    }

    /// Sets what counts as one symbol of a string. The default is [`Unit::Char`].
    pub fn unit(self, unit: Unit) -> Self {
        Self { unit, ..self }
    }

    /// Sets the cost of the truth `from` being observed as `to`. An empty `from` is an insertion, and
    /// an empty `to` a deletion. Either may have several symbols.
    pub fn cost(
        mut self,
        from: impl AsText<Text = S>,
        to: impl AsText<Text = S>,
        cost: f64,
    ) -> Self {
        self.listed.push((from.as_text().to_owned(), to.as_text().to_owned(), cost));
        self
    }

    /// Calls [`cost`](Self::cost) for each `(from, to, cost)`.
    pub fn costs<A: AsText<Text = S>, B: AsText<Text = S>>(
        self,
        costs: impl IntoIterator<Item = (A, B, f64)>,
    ) -> Self {
        costs.into_iter().fold(self, |builder, (from, to, cost)| builder.cost(from, to, cost))
    }

    /// Sets the cost of an insertion that is not listed. The default is 1.
    pub fn insertion(self, cost: f64) -> Self {
        Self { insertion: cost, ..self }
    }

    /// Sets the cost of a deletion that is not listed. The default is 1.
    pub fn deletion(self, cost: f64) -> Self {
        Self { deletion: cost, ..self }
    }

    /// Sets the cost of a substitution that is not listed. The default is 1.
    pub fn substitution(self, cost: f64) -> Self {
        Self { substitution: cost, ..self }
    }

    /// Allows two adjacent symbols to be transposed at this cost, as in [`Osa`](crate::Osa). This
    /// replaces any earlier choice of transposition.
    pub fn osa_transposition(self, cost: f64) -> Self {
        Self { transpositions: Transpositions::Adjacent(cost), ..self }
    }

    /// Allows two symbols to be transposed at this cost, plus the cost of any deletions and insertions
    /// between them, as in [`Damerau`](crate::Damerau). This replaces any earlier choice of
    /// transposition.
    ///
    /// Lowrance and Wagner's algorithm requires two transpositions to cost at least as much as an
    /// insertion plus a deletion, since otherwise it could be cheaper to move a symbol twice.
    /// [`build`](Self::build) checks this against the highest insertion and deletion costs.
    pub fn damerau_transposition(self, cost: f64) -> Self {
        Self { transpositions: Transpositions::Damerau(cost), ..self }
    }

    /// If `closed` is true, lowers the cost of each edit to that of the cheapest chain of edits with
    /// the same effect. The default is `false`: each symbol is edited at most once.
    ///
    /// In a chain, each edit rewrites the whole result of the one before, as in `rn` → `m` → `n`. Edits
    /// that overlap only in part are not chained, nor are transpositions. A forbidden edit gets the
    /// cost of its cheapest chain, if it has one.
    ///
    /// ```
    /// use edit_core::{CostTable, Metric};
    ///
    /// let builder = CostTable::builder().cost("I", "l", 0.25).cost("l", "1", 0.25);
    /// assert_eq!(builder.build()?.distance("I", "1"), Some(1.0));
    /// assert_eq!(builder.closed(true).build()?.distance("I", "1"), Some(0.5));
    /// # Ok::<(), edit_core::Error>(())
    /// ```
    pub fn closed(self, closed: bool) -> Self {
        Self { closed, ..self }
    }

    /// Validates the costs and builds the table.
    ///
    /// # Errors
    ///
    /// - [`Error::InvalidCost`] if a cost is negative or NaN.
    /// - [`Error::EmptyEdit`] if both sides of a listed edit have no symbols.
    /// - [`Error::ConflictingCosts`] if an edit is listed with two different costs.
    /// - [`Error::CheapTransposition`] if a Damerau transposition costs less than half the sum of the
    ///   highest insertion and deletion costs.
    /// - [`Error::TooLargeToClose`] if the table is [`closed`](Self::closed) and has more than 8,192
    ///   distinct symbols and multi-symbol sides.
    pub fn build(&self) -> Result<CostTable<S>, Error> {
        let mut alphabet = Alphabet::new(self.unit);
        let listed = self.intern_edits(&mut alphabet)?;
        let classes = alphabet.len() + 1;
        let mut insert =
            vec![validate_cost(self.insertion, || "an unlisted insertion".into())?; classes];
        let mut delete =
            vec![validate_cost(self.deletion, || "an unlisted deletion".into())?; classes];
        let default = validate_cost(self.substitution, || "an unlisted substitution".into())?;
        let mut substitutions = foldhash::HashMap::default();
        let mut rules = Rules::default();
        for ((from, to), &cost) in &listed {
            match (&from[..], &to[..]) {
                ([], &[b]) => insert[b as usize] = cost,
                (&[a], []) => delete[a as usize] = cost,
                (&[a], &[b]) => _ = substitutions.insert((a, b), cost),
                _ => rules.insert(from, to, cost),
            }
        }
        let substitute = Substitutions::Sparse { listed: substitutions, default };
        let transpositions = Transpositions::None;
        let mut costs =
            Costs { insert, delete, substitute, other_match: 0.0, end: 0.0, rules, transpositions };
        if self.closed {
            close_under_chains(&mut costs, listed.keys().flat_map(|(from, to)| [from, to]))?;
        } else if alphabet.len() <= MAX_DENSE_SYMBOLS {
            costs.substitute = Substitutions::Dense(dense_substitutions(&costs));
        }
        costs.transpositions = validate_transpositions(self.transpositions, &costs)?;
        Ok(CostTable { alphabet, kernel: WeightedKernel::new(costs) })
    }

    /// Adds the symbols of the listed edits to `alphabet`, validates the edits and merges duplicates.
    fn intern_edits(&self, alphabet: &mut Alphabet<S>) -> Result<InternedEdits, Error> {
        let mut listed = InternedEdits::default();
        for (index, (from, to, cost)) in self.listed.iter().enumerate() {
            let [from, to] = [from, to].map(|side| {
                let mut symbols = Vec::new();
                alphabet.intern_into(side.borrow(), &mut symbols);
                symbols
            });
            if from.is_empty() && to.is_empty() {
                return Err(Error::EmptyEdit { index });
            }
            let edit = || format!("{} → {}", alphabet.describe(&from), alphabet.describe(&to));
            let second = validate_cost(*cost, edit)?;
            let first = *listed.entry((from.clone(), to.clone())).or_insert(second);
            if first != second {
                return Err(Error::ConflictingCosts { edit: edit(), first, second });
            }
        }
        Ok(listed)
    }
}

/// Returns the substitution costs as a matrix by class. Its last element is the cost for two different
/// symbols outside the alphabet, so the last column is looked up with a second such symbol.
fn dense_substitutions(costs: &Costs) -> Array2<f64> {
    let classes = costs.insert.len();
    Array2::from_shape_fn((classes, classes), |(from, to)| {
        costs.substitute(from as Symbol, (to + usize::from(to + 1 == classes)) as Symbol)
    })
}

impl<S: Text + ?Sized> Clone for CostTableBuilder<S> {
    fn clone(&self) -> Self {
        let side = |side: &S::Owned| side.borrow().to_owned();
        Self {
            listed: self
                .listed
                .iter()
                .map(|(from, to, cost)| (side(from), side(to), *cost))
                .collect(),
            ..*self
        }
    }
}

impl<S: Text + ?Sized> fmt::Debug for CostTableBuilder<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("CostTableBuilder")
            .field("listed", &self.listed.len())
            .finish_non_exhaustive()
    }
}
