//! Lower bounds on the cost of a script.

use super::costs::{Costs, least};
use super::rules::Swaps;
use crate::Symbol;
use crate::engine::ROUNDING_MARGIN;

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
        let mut edits = vec![
            (0.0, 1.0, cheapest(&mut costs.insert.iter().copied())),
            (1.0, 0.0, cheapest(&mut costs.delete.iter().copied())),
            (1.0, 1.0, cheapest(&mut costs.substitution_costs())),
        ];
        edits.extend(costs.rules.shapes().map(|(from, to, cost)| (from as f64, to as f64, cost)));
        if let Swaps::Adjacent(cost) | Swaps::Damerau(cost) = costs.swaps {
            edits.push((2.0, 2.0, cost));
        }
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
        (self.per_symbol * truth as f64 + gaps + self.end) * (1.0 - ROUNDING_MARGIN)
    }

    /// The most symbols that a text can gain for `cost`.
    pub fn most_insertions(&self, cost: f64) -> usize {
        match self.per_insertion {
            0.0 => usize::MAX,
            each => (cost / each * (1.0 + ROUNDING_MARGIN)) as usize,
        }
    }
}

/// What the gaps of one pair cost at least. A table's cheapest gap says little of a long pair that
/// has few of that symbol, or none.
pub(super) struct PairFloors {
    /// The cost of the cheapest 0, 1, 2 and so on.
    insertions: Vec<f64>,
    deletions: Vec<f64>,
}

impl PairFloors {
    pub fn new(costs: &Costs, truth: &[Symbol], observed: &[Symbol]) -> Self {
        let sums = |symbols: &[Symbol], cost: fn(&Costs, Symbol) -> f64, sign: f64| {
            let by_rules = costs
                .rules
                .shapes()
                .map(|(from, to, cost)| (sign * (to as f64 - from as f64), cost));
            let by_rule = by_rules
                .filter(|rule| rule.0 > 0.0)
                .map(|(gap, cost)| cost / gap)
                .fold(f64::INFINITY, least);
            let mut each: Vec<f64> =
                symbols.iter().map(|&s| least(cost(costs, s), by_rule)).collect();
            each.sort_unstable_by(f64::total_cmp);
            let sums = each
                .into_iter()
                .scan(0.0, |sum, cost| Some(*sum + cost).inspect(|&next| *sum = next));
            [0.0].into_iter().chain(sums).collect()
        };
        Self {
            insertions: sums(observed, Costs::insert, 1.0),
            deletions: sums(truth, Costs::delete, -1.0),
        }
    }

    pub fn cost(&self, (insertions, deletions): (usize, usize)) -> f64 {
        (self.insertions[insertions] + self.deletions[deletions]).min(f64::MAX)
            * (1.0 - ROUNDING_MARGIN)
    }
}

/// A part of a cost, from none of it to all.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fraction(f64);

impl Fraction {
    pub const WHOLE: Self = Self(1.0);

    /// What transpositions leave of a distance, at least. In place of one, a script can keep one
    /// of the two symbols, and delete and insert the other.
    pub fn left_by_swaps(costs: &Costs, swap: f64) -> Self {
        let matches = (0..=costs.other()).map(|symbol| costs.substitute(symbol, symbol));
        let instead = costs.dearest_gaps() + matches.fold(0.0, f64::max);
        if swap < instead { Self(swap / instead) } else { Self::WHOLE }
    }

    pub fn of(self, cost: f64) -> f64 {
        if self.0 == 0.0 { 0.0 } else { self.0 * cost }
    }
}
