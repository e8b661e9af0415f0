//! Early abandonment of the forward algorithm, once a pair is sure to cost more than a cutoff.
//!
//! **Method.** An admissible bound, as in A* search. The weight of a path's remainder is at most the
//! [backward marginal](crate::marginal) of the remaining truth, which sums over every observed text.
//!
//! **Complexity.** One backward pass over the truth, and `O(m Q)` time for each row that is checked.
//!
//! **Invariant.** No state emits more truth symbols than there are recent rows, so every path has a cell in one
//! of them. The pair's weight is therefore at most the sum, over those cells, of forward weight times marginal.

use edit_core::Symbol;

use crate::emissions::Observed;
use crate::hmm::{Hmm, dispatch_width};
use crate::lattice::{self, Row};
use crate::marginal::{self, BackwardWeights};
use crate::scaled;

/// The number of rows between two checks of the bound.
const CHECK_INTERVAL: usize = 3;

/// The allowance for rounding in the logarithm of the bound.
const LN_MARGIN: f64 = 1e-6;

/// Returns `ln` of an upper bound on the weight of the paths through `row`.
fn ln_row_bound<const N: usize>(row: &Row<N>, backward: &BackwardWeights<N>) -> f64 {
    let mut ln_largest = f64::NEG_INFINITY;
    let mut runs = 0.0_f64;
    for cells in row.cells.chunk_by(|a, b| a.scale == b.scale) {
        let terms = cells.iter().flat_map(|cell| cell.leaving.iter().zip(&backward.leaving));
        // The smallest normal number stands for any terms that underflow.
        let sum =
            terms.fold(f64::MIN_POSITIVE, |sum, (forward, backward)| sum + forward * backward);
        ln_largest = ln_largest.max(scaled::ln(sum, cells[0].scale + backward.scale));
        runs += 1.0;
    }
    ln_largest + runs.ln()
}

/// Returns what [`lattice::ln_weight`] does, or `-∞` as soon as that is sure to be below `ln_min_weight`.
pub(crate) fn ln_weight_above(
    hmm: &Hmm,
    truth: &[Symbol],
    observed: &Observed,
    viterbi: bool,
    ln_min_weight: f64,
) -> f64 {
    fn run<const N: usize>(
        hmm: &Hmm,
        truth: &[Symbol],
        observed: &Observed,
        viterbi: bool,
        ln_min_weight: f64,
    ) -> f64 {
        let mut backward = Vec::new();
        marginal::backward_pass::<N>(hmm, truth, &mut backward);
        let depth = hmm.max_truth_len.max(1);
        let ln_threshold = ln_min_weight - (depth as f64).ln() - LN_MARGIN;
        lattice::ln_weight_unless(hmm, truth, observed, viterbi, |rows, i| {
            let mut recent = rows[..depth].iter().flatten().zip(backward[..=i].iter().rev());
            i % CHECK_INTERVAL == CHECK_INTERVAL - 1
                && recent.all(|(row, backward)| ln_row_bound(row, backward) < ln_threshold)
        })
    }
    dispatch_width!(hmm, run(hmm, truth, observed, viterbi, ln_min_weight))
}
