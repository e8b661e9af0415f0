//! The states of a model, and which may follow which.

use crate::{Error, MAX_LENGTH, MAX_STATES};

/// What a state expects of an emission that it has not seen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "lowercase"))]
pub(crate) enum Role {
    Any,
    Match,
    Substitute,
    Swap,
}

/// A state of a [`Topology`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct State {
    pub(crate) truth: usize,
    pub(crate) observed: usize,
    pub(crate) role: Role,
}

impl State {
    /// Emits one symbol on each side, always the same one.
    pub const MATCH: Self = Self { truth: 1, observed: 1, role: Role::Match };

    /// Emits one symbol on each side, with no liking for the same one.
    pub const SUBSTITUTE: Self = Self { truth: 1, observed: 1, role: Role::Substitute };

    /// Emits two symbols on each side, and starts out expecting them to change places.
    pub const SWAP: Self = Self { truth: 2, observed: 2, role: Role::Swap };

    /// Emits so many truth symbols with so many observed ones. `(1, 0)` deletes, `(0, 1)` inserts,
    /// and `(1, 1)` matches or substitutes.
    pub const fn new(truth: usize, observed: usize) -> Self {
        Self { truth, observed, role: Role::Any }
    }

    /// The truth and observed symbols that it emits.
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
    /// Pairs of states, where the number after the last is the start or the end.
    pub(crate) forbidden: Vec<(usize, usize)>,
    pub(crate) tied: bool,
}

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
        let place = |state: Option<usize>| state.unwrap_or(states.len());
        let allowed = |from, to| !forbidden.contains(&(place(from), place(to)));
        Ok(Self { tied, ..Self::new(states.clone())?.with_transitions(allowed)? })
    }
}

fn invalid<T>(problem: String) -> Result<T, Error> {
    Err(Error::InvalidModel(problem))
}

impl Default for Topology {
    /// Our best for text: match, substitute, delete, insert, one to two, two to one, and two to two.
    /// Substitution, deletion and insertion each have a second state, which learns long bursts.
    fn default() -> Self {
        let [delete, insert, split, merge] =
            [(1, 0), (0, 1), (1, 2), (2, 1)].map(|(i, j)| State::new(i, j));
        let (kept, change, swap) = (State::MATCH, State::SUBSTITUTE, State::SWAP);
        Self::preset([kept, change, change, delete, delete, insert, insert, split, merge, swap])
    }
}

impl Topology {
    fn preset(states: impl IntoIterator<Item = State>) -> Self {
        Self::new(states).expect("the presets are valid")
    }

    /// These states, each able to follow any other. Several may have one shape.
    pub fn new(states: impl IntoIterator<Item = State>) -> Result<Self, Error> {
        let states: Vec<State> = states.into_iter().collect();
        if !(1..=MAX_STATES).contains(&states.len()) {
            return invalid(format!("there are {} states: use 1 to {MAX_STATES}", states.len()));
        }
        for (number, &state @ State { truth, observed, role }) in states.iter().enumerate() {
            if !(1..=MAX_LENGTH).contains(&truth.max(observed)) {
                return invalid(format!(
                    "state {number} (from 0) has the lengths ({truth}, {observed}): \
                     the longer must be from 1 to {MAX_LENGTH}"
                ));
            } else if role != Role::Any
                && ![State::MATCH, State::SUBSTITUTE, State::SWAP].contains(&state)
            {
                return invalid(format!(
                    "the role of state {number} (from 0) does not fit its lengths"
                ));
            }
        }
        Ok(Self { states, forbidden: Vec::new(), tied: false })
    }

    /// The paper's smaller model: `(1, 1)`, `(1, 0)`, `(0, 1)` and the final state.
    pub fn dvhmm4() -> Self {
        Self::preset([(1, 1), (1, 0), (0, 1)].map(|(i, j)| State::new(i, j)))
    }

    /// The paper's larger model, which adds `(1, 2)` and `(2, 1)`.
    pub fn dvhmm6() -> Self {
        Self::preset([(1, 1), (1, 0), (0, 1), (1, 2), (2, 1)].map(|(i, j)| State::new(i, j)))
    }

    /// Keeps only the transitions that are `allowed(from, to)`. States are numbered from 0, and
    /// `None` is the start or the end. Every state must keep a way to the end.
    pub fn with_transitions(
        mut self,
        allowed: impl Fn(Option<usize>, Option<usize>) -> bool,
    ) -> Result<Self, Error> {
        let last = self.states.len();
        let state = |number: usize| (number < last).then_some(number);
        let all = (0..=last).flat_map(|from| (0..=last).map(move |to| (from, to)));
        self.forbidden = all
            .filter(|&(from, to)| !self.allows(from, to) || !allowed(state(from), state(to)))
            .collect();
        match dead_end(last, |from, to| self.allows(from, to)) {
            Some(from) => {
                invalid(format!("no transitions lead from {} to the end", name(from, last)))
            }
            None => Ok(self),
        }
    }

    /// Makes the next state independent of the last. [`dvhmm4`](Self::dvhmm4) is then a memoryless
    /// transducer.
    #[must_use]
    pub fn tied(self) -> Self {
        Self { tied: true, ..self }
    }

    /// The states, without the final one.
    pub fn states(&self) -> &[State] {
        &self.states
    }

    /// `dvhmm4` or `dvhmm6` for those presets, and otherwise `dvhmm`: the kind in a model's JSON.
    pub fn kind(&self) -> &'static str {
        let presets = [("dvhmm4", Self::dvhmm4()), ("dvhmm6", Self::dvhmm6())];
        presets.iter().find(|preset| preset.1 == *self).map_or("dvhmm", |preset| preset.0)
    }

    pub(crate) fn allows(&self, from: usize, to: usize) -> bool {
        self.forbidden.binary_search(&(from, to)).is_err()
    }
}

/// A row of the transitions, in a message.
pub(crate) fn name(from: usize, states: usize) -> String {
    if from == states { "the start".into() } else { format!("state {from} (from 0)") }
}

/// A state, or the start, from which the end cannot be reached.
pub(crate) fn dead_end(states: usize, leads: impl Fn(usize, usize) -> bool) -> Option<usize> {
    let mut ends = vec![false; states + 1];
    for from in (0..=states).cycle().take((states + 1).pow(2)) {
        ends[from] = leads(from, states) || (0..states).any(|to| ends[to] && leads(from, to));
    }
    ends.iter().position(|ends| !ends)
}
