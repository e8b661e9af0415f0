//! The mixture that generates one observed symbol in a state's [base distribution](crate::emissions).

use crate::limits::MAX_LENGTH;
use crate::topology::{Role, State};

/// The mixture weights for one position of the observed side. Entry `k` is the probability of copying
/// symbol `k` of the truth side, and entry [`UNIGRAM`] that of drawing from a unigram distribution.
pub(crate) type Mixture = [f64; MAX_LENGTH + 1];

/// The index of the unigram component in a [`Mixture`].
pub(crate) const UNIGRAM: usize = MAX_LENGTH;

/// Returns the mixture for each observed position of `state` before training. A component that starts
/// with weight 0 keeps it, which is how a state's [`Role`] is enforced.
pub(crate) fn initial_mixtures(state: State) -> [Mixture; MAX_LENGTH] {
    let mut mixtures = [[0.0; MAX_LENGTH + 1]; MAX_LENGTH];
    for (position, mixture) in mixtures.iter_mut().enumerate().take(state.observed) {
        match state.role {
            Role::Match => mixture[0] = 1.0,
            Role::Substitute => mixture[UNIGRAM] = 1.0,
            Role::Swap => (mixture[1 - position], mixture[UNIGRAM]) = (0.7, 0.3),
            Role::Any if state.lengths() == (1, 1) => (mixture[0], mixture[UNIGRAM]) = (0.7, 0.3),
            Role::Any if state.truth == 0 => mixture[UNIGRAM] = 1.0,
            Role::Any => {
                mixture[..state.truth].fill(0.5 / state.truth as f64);
                mixture[UNIGRAM] = 0.5;
            }
        }
    }
    mixtures
}
