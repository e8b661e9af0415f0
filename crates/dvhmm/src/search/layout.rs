//! The order in which the search stores states and substates.
//!
//! States are sorted by the number of truth symbols that they emit. So insertion states come first,
//! and the states that emit at least `n` truth symbols form a range at the end.
//!
//! The trie advances one truth symbol at a time, but a state may emit several. As in the expanded form
//! of a semi-Markov model, a state that emits `n` truth symbols is therefore split into `n` substates,
//! at positions 1 to `n`. Substates are sorted by position, and then by state.

use std::ops::Range;

use crate::hmm::Hmm;
use crate::limits::{MAX_LENGTH, MAX_STATES};

/// The emission lengths of a model's states, in the search's order.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Layout {
    /// `starts[n]` is the first state that emits at least `n` truth symbols.
    starts: [usize; MAX_LENGTH + 2],
    /// The number of observed symbols that each state emits.
    pub observed_len: [usize; MAX_STATES],
}

impl Layout {
    /// The layout of the default topology. It is a constant, so that loops over it are unrolled.
    pub const DEFAULT: Self = Self::new(&[
        (0, 1),
        (0, 1),
        (1, 0),
        (1, 0),
        (1, 1),
        (1, 1),
        (1, 1),
        (1, 2),
        (2, 1),
        (2, 2),
    ]);

    /// `lengths` holds each state's truth and observed length, in ascending order.
    const fn new(lengths: &[(usize, usize)]) -> Self {
        let mut layout = Self { starts: [0; MAX_LENGTH + 2], observed_len: [0; MAX_STATES] };
        let mut state = 0;
        while state < lengths.len() {
            let (mut len, observed_len) = lengths[state];
            layout.observed_len[state] = observed_len;
            state += 1;
            while len <= MAX_LENGTH {
                len += 1;
                layout.starts[len] = state;
            }
        }
        layout
    }

    /// Returns the layout of `hmm`, and the model's own number for each state of that layout.
    pub fn of(hmm: &Hmm) -> (Self, Vec<usize>) {
        let lengths = |&state: &usize| hmm.states[state].state.lengths();
        let mut model_states: Vec<usize> = (0..hmm.states.len()).collect();
        model_states.sort_by_key(lengths);
        (Self::new(&model_states.iter().map(lengths).collect::<Vec<_>>()), model_states)
    }

    /// The number of states, without the silent start and end.
    #[inline(always)]
    pub const fn states(&self) -> usize {
        self.starts[MAX_LENGTH + 1]
    }

    /// The states that emit exactly `len` truth symbols.
    #[inline(always)]
    pub fn states_with_truth_len(&self, len: usize) -> Range<usize> {
        self.starts[len]..self.starts[len + 1]
    }

    /// The states that emit at least `len` truth symbols, and so have a substate at position `len`.
    #[inline(always)]
    pub fn states_with_min_truth_len(&self, len: usize) -> Range<usize> {
        self.starts[len]..self.states()
    }

    /// The number of substates.
    #[inline(always)]
    pub fn substates(&self) -> usize {
        (1..MAX_LENGTH + 1).map(|position| self.states_with_min_truth_len(position).len()).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::topology::Topology;

    #[test]
    fn the_default_layout_is_that_of_the_default_topology() {
        let mut lengths: Vec<_> =
            Topology::default().states().iter().map(|s| s.lengths()).collect();
        lengths.sort_unstable();
        assert_eq!(Layout::new(&lengths), Layout::DEFAULT);
    }
}
