//! The model that training begins with.

use edit_core::{Alphabet, Text};
use ndarray::Array2;

use crate::emissions::Emissions;
use crate::topology::Role;
use crate::{Dvhmm, Error, Objective, State, Topology};

impl Emissions {
    /// The base distribution alone, with all symbols alike.
    pub(crate) fn untrained(state: State, symbols: usize, objective: Objective) -> Self {
        let random = vec![(symbols as f64 + 1.0).recip(); symbols + 1];
        let commonness = if objective == Objective::Joint { random.clone() } else { Vec::new() };
        Self {
            state,
            rows: Default::default(),
            backoff: 1.0,
            commonness,
            sources: state.first_sources(),
            random,
        }
    }
}

/// Long states start rare, so that they take only what short ones explain badly.
fn first_share(state: &State) -> f64 {
    match (state.role, state.lengths()) {
        (Role::Match | Role::Any, (1, 1)) => 1.0,
        (_, (i, j)) => 0.08 * 0.25_f64.powi(i.max(j) as i32 - 1),
    }
}

impl<S: Text + ?Sized> Dvhmm<S> {
    /// The model that training begins with: symbols are mostly kept, and all errors of a shape are
    /// about as likely.
    pub fn untrained(
        topology: &Topology,
        objective: Objective,
        alphabet: &Alphabet<S>,
    ) -> Result<Self, Error> {
        let states = &topology.states;
        // States that start alike would stay alike. So each later one is rarer, and lasts longer.
        let twins =
            |to: usize| states[..to].iter().filter(|&state| *state == states[to]).count() as i32;
        let mut transitions =
            Array2::from_shape_fn((states.len() + 1, states.len() + 1), |(from, to)| {
                let share = states.get(to).map_or(0.1, |state| {
                    let after_error = states.get(from).is_some_and(|from| first_share(from) < 1.0);
                    let follows = !topology.tied && (from == to || after_error);
                    first_share(state) * if follows { 1.0 } else { 0.1_f64.powi(twins(to)) }
                });
                let sticky = !topology.tied && from == to && to < states.len() && twins(to) > 0;
                f64::from(topology.allows(from, to)) * share * if sticky { 3.0 } else { 1.0 }
            });
        transitions.rows_mut().into_iter().for_each(|mut row| row /= row.iter().sum::<f64>());
        let states =
            states.iter().map(|&state| Emissions::untrained(state, alphabet.len(), objective));
        Self::new(alphabet.clone(), topology.clone(), objective, states.collect(), transitions)
    }
}
