//! Lower bounds on the cost of a script. They limit the band of a pair, and prune dictionary searches.

use crate::Symbol;
use crate::engine::{Costs, ROUNDING_MARGIN, Transpositions, fast_min};

/// A lower bound that is linear in the length of the truth and the number of gaps.
///
/// The coefficients are chosen so that the bound holds for every single edit of the table, and so for
/// any sum of edits. A rule counts as one gap for each symbol by which it changes the length.
#[derive(Clone, Copy, Debug)]
pub(super) struct LengthBound {
    /// The least cost for each truth symbol, over all edits. It is 0 if any match is free.
    per_truth_symbol: f64,
    /// The least further cost for each symbol by which an edit lengthens the text.
    per_insertion: f64,
    /// The least further cost for each symbol by which an edit shortens the text.
    per_deletion: f64,
    /// The cost that every script pays once.
    end_cost: f64,
}

impl LengthBound {
    pub fn new(costs: &Costs) -> Self {
        // Capped at `f64::MAX`, because infinity times a count of 0 would be NaN.
        let finite_min = |costs: &mut dyn Iterator<Item = f64>| costs.fold(f64::MAX, fast_min);
        // The truth length, observed length and least cost of each shape of edit.
        let mut edits = vec![
            (0.0, 1.0, finite_min(&mut costs.insert.iter().copied())),
            (1.0, 0.0, finite_min(&mut costs.delete.iter().copied())),
            (1.0, 1.0, finite_min(&mut costs.substitution_costs())),
        ];
        edits.extend(costs.rules.shapes().map(|(from, to, cost)| (from as f64, to as f64, cost)));
        if let Transpositions::Adjacent(cost) | Transpositions::Damerau(cost) = costs.transpositions
        {
            edits.push((2.0, 2.0, cost));
        }
        let consuming = edits.iter().filter(|&&(truth_len, ..)| truth_len > 0.0);
        let per_truth_symbol =
            finite_min(&mut consuming.map(|(truth_len, _, cost)| cost / truth_len));
        // `sign` is 1 for insertions and -1 for deletions.
        let per_gap = |sign: f64| {
            let gaps_and_excess = edits.iter().map(|&(truth_len, observed_len, cost)| {
                (sign * (observed_len - truth_len), (cost - per_truth_symbol * truth_len).max(0.0))
            });
            let with_gaps = gaps_and_excess.filter(|&(gaps, _)| gaps > 0.0);
            finite_min(&mut with_gaps.map(|(gaps, excess)| excess / gaps))
        };
        Self {
            per_truth_symbol,
            per_insertion: per_gap(1.0),
            per_deletion: per_gap(-1.0),
            end_cost: costs.end,
        }
    }

    /// Returns a lower bound, safe under rounding, on the cost of any script for `truth_len` symbols
    /// that has at least the given numbers of insertions and deletions.
    #[inline]
    pub fn min_cost(&self, truth_len: usize, (insertions, deletions): (usize, usize)) -> f64 {
        let gaps = self.per_insertion * insertions as f64 + self.per_deletion * deletions as f64;
        (self.per_truth_symbol * truth_len as f64 + gaps + self.end_cost) * (1.0 - ROUNDING_MARGIN)
    }

    /// Returns an upper bound on the number of symbols that a script of at most `cost` can add.
    pub fn max_insertions(&self, cost: f64) -> usize {
        match self.per_insertion {
            0.0 => usize::MAX,
            per_insertion => (cost / per_insertion * (1.0 + ROUNDING_MARGIN)) as usize,
        }
    }
}

/// A lower bound on the cost of the gaps of one particular pair.
///
/// Each symbol can be inserted or deleted only once, so `k` gaps cost at least as much as the `k`
/// cheapest ones in the text. That is much tighter than [`LengthBound`] if the table's cheapest gap is
/// of a symbol that the pair rarely has.
pub(super) struct PairGapBound {
    /// At index `k`, the total cost of the `k` cheapest insertions.
    insertions: Vec<f64>,
    /// At index `k`, the total cost of the `k` cheapest deletions.
    deletions: Vec<f64>,
}

impl PairGapBound {
    pub fn new(costs: &Costs, truth: &[Symbol], observed: &[Symbol]) -> Self {
        // `sign` is 1 for insertions and -1 for deletions.
        let prefix_sums = |text: &[Symbol], gap_cost: fn(&Costs, Symbol) -> f64, sign: f64| {
            // A rule that changes the length is assumed to be able to replace the gap of any symbol.
            let min_by_rule = (costs.rules.shapes())
                .map(|(from, to, cost)| (sign * (to as f64 - from as f64), cost))
                .filter(|&(gaps, _)| gaps > 0.0)
                .map(|(gaps, cost)| cost / gaps)
                .fold(f64::INFINITY, fast_min);
            let mut gap_costs: Vec<f64> =
                text.iter().map(|&symbol| fast_min(gap_cost(costs, symbol), min_by_rule)).collect();
            gap_costs.sort_unstable_by(f64::total_cmp);
            let sums = gap_costs.into_iter().scan(0.0, |sum, cost| {
                *sum += cost;
                Some(*sum)
            });
            std::iter::once(0.0).chain(sums).collect()
        };
        Self {
            insertions: prefix_sums(observed, Costs::insert, 1.0),
            deletions: prefix_sums(truth, Costs::delete, -1.0),
        }
    }

    /// Returns a lower bound, safe under rounding, on the cost of any script of this pair that has at
    /// least the given numbers of insertions and deletions.
    pub fn min_cost(&self, (insertions, deletions): (usize, usize)) -> f64 {
        (self.insertions[insertions] + self.deletions[deletions]).min(f64::MAX)
            * (1.0 - ROUNDING_MARGIN)
    }
}

/// A lower bound, from 0 to 1, on the distance with transpositions divided by the distance without.
///
/// Any transposition can be replaced by matching one of the two symbols, and deleting and inserting
/// the other. The ratio is the cost of a transposition over the greatest cost of that replacement.
#[derive(Clone, Copy, Debug)]
pub(super) struct TranspositionRatio(f64);

impl TranspositionRatio {
    pub const ONE: Self = Self(1.0);

    pub fn new(costs: &Costs, transposition: f64) -> Self {
        let match_costs = (0..=costs.other()).map(|symbol| costs.substitute(symbol, symbol));
        let replacement = costs.max_insertion_plus_deletion() + match_costs.fold(0.0, f64::max);
        if transposition < replacement { Self(transposition / replacement) } else { Self::ONE }
    }

    /// Returns a lower bound on the distance with transpositions, given the distance without them,
    /// which may be infinite.
    pub fn lower_bound(self, distance_without: f64) -> f64 {
        if self.0 == 0.0 { 0.0 } else { self.0 * distance_without }
    }
}
