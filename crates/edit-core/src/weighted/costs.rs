//! A cost table on interned symbols.

use foldhash::HashMap;
use ndarray::Array2;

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

/// Validated costs: none is negative or NaN.
#[derive(Clone, Debug)]
pub(crate) struct Costs {
    pub insert: Vec<f64>,
    pub delete: Vec<f64>,
    pub substitute: Substitutions,
    /// A symbol outside the alphabet, read as itself.
    pub other_match: f64,
    pub end: f64,
}

impl Costs {
    /// The class of the symbols outside the alphabet.
    #[inline]
    pub fn other(&self) -> Symbol {
        self.insert.len() as Symbol - 1
    }

    #[inline]
    pub fn class(&self, symbol: Symbol) -> Symbol {
        symbol.min(self.other())
    }

    #[inline]
    pub fn insert(&self, observed: Symbol) -> f64 {
        self.insert[self.class(observed) as usize]
    }

    #[inline]
    pub fn delete(&self, truth: Symbol) -> f64 {
        self.delete[self.class(truth) as usize]
    }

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

/// What any script must pay, from lengths alone.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Floors {
    /// For each truth symbol, whatever becomes of it.
    per_symbol: f64,
    /// On top of that, for each symbol that the text gains.
    per_insertion: f64,
    /// On top of that, for each symbol that it loses.
    per_deletion: f64,
    end: f64,
}

impl Floors {
    pub fn new(costs: &Costs) -> Self {
        let cheapest = |costs: &mut dyn Iterator<Item = f64>| costs.fold(f64::MAX, least);
        // The cheapest edit of each shape: truth symbols, observed symbols, cost.
        let edits = [
            (0.0, 1.0, cheapest(&mut costs.insert.iter().copied())),
            (1.0, 0.0, cheapest(&mut costs.delete.iter().copied())),
            (1.0, 1.0, cheapest(&mut costs.substitution_costs())),
        ];
        let consuming = edits.iter().filter(|&&(truth, ..)| truth > 0.0);
        let per_symbol = cheapest(&mut consuming.map(|(truth, _, cost)| cost / truth));
        let per_gap = |sign: f64| {
            let gaps = edits.iter().map(|&(truth, observed, cost)| {
                (sign * (observed - truth), (cost - per_symbol * truth).max(0.0))
            });
            cheapest(&mut gaps.filter(|&(gap, _)| gap > 0.0).map(|(gap, excess)| excess / gap))
        };
        Self {
            per_symbol,
            per_insertion: per_gap(1.0),
            per_deletion: per_gap(-1.0),
            end: costs.end,
        }
    }

    /// Less than or equal to the cost of any script for `truth` symbols that has at least so many
    /// insertions and deletions, rounding included.
    #[inline]
    pub fn cost(&self, truth: usize, (insertions, deletions): (usize, usize)) -> f64 {
        let gaps = self.per_insertion * insertions as f64 + self.per_deletion * deletions as f64;
        (self.per_symbol * truth as f64 + gaps + self.end) * (1.0 - crate::engine::ROUNDING)
    }
}
