//! The weighted edit distance of one pair, in a band whose width is found automatically.
//!
//! **Method.** Ukkonen's (1985) band doubling, with a factor of 4. The *slack* of a band is the number
//! of insertion–deletion pairs that it allows beyond the gaps which the difference in length requires.
//! Each pass gives an upper bound on the distance, and so on the slack that an optimal script can use.
//!
//! **Complexity.** `O(n w)` cells, where `w` is the width of the last band. It is proportional to the
//! distance divided by the cost of the cheapest gaps, and is the whole lattice if gaps are free.
//!
//! **Invariant.** A result is returned only when the [lower bounds](super::lower_bounds) show that every
//! script that leaves the band costs more than that result or more than the cutoff.

use std::sync::{Arc, OnceLock};

use super::band::Band;
use super::lattice::Lattice;
use super::lower_bounds::{LengthBound, PairGapBound, TranspositionRatio};
use super::quantization::Quantization;
use crate::engine::{Costs, EndVisitor, Scan, Transpositions, within};
use crate::{Script, Symbol};

/// The slack of the first band.
const INITIAL_SLACK: usize = 32;

/// A [`PairGapBound`] sorts both texts' gap costs, which pays off only if both are longer than this.
const MIN_LEN_FOR_PAIR_BOUND: usize = 8 * INITIAL_SLACK;

/// A table's costs, with everything that is precomputed from them. It is cheap to clone.
#[derive(Clone, Debug)]
pub(crate) struct WeightedKernel {
    pub(super) costs: Arc<Costs>,
    pub(super) length_bound: LengthBound,
    pub(super) quantization: Quantization,
    /// A lower bound on the cost of each edit by which two texts differ.
    pub(super) least_edit_cost: f64,
    /// The costs with truth and observed exchanged. They are computed at the first search in a text.
    transposed: Arc<OnceLock<Costs>>,
}

/// Returns the smallest slack for which the `(insertions, deletions)` of the next wider band are
/// `too_costly`, by binary search. A slack of `min(n, m)` covers the whole lattice, and is the maximum.
fn smallest_slack(n: usize, m: usize, too_costly: impl Fn((usize, usize)) -> bool) -> usize {
    let (mut low, mut high) = (0, n.min(m));
    while low < high {
        let slack = low.midpoint(high);
        let Band { insertions, deletions } = Band::new(n, m, slack + 1);
        if too_costly((insertions, deletions)) {
            high = slack;
        } else {
            low = slack + 1;
        }
    }
    low
}

impl WeightedKernel {
    pub fn new(costs: Costs) -> Self {
        Self {
            length_bound: LengthBound::new(&costs),
            quantization: Quantization::new(&costs),
            least_edit_cost: costs.least_per_damerau_edit(),
            costs: Arc::new(costs),
            transposed: Arc::default(),
        }
    }

    /// Returns this table without its Damerau transpositions, which no SIMD kernel supports, and the
    /// ratio that turns a distance under that table into a lower bound under this one.
    pub(super) fn without_damerau(&self) -> (Self, TranspositionRatio) {
        let Transpositions::Damerau(cost) = self.costs.transpositions else {
            return (self.clone(), TranspositionRatio::ONE);
        };
        let costs = Costs { transpositions: Transpositions::None, ..Costs::clone(&self.costs) };
        (Self::new(costs), TranspositionRatio::new(&self.costs, cost))
    }

    /// Returns a band that contains every script of at most `cost` for texts of `n` and `m` symbols.
    pub(super) fn band_for_cost(&self, n: usize, m: usize, cost: f64) -> Band {
        Band::new(n, m, smallest_slack(n, m, |gaps| self.length_bound.min_cost(n, gaps) > cost))
    }

    /// Returns an optimal script for a pair whose `distance` is already known.
    pub fn align_with_distance(
        &self,
        truth: &[Symbol],
        observed: &[Symbol],
        distance: f64,
    ) -> Script {
        let band = self.band_for_cost(truth.len(), observed.len(), distance);
        self.align_in_band(truth, observed, band)
    }

    /// Returns the best script inside `band`, which must contain a script of finite cost.
    pub(super) fn align_in_band(
        &self,
        truth: &[Symbol],
        observed: &[Symbol],
        band: Band,
    ) -> Script {
        Lattice::new(&self.costs, truth, observed, band).traceback().finish(self.costs.end)
    }

    /// Returns the distance, if it is within `max_cost`, and a band that contains an optimal script.
    pub(super) fn distance_and_band(
        &self,
        truth: &[Symbol],
        observed: &[Symbol],
        max_cost: f64,
    ) -> Option<(f64, Band)> {
        let (n, m) = (truth.len(), observed.len());
        let required_gaps = (m.saturating_sub(n), n.saturating_sub(m));
        within(self.length_bound.min_cost(n, required_gaps), max_cost)?;
        let pair_bound = (n.min(m) > MIN_LEN_FOR_PAIR_BOUND)
            .then(|| PairGapBound::new(&self.costs, truth, observed));
        let slack_for_cost = |cost: f64| {
            smallest_slack(n, m, |gaps| {
                self.length_bound.min_cost(n, gaps) > cost
                    || pair_bound.as_ref().is_some_and(|bound| bound.min_cost(gaps) > cost)
            })
        };
        let mut sufficient_slack = slack_for_cost(max_cost);
        let mut slack = INITIAL_SLACK;
        loop {
            // A pass that is within a factor of 4 of the last one would save too little.
            if 4 * slack > sufficient_slack {
                slack = sufficient_slack;
            }
            let band = Band::new(n, m, slack);
            let cost = Lattice::new(&self.costs, truth, observed, band).cost(max_cost);
            let cost = cost + self.costs.end;
            if slack < sufficient_slack {
                sufficient_slack = sufficient_slack.min(slack_for_cost(cost));
            }
            if slack >= sufficient_slack {
                return Some((within(cost, max_cost)?, band));
            }
            slack *= 4;
        }
    }
}

impl Scan for WeightedKernel {
    /// Runs Sellers' (1980) algorithm on the transposed lattice. The text then labels the rows, so the
    /// length of a row depends only on the pattern.
    fn for_each_end(
        &self,
        pattern: &[Symbol],
        text: &[Symbol],
        max_start: usize,
        visit: EndVisitor,
    ) {
        let costs = self.transposed.get_or_init(|| self.costs.transposed());
        let whole_lattice = Band { insertions: pattern.len(), deletions: text.len() };
        Lattice::new(costs, text, pattern, whole_lattice).visit_last_column(max_start, visit);
    }

    fn max_match_len(&self, pattern_len: usize, cost: f64) -> usize {
        pattern_len.saturating_add(self.length_bound.max_insertions(cost))
    }
}
