//! The states of a model, and the transitions that are allowed between them.

use transducer_em::Error;

use crate::limits::{MAX_LENGTH, MAX_STATES};

/// Selects the [initial mixtures](crate::mixture::initial_mixtures) of a state, and so restricts what its
/// base distribution can learn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "lowercase"))]
pub(crate) enum Role {
    /// An observed symbol may be a copy of any truth symbol, or be drawn at random.
    Any,
    /// The observed symbol is always a copy of the truth symbol.
    Match,
    /// The observed symbol is always drawn at random.
    Substitute,
    /// Each of the two observed symbols is a copy of the opposite truth symbol, or is drawn at random.
    Swap,
}

/// A state of a [`Topology`], which emits fixed numbers of truth symbols and of observed symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct State {
    /// The number of truth symbols in each emission.
    pub(crate) truth: usize,
    /// The number of observed symbols in each emission.
    pub(crate) observed: usize,
    pub(crate) role: Role,
}

impl State {
    /// A state that emits one truth symbol, and the same symbol as observed text.
    pub const MATCH: Self = Self { truth: 1, observed: 1, role: Role::Match };

    /// A state that emits one symbol on each side, with no initial preference for equal symbols.
    pub const SUBSTITUTE: Self = Self { truth: 1, observed: 1, role: Role::Substitute };

    /// A state that emits two symbols on each side, with an initial preference for transposing them.
    pub const SWAP: Self = Self { truth: 2, observed: 2, role: Role::Swap };

    /// Returns a state that emits `truth` symbols of the truth with `observed` symbols of the observed text.
    /// `(1, 0)` deletes, `(0, 1)` inserts, and `(1, 1)` matches or substitutes.
    pub const fn new(truth: usize, observed: usize) -> Self {
        Self { truth, observed, role: Role::Any }
    }

    /// Returns the number of truth symbols and the number of observed symbols that the state emits.
    pub fn lengths(&self) -> (usize, usize) {
        (self.truth, self.observed)
    }
}

/// The states of a model, and the transitions that it may have. The silent final state is implied.
///
/// ```
/// use dvhmm::{State, Topology};
///
/// // The paper's DVHMM6 with `m → iii` added, and with no insertion straight after a deletion.
/// let shapes = [(1, 1), (1, 0), (0, 1), (1, 2), (2, 1), (1, 3)];
/// let topology = Topology::new(shapes.map(|(i, j)| State::new(i, j)))?
///     .with_transitions(|from, to| (from, to) != (Some(1), Some(2)))?;
/// # Ok::<(), dvhmm::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "Unchecked"))]
pub struct Topology {
    pub(crate) states: Vec<State>,
    /// The forbidden transitions `(from, to)`, sorted. The index `states.len()` stands for the start as
    /// `from`, and for the end as `to`.
    pub(crate) forbidden: Vec<(usize, usize)>,
    /// If true, all states share one distribution of the next state.
    pub(crate) tied: bool,
}

/// A deserialised [`Topology`] that has not been validated yet.
#[cfg(feature = "serde")]
#[derive(serde::Deserialize)]
#[serde(deny_unknown_fields)]
struct Unchecked {
    states: Vec<State>,
    forbidden: Vec<(usize, usize)>,
    tied: bool,
}

#[cfg(feature = "serde")]
impl TryFrom<Unchecked> for Topology {
    type Error = Error;

    fn try_from(Unchecked { states, forbidden, tied }: Unchecked) -> Result<Self, Error> {
        let index = |state: Option<usize>| state.unwrap_or(states.len());
        let allowed = |from, to| !forbidden.contains(&(index(from), index(to)));
        Ok(Self { tied, ..Self::new(states.clone())?.with_transitions(allowed)? })
    }
}

fn invalid<T>(problem: String) -> Result<T, Error> {
    Err(Error::InvalidModel(problem))
}

impl Default for Topology {
    /// Returns the recommended states for text: match, substitute, delete, insert, split `(1, 2)`, merge
    /// `(2, 1)` and swap `(2, 2)`. Substitution, deletion and insertion each have a second state, which
    /// learns long bursts of that error.
    fn default() -> Self {
        let [delete, insert, split, merge] =
            [(1, 0), (0, 1), (1, 2), (2, 1)].map(|(i, j)| State::new(i, j));
        let substitute = State::SUBSTITUTE;
        Self::preset([
            State::MATCH,
            substitute,
            substitute,
            delete,
            delete,
            insert,
            insert,
            split,
            merge,
            State::SWAP,
        ])
    }
}

impl Topology {
    fn preset(states: impl IntoIterator<Item = State>) -> Self {
        Self::new(states).expect("the presets are valid")
    }

    /// Returns a fully connected topology with these states. Several states may have the same lengths.
    ///
    /// # Errors
    ///
    /// Returns [`Error::InvalidModel`] if there are no states or more than [`MAX_STATES`], if a state emits
    /// nothing, or if it emits more than [`MAX_LENGTH`] symbols on one side.
    pub fn new(states: impl IntoIterator<Item = State>) -> Result<Self, Error> {
        let states: Vec<State> = states.into_iter().collect();
        if !(1..=MAX_STATES).contains(&states.len()) {
            return invalid(format!("there are {} states: use 1 to {MAX_STATES}", states.len()));
        }
        for (index, &state @ State { truth, observed, role }) in states.iter().enumerate() {
            if !(1..=MAX_LENGTH).contains(&truth.max(observed)) {
                return invalid(format!(
                    "state {index} (from 0) has the lengths ({truth}, {observed}): \
                     the longer must be from 1 to {MAX_LENGTH}"
                ));
            } else if role != Role::Any
                && ![State::MATCH, State::SUBSTITUTE, State::SWAP].contains(&state)
            {
                return invalid(format!(
                    "the role of state {index} (from 0) does not fit its lengths"
                ));
            }
        }
        Ok(Self { states, forbidden: Vec::new(), tied: false })
    }

    /// Returns the paper's smaller topology: `(1, 1)`, `(1, 0)`, `(0, 1)` and the final state.
    pub fn dvhmm4() -> Self {
        Self::preset([(1, 1), (1, 0), (0, 1)].map(|(i, j)| State::new(i, j)))
    }

    /// Returns the paper's larger topology, which adds `(1, 2)` and `(2, 1)` to [`dvhmm4`](Self::dvhmm4).
    pub fn dvhmm6() -> Self {
        Self::preset([(1, 1), (1, 0), (0, 1), (1, 2), (2, 1)].map(|(i, j)| State::new(i, j)))
    }

    /// Keeps only the transitions for which `allowed(from, to)` is true. States are numbered from 0.
    /// `None` stands for the start as `from`, and for the end as `to`.
    ///
    /// # Errors
    ///
    /// Returns [`Error::InvalidModel`] if the end can no longer be reached from the start or from some state.
    pub fn with_transitions(
        mut self,
        allowed: impl Fn(Option<usize>, Option<usize>) -> bool,
    ) -> Result<Self, Error> {
        let boundary = self.states.len();
        let state = |index: usize| (index < boundary).then_some(index);
        let all = (0..=boundary).flat_map(|from| (0..=boundary).map(move |to| (from, to)));
        self.forbidden = all
            .filter(|&(from, to)| !self.allows(from, to) || !allowed(state(from), state(to)))
            .collect();
        check_end_is_reachable(boundary, |from, to| self.allows(from, to))
            .map_err(Error::InvalidModel)?;
        Ok(self)
    }

    /// Ties the transitions of all states, so that the next state does not depend on the current one.
    /// [`dvhmm4`](Self::dvhmm4) is then a memoryless transducer.
    #[must_use]
    pub fn tied(self) -> Self {
        Self { tied: true, ..self }
    }

    /// Returns the states, without the final state.
    pub fn states(&self) -> &[State] {
        &self.states
    }

    /// Returns the `kind` field of a model's JSON: `dvhmm4` or `dvhmm6` for those presets, and otherwise
    /// `dvhmm`.
    pub fn kind(&self) -> &'static str {
        let presets = [("dvhmm4", Self::dvhmm4()), ("dvhmm6", Self::dvhmm6())];
        presets.iter().find(|(_, preset)| preset == self).map_or("dvhmm", |&(name, _)| name)
    }

    /// Returns `true` unless the transition is forbidden.
    pub(crate) fn allows(&self, from: usize, to: usize) -> bool {
        self.forbidden.binary_search(&(from, to)).is_err()
    }
}

/// Names the source of a transition in an error message.
pub(crate) fn describe_source(from: usize, state_count: usize) -> String {
    if from == state_count { "the start".into() } else { format!("state {from} (from 0)") }
}

/// Returns the first state from which the end cannot be reached. The index `state_count` stands for the
/// start in the result and as the first argument of `has_transition`, and for the end as its second.
pub(crate) fn find_dead_end(
    state_count: usize,
    has_transition: impl Fn(usize, usize) -> bool,
) -> Option<usize> {
    let mut reaches_end = vec![false; state_count + 1];
    // After `k` rounds, every state within `k` transitions of the end is marked.
    for _ in 0..=state_count {
        for from in 0..=state_count {
            reaches_end[from] = has_transition(from, state_count)
                || (0..state_count).any(|to| reaches_end[to] && has_transition(from, to));
        }
    }
    reaches_end.iter().position(|reaches| !reaches)
}

/// Returns an error message if [`find_dead_end`] finds a state.
pub(crate) fn check_end_is_reachable(
    state_count: usize,
    has_transition: impl Fn(usize, usize) -> bool,
) -> Result<(), String> {
    match find_dead_end(state_count, has_transition) {
        Some(from) => Err(format!(
            "no transitions lead from {} to the end",
            describe_source(from, state_count)
        )),
        None => Ok(()),
    }
}
