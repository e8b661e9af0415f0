//! The initial parameters of training.

use edit_core::{Alphabet, Text};
use ndarray::Array2;
use transducer_em::Error;

use crate::emissions::Emissions;
use crate::model::Dvhmm;
use crate::objective::Objective;
use crate::topology::{Role, State, Topology};

/// The initial weight of a transition to the final state, before its row is normalised.
const END_WEIGHT: f64 = 0.1;

/// Returns the initial weight of a transition into `state`. It is 1 for a state that reads correct text.
/// Longer states start rarer, so that they learn only the errors that shorter states explain badly.
fn entry_weight(state: &State) -> f64 {
    match (state.role, state.lengths()) {
        (Role::Match | Role::Any, (1, 1)) => 1.0,
        _ => 0.08 * 0.25_f64.powi(state.truth.max(state.observed) as i32 - 1),
    }
}

/// Returns the initial weight of a transition, before its row is normalised.
///
/// EM cannot separate identical states that start with identical parameters. To break that symmetry,
/// each duplicate of an earlier state is rarer after correct text, and likelier to follow itself.
fn transition_weight(topology: &Topology, from: usize, to: usize) -> f64 {
    let states = &topology.states;
    if !topology.allows(from, to) {
        return 0.0;
    }
    let Some(target) = states.get(to) else {
        return END_WEIGHT;
    };
    let earlier_duplicates = states[..to].iter().filter(|&state| state == target).count() as i32;
    let after_error = states.get(from).is_some_and(|source| entry_weight(source) < 1.0);
    let in_burst = !topology.tied && (from == to || after_error);
    let duplicate_penalty = if in_burst { 1.0 } else { 0.1_f64.powi(earlier_duplicates) };
    let is_duplicate_self_loop = !topology.tied && from == to && earlier_duplicates > 0;
    let self_loop_bonus = if is_duplicate_self_loop { 3.0 } else { 1.0 };
    entry_weight(target) * duplicate_penalty * self_loop_bonus
}

/// The starting point of training.
impl<S: Text + ?Sized> Dvhmm<S> {
    /// Returns the model that training starts from. It reads most symbols correctly, and gives all
    /// errors of the same lengths about the same probability.
    ///
    /// # Errors
    ///
    /// - [`Error::TooManySymbols`] if `alphabet` has more than [`MAX_SYMBOLS`](crate::MAX_SYMBOLS) symbols.
    /// - [`Error::InvalidModel`] if the initial weights for `topology` do not form a valid model.
    pub fn untrained(
        topology: &Topology,
        objective: Objective,
        alphabet: &Alphabet<S>,
    ) -> Result<Self, Error> {
        let size = topology.states.len() + 1;
        let mut transitions =
            Array2::from_shape_fn((size, size), |(from, to)| transition_weight(topology, from, to));
        for mut row in transitions.rows_mut() {
            row /= row.iter().sum::<f64>();
        }
        let untrained = |&state| Emissions::untrained(state, alphabet.len(), objective);
        let states = topology.states.iter().map(untrained).collect();
        Self::new(alphabet.clone(), topology.clone(), objective, states, transitions)
    }
}
