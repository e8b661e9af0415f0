//! The denominator statistics of conditional training: `∂ln W(x)/∂w` for each weight `w`.
//!
//! That derivative is the expected number of uses of `w` given the truth `x` alone, divided by `w`.
//!
//! **Method.** The forward-backward algorithm on the truth alone, with the observed text summed out.
//! [`marginal`](crate::marginal) runs the backward pass. The forward pass here propagates posterior
//! probabilities, so it needs no scaling.
//!
//! **Complexity.** `O(n Q²)` for a truth of `n` symbols and `Q` states.
//!
//! **Invariant.** At each position, a forward weight times the matching backward weight is a posterior
//! probability given `x`, times the pair's weight in the corpus.

use edit_core::Symbol;

use super::statistics::Statistics;
use crate::gram;
use crate::hmm::Hmm;
use crate::marginal::BackwardWeights;

/// Adds the denominators of `truth`, times `weight`, to `statistics`. `backward` is the result of the
/// backward pass over `truth`.
pub(super) fn add_denominators<const N: usize>(
    hmm: &Hmm,
    truth: &[Symbol],
    weight: f64,
    backward: &[BackwardWeights<N>],
    statistics: &mut Statistics,
) {
    let boundary = hmm.start_or_final_state();
    // At `[i][q]`, the posterior that state `q` finishes emitting truth symbols at position `i`.
    let mut posteriors = vec![[0.0; N]; truth.len() + 1];
    posteriors[0][boundary] = weight;
    let mut transition_sums = [[0.0; N]; N];
    for (position, backward) in backward.iter().enumerate() {
        let mut forward_leaving: [f64; N] = std::array::from_fn(|state| {
            posteriors[position][state] / backward.leaving[state].max(f64::MIN_POSITIVE)
        });
        let forward_entering = hmm.forward_insertions(&hmm.forward_transition(&forward_leaving));
        for (state, emissions) in hmm.states.iter().enumerate() {
            let posterior = forward_entering[state] * backward.entering[state];
            if posterior > 0.0 {
                let truth_len = emissions.state.truth;
                let from = gram::pack(&truth[position..position + truth_len]);
                let emission_total = backward.emission_totals[state];
                *statistics.emissions[state].denominators.entry(from).or_default() +=
                    posterior / emission_total;
                match truth_len {
                    // An insertion state is left at the position at which it was entered.
                    0 => forward_leaving[state] = forward_entering[state] * emission_total,
                    _ => posteriors[position + truth_len][state] = posterior,
                }
            }
        }
        for (sums, forward) in transition_sums.iter_mut().zip(forward_leaving).take(boundary + 1) {
            for (sum, backward) in sums.iter_mut().zip(backward.entering) {
                *sum += forward * backward;
            }
        }
    }
    for ((from, to), denominator) in statistics.transition_denominators.indexed_iter_mut() {
        *denominator += transition_sums[from][to];
    }
}
