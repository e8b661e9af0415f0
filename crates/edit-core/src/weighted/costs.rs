//! A cost table on interned symbols.

use foldhash::HashMap;
use ndarray::Array2;

use super::rules::{Rules, Swaps};
use crate::Symbol;

/// Substitution costs by class. A class is a known symbol, or the one after them: any other.
#[derive(Clone, Debug)]
pub(crate) enum Substitutions {
    Dense(Array2<f64>),
    /// For alphabets too large to square. A match that is not listed is free.
    Sparse {
        listed: HashMap<(Symbol, Symbol), f64>,
        default: f64,
    },
}

/// From an edit's cost, its two lengths and whether it is a match, to another cost.
pub(crate) type NewCost<'a> = &'a dyn Fn(f64, (usize, usize), bool) -> f64;

/// Validated costs: none is negative or NaN.
#[derive(Clone, Debug)]
pub struct Costs {
    pub(crate) insert: Vec<f64>,
    pub(crate) delete: Vec<f64>,
    pub(crate) substitute: Substitutions,
    /// A symbol outside the alphabet, read as itself.
    pub(crate) other_match: f64,
    /// Paid once for each pair.
    pub end: f64,
    pub(crate) rules: Rules,
    pub(crate) swaps: Swaps,
}

impl Costs {
    /// The class of the symbols outside the alphabet.
    #[inline]
    pub fn other(&self) -> Symbol {
        self.insert.len() as Symbol - 1
    }

    #[inline]
    pub(crate) fn class(&self, symbol: Symbol) -> Symbol {
        symbol.min(self.other())
    }

    /// The cost of an insertion.
    #[inline]
    pub fn insert(&self, observed: Symbol) -> f64 {
        self.insert[self.class(observed) as usize]
    }

    /// The cost of a deletion.
    #[inline]
    pub fn delete(&self, truth: Symbol) -> f64 {
        self.delete[self.class(truth) as usize]
    }

    /// The cost of a substitution or a match.
    #[inline]
    pub fn substitute(&self, truth: Symbol, observed: Symbol) -> f64 {
        if truth >= self.other() && truth == observed {
            return self.other_match;
        }
        let (from, to) = (self.class(truth), self.class(observed));
        match &self.substitute {
            Substitutions::Dense(table) => table[[from as usize, to as usize]],
            Substitutions::Sparse { listed, default } => {
                let unlisted = if truth == observed { 0.0 } else { *default };
                listed.get(&(from, to)).copied().unwrap_or(unlisted)
            }
        }
    }

    pub(crate) fn classes(&self, symbols: &[Symbol]) -> Vec<Symbol> {
        symbols.iter().map(|&symbol| self.class(symbol)).collect()
    }

    /// The cost of one edit other than a transposition, if there is such an edit.
    pub fn edit(&self, from: &[Symbol], to: &[Symbol]) -> Option<f64> {
        match (from, to) {
            ([], &[b]) => Some(self.insert(b)),
            (&[a], []) => Some(self.delete(a)),
            (&[a], &[b]) => Some(self.substitute(a, b)),
            _ => self.rules.get(&self.classes(from), &self.classes(to)),
        }
    }

    /// The truth and observed lengths of the edits other than transpositions.
    pub fn shapes(&self) -> impl Iterator<Item = (usize, usize)> {
        [(1, 1), (1, 0), (0, 1)].into_iter().chain(self.rules.shapes().map(|(i, j, _)| (i, j)))
    }

    /// The cost of swapping two neighbours, or `None` if symbols further apart can be swapped too.
    pub fn adjacent_swap(&self) -> Option<f64> {
        match self.swaps {
            Swaps::None => Some(f64::INFINITY),
            Swaps::Adjacent(cost) => Some(cost),
            Swaps::Damerau(_) => None,
        }
    }

    /// No [`edit`](Self::edit) of `from` into something else of so many symbols costs less.
    pub fn cheapest_error(&self, from: &[Symbol], observed: usize) -> f64 {
        let others = (0..=self.other() + 1).filter(|symbol| [*symbol] != from);
        match (from.len(), observed) {
            (1, 0) => self.delete(from[0]),
            (..=1, 1) => others.filter_map(|to| self.edit(from, &[to])).fold(f64::INFINITY, least),
            _ => self.rules.cheapest_from(&self.classes(from), observed),
        }
    }

    /// Whether every edit is of single symbols.
    pub fn is_plain(&self) -> bool {
        self.rules.is_empty() && self.swaps == Swaps::None
    }

    /// The most truth symbols in an edit that has no gaps inside.
    pub fn rows_above(&self) -> usize {
        let rules = self.rules.truths.lengths.last().copied().unwrap_or(0);
        rules.max(if self.swaps == Swaps::None { 1 } else { 2 })
    }

    /// The most truth symbols in any edit.
    pub fn tallest_edit(&self) -> usize {
        if matches!(self.swaps, Swaps::Damerau(_)) { usize::MAX } else { self.rows_above() }
    }

    /// The dearest insertion plus the dearest deletion.
    pub fn dearest_gaps(&self) -> f64 {
        [&self.insert, &self.delete]
            .map(|gaps| gaps.iter().copied().fold(0.0, f64::max))
            .iter()
            .sum()
    }

    /// No script costs less than this for each edit of a cheapest unit-cost script.
    pub fn least_per_edit(&self) -> f64 {
        let single = (0..=self.other())
            .flat_map(|a| [self.insert(a), self.delete(a), self.cheapest_error(&[a], 1)]);
        let rules = self.rules.shapes().map(|(from, to, cost)| cost / from.max(to) as f64);
        let swap = match self.swaps {
            Swaps::None => f64::INFINITY,
            Swaps::Adjacent(cost) | Swaps::Damerau(cost) => cost / 2.0,
        };
        single.chain(rules).fold(swap, least)
    }

    /// With each cost put through `new`, and no end cost. A free match must stay free.
    pub(crate) fn mapped(&self, new: NewCost) -> Self {
        let (other, single) = (self.other() as usize, |cost, kept| new(cost, (1, 1), kept));
        Self {
            insert: self.insert.iter().map(|&cost| new(cost, (0, 1), false)).collect(),
            delete: self.delete.iter().map(|&cost| new(cost, (1, 0), false)).collect(),
            substitute: match &self.substitute {
                Substitutions::Dense(table) => {
                    Substitutions::Dense(Array2::from_shape_fn(table.dim(), |(a, b)| {
                        single(table[[a, b]], a == b && a != other)
                    }))
                }
                Substitutions::Sparse { listed, default } => Substitutions::Sparse {
                    listed: listed
                        .iter()
                        .map(|(&(a, b), &cost)| ((a, b), single(cost, a == b)))
                        .collect(),
                    default: single(*default, false),
                },
            },
            other_match: single(self.other_match, true),
            end: 0.0,
            rules: self.rules.mapped(new),
            swaps: match self.swaps {
                Swaps::None => Swaps::None,
                Swaps::Adjacent(cost) => Swaps::Adjacent(new(cost, (2, 2), false)),
                Swaps::Damerau(cost) => Swaps::Damerau(new(cost, (2, 2), false)),
            },
        }
    }

    /// The same edits with truth and observed exchanged.
    pub fn transposed(&self) -> Self {
        let substitute = match &self.substitute {
            Substitutions::Dense(table) => {
                Substitutions::Dense(table.t().as_standard_layout().into_owned())
            }
            Substitutions::Sparse { listed, default } => Substitutions::Sparse {
                listed: listed.iter().map(|(&(a, b), &cost)| ((b, a), cost)).collect(),
                default: *default,
            },
        };
        let (insert, delete) = (self.delete.clone(), self.insert.clone());
        Self { insert, delete, substitute, rules: self.rules.transposed(), ..*self }
    }

    /// Every cost that a substitution or a match can have.
    pub fn substitution_costs(&self) -> impl Iterator<Item = f64> {
        let costs: Box<dyn Iterator<Item = f64>> = match &self.substitute {
            Substitutions::Dense(table) => Box::new(table.iter().copied()),
            Substitutions::Sparse { listed, default } => {
                Box::new(listed.values().copied().chain([0.0, *default]))
            }
        };
        costs.chain([self.other_match])
    }
}

/// The lesser of two costs, without the care for NaN that makes `f64::min` slow.
#[inline(always)]
pub(crate) fn least(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}
