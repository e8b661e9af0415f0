//! What the paths would do given the truth alone.
//!
//! A conditional model is at its best when each transition and emission is expected as often given
//! the truths as it is given the whole pairs. So a weight's next value is its count over its
//! *exposure*: its expected count here, per unit of its own weight.

use super::counts::Tally;
use crate::gram;
use crate::machine::Machine;
use crate::marginal::Rest;
use edit_core::Symbol;

/// Adds the exposures of one truth, whose backward pass is `rests`.
pub(super) fn count<const N: usize>(
    machine: &Machine,
    truth: &[Symbol],
    weight: f64,
    rests: &[Rest<N>],
    tally: &mut Tally,
) {
    let edge = machine.edge();
    // The probability of leaving each state at each place.
    let mut leaving = vec![[0.0; N]; truth.len() + 1];
    leaving[0][edge] = weight;
    let mut exposed = [[0.0; N]; N];
    for (at, rest) in rests.iter().enumerate() {
        // Forward weights, at the scale that makes their product with `rest` a probability.
        let mut left: [f64; N] =
            std::array::from_fn(|s| leaving[at][s] / rest.left[s].max(f64::MIN_POSITIVE));
        let entering = machine.insert_onward(&machine.enter(&left));
        for (state, emissions) in machine.states.iter().enumerate() {
            let (len, count) = (emissions.state.truth, entering[state] * rest.entering[state]);
            if count > 0.0 {
                let from = gram::pack(&truth[at..at + len]);
                *tally.states[state].exposed.entry(from).or_default() += count / rest.masses[state];
                match len {
                    0 => left[state] = entering[state] * rest.masses[state],
                    _ => leaving[at + len][state] = count,
                }
            }
        }
        for (exposed, left) in exposed.iter_mut().zip(left).take(edge + 1) {
            exposed.iter_mut().zip(rest.entering).for_each(|(sum, onward)| *sum += left * onward);
        }
    }
    tally.exposed.indexed_iter_mut().for_each(|((from, to), sum)| *sum += exposed[from][to]);
}
