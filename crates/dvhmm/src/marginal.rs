//! The marginal weight `W(x)` of a truth: the total weight of the paths that emit `x` with any observed
//! text. Dividing by it turns `W(x, y)` into `p(y | x)`, even if the model's weights do not sum to 1.
//!
//! **Method.** The backward algorithm over the truth alone, with each state's emissions summed over their
//! observed sides. Insertion states then emit nothing and form cycles, which the model's precomputed
//! insertion closure sums in one step.
//!
//! **Complexity.** `O(n Q²)` time and `O(n Q)` memory for a truth of `n` symbols and `Q` states.
//!
//! **Invariant.** The weights at position `i` are sums over all paths that emit exactly `x[i..]` and then
//! reach the final state.

use edit_core::Symbol;

use crate::hmm::{Hmm, dispatch_width};
use crate::scaled::{self, Scaled};

/// The backward weights at one position of the truth.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BackwardWeights<const N: usize> {
    /// For each state, the weight of emitting the remaining truth if that state emits next.
    pub entering: [f64; N],
    /// For each state, the weight of emitting the remaining truth if that state has just emitted.
    pub leaving: [f64; N],
    /// For each state, the total weight of its emissions of the truth side that starts at this position.
    pub emission_totals: [f64; N],
    /// The [exponent](Scaled) of `entering` and `leaving`.
    pub scale: i32,
}

impl<const N: usize> BackwardWeights<N> {
    /// Returns `ln` of `leaving[state]`, with the scale applied.
    pub fn ln_leaving(&self, state: usize) -> f64 {
        scaled::ln(self.leaving[state], self.scale)
    }
}

/// Fills `backward` for each position from 0 to `truth.len()`, and returns `ln W(x)`.
pub(crate) fn backward_pass<const N: usize>(
    hmm: &Hmm,
    truth: &[Symbol],
    backward: &mut Vec<BackwardWeights<N>>,
) -> f64 {
    let boundary = hmm.start_or_final_state();
    let zeros = [0.0; N];
    let unset =
        BackwardWeights { entering: zeros, leaving: zeros, emission_totals: zeros, scale: 0 };
    backward.clear();
    backward.resize(truth.len() + 1, unset);
    for position in (0..=truth.len()).rev() {
        let mut entering = zeros;
        let mut emission_totals = zeros;
        let mut scales = [backward.get(position + 1).map_or(0, |next| next.scale); N];
        entering[boundary] = f64::from(position == truth.len());
        for (state, emissions) in hmm.states.iter().enumerate() {
            if let Some(from) = truth[position..].get(..emissions.state.truth) {
                emission_totals[state] = emissions.total_weight(from);
                if !from.is_empty() {
                    let next = &backward[position + from.len()];
                    entering[state] = emission_totals[state] * next.leaving[state];
                    scales[state] = next.scale;
                }
            }
        }
        let Scaled { values, scale } = Scaled::with_common_scale(entering, &scales[..=boundary]);
        let entering = hmm.backward_insertions(&values);
        let leaving = hmm.backward_transition(&entering);
        backward[position] = BackwardWeights { entering, leaving, emission_totals, scale };
    }
    backward[0].ln_leaving(boundary)
}

/// Returns `ln W(x)`.
pub(crate) fn ln_weight(hmm: &Hmm, truth: &[Symbol]) -> f64 {
    fn run<const N: usize>(hmm: &Hmm, truth: &[Symbol]) -> f64 {
        backward_pass::<N>(hmm, truth, &mut Vec::new())
    }
    dispatch_width!(hmm, run(hmm, truth))
}
