//! The costs of a table, on interned symbols.
//!
//! Costs are stored by *class*. Each symbol of the table's alphabet is a class of its own, and all
//! other symbols share one last class.

use foldhash::HashMap;
use ndarray::Array2;

use super::rules::{CostMap, Rules, Transpositions};
use crate::Symbol;

/// The costs of substitutions and matches, by truth class and observed class.
#[derive(Clone, Debug)]
pub(crate) enum Substitutions {
    /// A full matrix. Its last element is the cost for two different symbols outside the alphabet.
    Dense(Array2<f64>),
    /// For alphabets that are too large for a matrix. An unlisted match is free, and an unlisted
    /// substitution costs `default`.
    Sparse { listed: HashMap<(Symbol, Symbol), f64>, default: f64 },
}

/// The validated costs of a table: none is negative or NaN, and infinity forbids an edit.
#[derive(Clone, Debug)]
pub struct Costs {
    /// The insertion cost of each class.
    pub(crate) insert: Vec<f64>,
    /// The deletion cost of each class.
    pub(crate) delete: Vec<f64>,
    pub(crate) substitute: Substitutions,
    /// The cost of matching a symbol that is outside the alphabet.
    pub(crate) other_match: f64,
    /// The cost that every script pays once, after its last edit.
    pub end: f64,
    pub(crate) rules: Rules,
    pub(crate) transpositions: Transpositions,
}

impl Costs {
    /// Returns the class of the symbols outside the alphabet, which is the last class.
    #[inline]
    pub fn other(&self) -> Symbol {
        self.insert.len() as Symbol - 1
    }

    #[inline]
    pub(crate) fn class(&self, symbol: Symbol) -> Symbol {
        symbol.min(self.other())
    }

    /// Returns the cost of inserting `observed`.
    #[inline]
    pub fn insert(&self, observed: Symbol) -> f64 {
        self.insert[self.class(observed) as usize]
    }

    /// Returns the cost of deleting `truth`.
    #[inline]
    pub fn delete(&self, truth: Symbol) -> f64 {
        self.delete[self.class(truth) as usize]
    }

    /// Returns the cost of a substitution, or of a match if the symbols are equal.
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

    /// Returns the cost of turning `from` into `to` in one edit other than a transposition. Returns
    /// `None` if a side has several symbols and no rule covers it, or if both sides are empty.
    pub fn edit(&self, from: &[Symbol], to: &[Symbol]) -> Option<f64> {
        match (from, to) {
            ([], &[b]) => Some(self.insert(b)),
            (&[a], []) => Some(self.delete(a)),
            (&[a], &[b]) => Some(self.substitute(a, b)),
            _ => self.rules.get(&self.classes(from), &self.classes(to)),
        }
    }

    /// Returns each `(truth length, observed length)` that an edit other than a transposition has.
    pub fn shapes(&self) -> impl Iterator<Item = (usize, usize)> {
        [(1, 1), (1, 0), (0, 1)].into_iter().chain(self.rules.shapes().map(|(i, j, _)| (i, j)))
    }

    /// Returns the cost of transposing two adjacent symbols, which is infinite if the table has no
    /// transpositions. Returns `None` if the table has Damerau transpositions.
    pub fn adjacent_swap(&self) -> Option<f64> {
        match self.transpositions {
            Transpositions::None => Some(f64::INFINITY),
            Transpositions::Adjacent(cost) => Some(cost),
            Transpositions::Damerau(_) => None,
        }
    }

    /// Returns the least cost of an [`edit`](Self::edit) that turns `from` into a string of
    /// `observed_len` symbols, other than the match of a single symbol.
    pub fn cheapest_error(&self, from: &[Symbol], observed_len: usize) -> f64 {
        let others = (0..=self.other() + 1).filter(|symbol| [*symbol] != from);
        match (from.len(), observed_len) {
            (1, 0) => self.delete(from[0]),
            (..=1, 1) => {
                others.filter_map(|to| self.edit(from, &[to])).fold(f64::INFINITY, fast_min)
            }
            _ => self.rules.min_cost_from(&self.classes(from), observed_len),
        }
    }

    /// Returns true if the table has neither multi-symbol rules nor transpositions.
    pub fn is_plain(&self) -> bool {
        self.rules.is_empty() && self.transpositions == Transpositions::None
    }

    /// Returns the number of preceding rows that a row of the lattice depends on, leaving aside Damerau
    /// transpositions with deletions inside.
    pub fn lookback_rows(&self) -> usize {
        let rules = self.rules.truth_sides.lengths.last().copied().unwrap_or(0);
        rules.max(if self.transpositions == Transpositions::None { 1 } else { 2 })
    }

    /// Returns the greatest number of truth symbols in one edit, or `usize::MAX` if there is no limit.
    pub fn max_truth_len(&self) -> usize {
        if matches!(self.transpositions, Transpositions::Damerau(_)) {
            usize::MAX
        } else {
            self.lookback_rows()
        }
    }

    /// Returns the highest insertion cost plus the highest deletion cost.
    pub fn max_insertion_plus_deletion(&self) -> f64 {
        [&self.insert, &self.delete]
            .map(|gaps| gaps.iter().copied().fold(0.0, f64::max))
            .iter()
            .sum()
    }

    /// Returns a factor `c` such that every script costs at least `c` times the Levenshtein distance of
    /// its pair.
    pub fn least_per_edit(&self) -> f64 {
        fast_min(self.least_per_damerau_edit(), self.transpositions.cost() / 2.0)
    }

    /// Does what [`least_per_edit`](Self::least_per_edit) does, but if the table has transpositions, then
    /// for the OSA or the full Damerau distance, as the table has.
    pub(crate) fn least_per_damerau_edit(&self) -> f64 {
        let other = self.other() as usize;
        let substitution = match &self.substitute {
            Substitutions::Dense(table) => (table.indexed_iter())
                .filter(|&((a, b), _)| a != b || a == other)
                .fold(f64::INFINITY, |least, (_, &cost)| fast_min(least, cost)),
            Substitutions::Sparse { listed, default } => (listed.iter())
                .filter(|&(&(a, b), _)| a != b)
                .fold(*default, |least, (_, &cost)| fast_min(least, cost)),
        };
        let rules = self.rules.shapes().map(|(from, to, cost)| cost / from.max(to) as f64);
        let gaps = self.insert.iter().chain(&self.delete).copied();
        gaps.chain(rules).chain([self.transpositions.cost()]).fold(substitution, fast_min)
    }

    /// Returns these costs with `map` applied to each, and with no end cost. `map` must keep a free
    /// match free, because sparse tables do not store those.
    pub(crate) fn mapped(&self, map: CostMap) -> Self {
        let other = self.other() as usize;
        let map_substitution = |cost, is_match| map(cost, (1, 1), is_match);
        Self {
            insert: self.insert.iter().map(|&cost| map(cost, (0, 1), false)).collect(),
            delete: self.delete.iter().map(|&cost| map(cost, (1, 0), false)).collect(),
            substitute: match &self.substitute {
                Substitutions::Dense(table) => {
                    Substitutions::Dense(Array2::from_shape_fn(table.dim(), |(a, b)| {
                        map_substitution(table[[a, b]], a == b && a != other)
                    }))
                }
                Substitutions::Sparse { listed, default } => Substitutions::Sparse {
                    listed: listed
                        .iter()
                        .map(|(&(a, b), &cost)| ((a, b), map_substitution(cost, a == b)))
                        .collect(),
                    default: map_substitution(*default, false),
                },
            },
            other_match: map_substitution(self.other_match, true),
            end: 0.0,
            rules: self.rules.mapped(map),
            transpositions: match self.transpositions {
                Transpositions::None => Transpositions::None,
                Transpositions::Adjacent(cost) => {
                    Transpositions::Adjacent(map(cost, (2, 2), false))
                }
                Transpositions::Damerau(cost) => Transpositions::Damerau(map(cost, (2, 2), false)),
            },
        }
    }

    /// Returns the same costs with truth and observed exchanged.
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

    /// Returns every cost that a substitution or a match can have, possibly with repeats.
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

/// Returns the smaller of two costs. It omits the handling of NaN that makes `f64::min` slow.
#[inline(always)]
pub(crate) fn fast_min(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}
