//! From a list of costs to a validated table.

use std::borrow::Borrow;
use std::fmt;

use indexmap::IndexMap;
use ndarray::Array2;

use super::CostTable;
use super::costs::{Costs, Substitutions};
use super::pair::Weighted;
use crate::{Alphabet, AsText, Error, Symbol, Text, Unit};

/// Up to this many symbols, every substitution is stored (8 MB). Above, only those listed.
const MOST_DENSE_SYMBOLS: usize = 1024;

/// Collects the costs of a [`CostTable`]. Nothing is checked until [`build`](Self::build).
#[must_use]
pub struct CostTableBuilder<S: Text + ?Sized = str> {
    unit: Unit,
    listed: Vec<(S::Owned, S::Owned, f64)>,
    insertion: f64,
    deletion: f64,
    substitution: f64,
}

/// Refuses a negative or NaN cost, and turns -0 into 0.
pub(super) fn check(cost: f64, edit: impl FnOnce() -> String) -> Result<f64, Error> {
    if cost >= 0.0 { Ok(cost.abs()) } else { Err(Error::InvalidCost { edit: edit(), cost }) }
}

type Listed = IndexMap<(Vec<Symbol>, Vec<Symbol>), f64, foldhash::fast::RandomState>;

impl<S: Text + ?Sized> CostTableBuilder<S> {
    pub(super) fn new() -> Self {
        let (unit, listed) = (Unit::default(), Vec::new());
        Self { unit, listed, insertion: 1.0, deletion: 1.0, substitution: 1.0 }
    }

    /// What counts as one symbol of a string. The default is [`Unit::Char`].
    pub fn unit(self, unit: Unit) -> Self {
        Self { unit, ..self }
    }

    /// The cost of the truth `from` being observed as `to`. An empty `from` is an insertion, and
    /// an empty `to` a deletion.
    pub fn cost(
        mut self,
        from: impl AsText<Text = S>,
        to: impl AsText<Text = S>,
        cost: f64,
    ) -> Self {
        self.listed.push((from.as_text().to_owned(), to.as_text().to_owned(), cost));
        self
    }

    /// [`cost`](Self::cost) for each `(from, to, cost)`.
    pub fn costs<A: AsText<Text = S>, B: AsText<Text = S>>(
        self,
        costs: impl IntoIterator<Item = (A, B, f64)>,
    ) -> Self {
        costs.into_iter().fold(self, |builder, (from, to, cost)| builder.cost(from, to, cost))
    }

    /// The cost of an insertion that is not listed. The default is 1.
    pub fn insertion(self, cost: f64) -> Self {
        Self { insertion: cost, ..self }
    }

    /// The cost of a deletion that is not listed. The default is 1.
    pub fn deletion(self, cost: f64) -> Self {
        Self { deletion: cost, ..self }
    }

    /// The cost of a substitution that is not listed. The default is 1.
    pub fn substitution(self, cost: f64) -> Self {
        Self { substitution: cost, ..self }
    }

    /// Checks the costs and makes the table.
    pub fn build(&self) -> Result<CostTable<S>, Error> {
        let mut alphabet = Alphabet::new(self.unit);
        let listed = self.intern(&mut alphabet)?;
        let classes = alphabet.len() + 1;
        let mut insert = vec![check(self.insertion, || "an unlisted insertion".into())?; classes];
        let mut delete = vec![check(self.deletion, || "an unlisted deletion".into())?; classes];
        let default = check(self.substitution, || "an unlisted substitution".into())?;
        let mut substitutions = foldhash::HashMap::default();
        for ((from, to), cost) in listed {
            match (&from[..], &to[..]) {
                ([], &[b]) => insert[b as usize] = cost,
                (&[a], []) => delete[a as usize] = cost,
                (&[a], &[b]) => _ = substitutions.insert((a, b), cost),
                _ => {
                    return Err(Error::SeveralSymbols {
                        edit: alphabet.describe(&[from, to].concat()),
                    });
                }
            }
        }
        let substitute = Substitutions::Sparse { listed: substitutions, default };
        let mut costs = Costs { insert, delete, substitute, other_match: 0.0, end: 0.0 };
        if alphabet.len() <= MOST_DENSE_SYMBOLS {
            costs.substitute = Substitutions::Dense(dense(&costs));
        }
        Ok(CostTable { alphabet, kernel: Weighted::new(costs) })
    }

    fn intern(&self, alphabet: &mut Alphabet<S>) -> Result<Listed, Error> {
        let mut listed = Listed::default();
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
            let second = check(*cost, edit)?;
            let first = *listed.entry((from.clone(), to.clone())).or_insert(second);
            if first != second {
                return Err(Error::ConflictingCosts { edit: edit(), first, second });
            }
        }
        Ok(listed)
    }
}

/// The substitutions by class. The last cell is for two different symbols outside the alphabet.
pub(super) fn dense(costs: &Costs) -> Array2<f64> {
    let classes = costs.insert.len();
    Array2::from_shape_fn((classes, classes), |(from, to)| {
        costs.substitute(from as Symbol, (to + usize::from(to + 1 == classes)) as Symbol)
    })
}

impl<S: Text + ?Sized> fmt::Debug for CostTableBuilder<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("CostTableBuilder")
            .field("listed", &self.listed.len())
            .finish_non_exhaustive()
    }
}
