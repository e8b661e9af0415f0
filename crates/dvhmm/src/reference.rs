//! The recurrence of Takasu (2006) as printed, in logarithms and with a full table. The fast
//! implementations are tested against it.

use edit_core::Symbol;
use ndarray::Array3;

use crate::hmm::Hmm;

/// Returns `ln(exp(a) + exp(b))`.
fn log_sum_exp(a: f64, b: f64) -> f64 {
    let (low, high) = (a.min(b), a.max(b));
    if low == f64::NEG_INFINITY { high } else { high + (low - high).exp().ln_1p() }
}

/// Returns `ln W(x, y)`. With `viterbi`, returns `ln` of the best path's weight instead, as the paper does.
pub(crate) fn ln_weight(hmm: &Hmm, x: &[Symbol], y: &[Symbol], viterbi: bool) -> f64 {
    let boundary = hmm.start_or_final_state();
    let combine = if viterbi { f64::max } else { log_sum_exp };
    let transitions = hmm.transitions.mapv(f64::ln);
    // `r[[i, j, q]]` is `ln` of the weight of emitting `x[..i]` and `y[..j]` and then entering state `q`.
    let mut r = Array3::from_elem((x.len() + 1, y.len() + 1, boundary + 1), f64::NEG_INFINITY);
    for q in 0..=boundary {
        r[[0, 0, q]] = transitions[[boundary, q]];
    }
    for (i, j) in ndarray::indices((x.len() + 1, y.len() + 1)) {
        for (p, emissions) in hmm.states.iter().enumerate() {
            let (di, dj) = emissions.state.lengths();
            if di <= i && dj <= j {
                let emission = emissions.weight(&x[i - di..i], &y[j - dj..j]).ln();
                let leaving = r[[i - di, j - dj, p]] + emission;
                for q in 0..=boundary {
                    r[[i, j, q]] = combine(r[[i, j, q]], leaving + transitions[[p, q]]);
                }
            }
        }
    }
    r[[x.len(), y.len(), boundary]]
}
