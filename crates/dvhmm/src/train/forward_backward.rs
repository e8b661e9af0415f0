//! The expected transition and emission counts of one pair.
//!
//! **Method.** The forward-backward algorithm, in the form whose backward pass propagates posterior
//! probabilities instead of backward weights. The last cell has posterior 1. Each cell divides its
//! posterior among its predecessors, in proportion to their contributions to its forward weight.
//! Posteriors lie between 0 and 1, so they need no scaling, and a cell whose posterior is negligible
//! can be skipped.
//!
//! A long pair is restricted to a band around its Levenshtein alignment. If a cell on the band's border
//! has a posterior above [`MAX_BORDER_POSTERIOR`], the pair is counted again in a wider band.
//!
//! **Complexity.** `O(Q²)` time for each cell of the band, for `Q` states. Forward rows are recomputed
//! from checkpoints when they do not all fit in memory.
//!
//! **Invariant.** Cells are visited in the reverse order of the forward pass, so a cell has received
//! all of its posterior before it passes any on. Without [`Pruning`] the counts are therefore exact.
//! With it they are approximate: the test on the band's border is a heuristic.

use std::collections::VecDeque;
use std::ops::Range;

use edit_core::Symbol;
use edit_core::engine::simd;
use fearless_simd::dispatch;

use super::band::GuideAlignment;
use super::statistics::Statistics;
use crate::emissions::Observed;
use crate::gram::{self, Gram};
use crate::hmm::Hmm;
use crate::lattice::{Lattice, Row};
use crate::limits::MAX_LENGTH;

/// A pair is banded only if both of its texts are longer than this.
const MAX_UNBANDED_LEN: usize = 20;

/// The number of columns on each side of the Levenshtein alignment in the first band that is tried.
const INITIAL_HALF_WIDTH: usize = 4;

/// The largest posterior that a cell on the band's left or right border may have.
const MAX_BORDER_POSTERIOR: f64 = 1e-3;

/// The approximations that the E-step may make.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pruning {
    /// If true, long pairs are restricted to a band.
    pub banded: bool,
    /// An emission at a cell is counted only if its posterior is above this. A whole cell is skipped
    /// unless its posterior is above a thousandth of this.
    pub min_posterior: f64,
}

/// The posterior probability that `state` emits these two sides at one particular cell.
struct EmissionPosterior {
    state: usize,
    truth_side: Gram,
    observed_side: Gram,
    posterior: f64,
}

/// Working memory for counting one pair after another. A pair's counts are held here until its band
/// has proved wide enough. `N` is the [length of the per-state arrays](Hmm::width).
#[derive(Default)]
pub(super) struct ForwardBackward<const N: usize> {
    /// At `[from][to]`, the expected count of a transition divided by that transition's weight.
    transition_sums: Vec<[f64; N]>,
    emissions: Vec<EmissionPosterior>,
    /// At `[k][c][q]`, the posterior probability that the path enters state `q` from the `c`-th cell of
    /// the row that is `k` rows above the current one.
    posteriors: VecDeque<Vec<[f64; N]>>,
    /// The largest posterior of any cell on the band's border.
    border_posterior: f64,
}

impl<const N: usize> ForwardBackward<N> {
    /// Adds the pair's counts, times its `weight`, to `statistics`, and returns `ln W(x, y)`, where
    /// `W(x, y)` is the total weight of the paths that emit the pair. Returns `None`, and adds nothing, if
    /// there is no such path.
    pub fn add_counts(
        &mut self,
        hmm: &Hmm,
        (truth, observed, weight): (&[Symbol], &[Symbol], f64),
        pruning: Pruning,
        statistics: &mut Statistics,
    ) -> Option<f64> {
        let is_long = truth.len().min(observed.len()) > MAX_UNBANDED_LEN;
        let guide = (pruning.banded && is_long).then(|| GuideAlignment::new(truth, observed));
        let observed = Observed::new(observed);
        let mut half_width = INITIAL_HALF_WIDTH;
        let ln_weight = loop {
            let band = guide.as_ref().and_then(|guide| guide.band(half_width));
            let ln_weight = self.run(hmm, truth, &observed, band.as_deref(), pruning.min_posterior);
            let wide_enough =
                ln_weight.is_finite() && self.border_posterior <= MAX_BORDER_POSTERIOR;
            if band.is_none() || wide_enough {
                break ln_weight;
            }
            half_width *= 3;
        };
        if !ln_weight.is_finite() {
            return None;
        }
        for ((from, to), count) in statistics.transition_counts.indexed_iter_mut() {
            *count += weight * self.transition_sums[from][to] * hmm.transitions[[from, to]];
        }
        for &EmissionPosterior { state, truth_side, observed_side, posterior } in &self.emissions {
            *statistics.emissions[state].counts.entry((truth_side, observed_side)).or_default() +=
                weight * posterior;
        }
        Some(ln_weight)
    }

    /// Runs both passes over `band`, or over the whole lattice if there is none. Leaves the counts in
    /// `self`, and returns `ln` of the total weight of the paths inside the band.
    fn run(
        &mut self,
        hmm: &Hmm,
        truth: &[Symbol],
        observed: &Observed,
        band: Option<&[Range<usize>]>,
        min_posterior: f64,
    ) -> f64 {
        let columns = |i: usize| band.map_or(0..observed.grams.len(), |band| band[i].clone());
        // Zeroes a buffer for row `i`. `None` stands for a row above the first, which has no cells.
        let reset = |posteriors: &mut Vec<[f64; N]>, i: Option<usize>| {
            posteriors.clear();
            posteriors.resize(i.map_or(0, |i| columns(i).len()), [0.0; N]);
        };
        let last_row = truth.len();
        let max_truth_len = hmm.max_truth_len;
        self.transition_sums.clear();
        self.transition_sums.resize(hmm.start_or_final_state() + 1, [0.0; N]);
        self.emissions.clear();
        self.border_posterior = 0.0;
        self.posteriors.resize(max_truth_len + 1, Vec::new());
        for (rows_up, posteriors) in self.posteriors.iter_mut().enumerate() {
            reset(posteriors, last_row.checked_sub(rows_up));
        }

        let mut ln_weight = 0.0;
        Lattice::<N, false>::new(hmm, truth, observed, band).visit_rows_in_reverse(|row, i| {
            if i == last_row {
                ln_weight = row.ln_final_weight(hmm);
                // Every path enters the final state from the last cell.
                self.posteriors[0][row.cells.len() - 1][hmm.start_or_final_state()] =
                    f64::from(ln_weight.is_finite());
            }
            let truth_suffix = gram::pack(&truth[i.saturating_sub(max_truth_len)..i]);
            let first_columns =
                std::array::from_fn(|up| i.checked_sub(up).map_or(0, |i| columns(i).start));
            let sides = (truth_suffix, observed);
            dispatch!(simd::level(), _simd => self.propagate_row(hmm, row, sides, first_columns, min_posterior));
            // The finished row's buffer is reused for the next row that an emission can come from.
            self.posteriors.rotate_left(1);
            reset(&mut self.posteriors[max_truth_len], i.checked_sub(max_truth_len + 1));
        });
        ln_weight
    }

    /// Passes the posterior of each cell of `row` on to its predecessors, and records the transitions
    /// and emissions that lead to it.
    ///
    /// `truth_suffix` holds the truth symbols just before this row. `first_columns[k]` is the band's first
    /// column in the row that is `k` rows above this one.
    #[inline(always)]
    fn propagate_row(
        &mut self,
        hmm: &Hmm,
        row: &Row<N>,
        (truth_suffix, observed): (Gram, &Observed),
        first_columns: [usize; MAX_LENGTH + 1],
        min_posterior: f64,
    ) {
        for (offset, cell) in row.cells.iter().enumerate().rev() {
            let j = row.first_column + offset;
            let posteriors = self.posteriors[0][offset];
            let cell_posterior: f64 = posteriors.iter().sum();
            if cell_posterior <= min_posterior * 1e-3 {
                continue;
            }
            // The sides of the lattice itself cut off no paths, so they are not borders.
            let on_left_border = offset == 0 && j > 0;
            let on_right_border = offset + 1 == row.cells.len() && j < observed.symbols.len();
            if on_left_border || on_right_border {
                self.border_posterior = self.border_posterior.max(cell_posterior);
            }
            // A posterior divided by its forward weight is the backward weight divided by `W(x, y)`.
            let backward_entering: [f64; N] =
                std::array::from_fn(|to| posteriors[to] / cell.entering[to].max(f64::MIN_POSITIVE));
            for (sums, forward) in self.transition_sums.iter_mut().zip(cell.leaving) {
                for (sum, backward) in sums.iter_mut().zip(backward_entering) {
                    *sum += forward * backward;
                }
            }
            let backward_leaving = hmm.backward_transition(&backward_entering);
            for (state, emissions) in hmm.states.iter().enumerate() {
                let (truth_len, observed_len) = emissions.state.lengths();
                let posterior = cell.leaving[state] * backward_leaving[state];
                // A state has fixed lengths, so it reaches this cell from exactly one other. If that
                // one is outside the band, the offset is out of range and it is skipped.
                let source_offset = j.wrapping_sub(observed_len + first_columns[truth_len]);
                if let Some(source) = self.posteriors[truth_len].get_mut(source_offset) {
                    source[state] = posterior;
                }
                if posterior > min_posterior {
                    let truth_side = truth_suffix & gram::suffix_mask(truth_len);
                    let observed_side = observed.grams[j] & gram::suffix_mask(observed_len);
                    self.emissions.push(EmissionPosterior {
                        state,
                        truth_side,
                        observed_side,
                        posterior,
                    });
                }
            }
        }
    }
}
