//! The parameters of a model on interned symbols, and the vector-matrix products that apply its
//! transitions.
//!
//! The whole crate uses this notation:
//!
//! - `x` is the truth and `y` the observed text.
//! - The *weight* of a path is the product of its transitions and emissions. Weights are probabilities in
//!   a joint model, but need not sum to 1 in a conditional one.
//! - `W(x, y)` is the total weight of the paths that emit the pair, and `W(x)` is its sum over all `y`.
//! - An *insertion state* is one that emits no truth symbols.
//! - A vector over the states is called `entering` if its entry `q` is for the moment after the transition
//!   into `q` and before `q` emits. It is called `leaving` if that entry is for the moment after `q` has
//!   emitted and before the next transition.
//! - The index after the last state is the [`boundary`](Hmm::start_or_final_state). It stands for the start state in a
//!   `leaving` vector, and for the final state in an `entering` vector.

use ndarray::{Array2, ArrayView2};

use crate::emissions::Emissions;
use crate::matrix::closure;

/// The smallest non-zero weight of a parameter. The product of a few weights and a
/// [scaled](crate::scaled) lattice cell then cannot underflow.
pub(crate) const MIN_WEIGHT: f64 = 1e-60;

/// Returns the length of a vector over `state_count` states and the boundary, padded to 8, 16 or 32.
pub(crate) fn padded_width(state_count: usize) -> usize {
    (state_count + 1).next_power_of_two().max(8)
}

/// Calls `function::<N>(arguments)`, where `N` is the model's [`width`](Hmm::width) as a constant.
macro_rules! dispatch_width {
    ($hmm:expr, $function:ident($($argument:expr),*)) => {
        match $hmm.width {
            8 => $function::<8>($($argument),*),
            16 => $function::<16>($($argument),*),
            _ => $function::<32>($($argument),*),
        }
    };
}
pub(crate) use dispatch_width;

/// The emission and transition weights of a model, with matrices precomputed from them.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Hmm {
    /// The lengths and emission weights of each state.
    pub states: Vec<Emissions>,
    /// The transition weights, at `[from, to]`. The last row is the start state, and the last column the
    /// final state.
    pub transitions: Array2<f64>,
    /// The [`padded_width`] of a vector over the states.
    pub width: usize,
    /// `transitions` and its transpose, row-major, with each row padded with zeros to `width`.
    padded_transitions: Vec<f64>,
    padded_transitions_transposed: Vec<f64>,
    /// The matrix whose entry `[p, q]` is the total weight of going from entering `p` to entering `q`
    /// through zero or more insertion states, with any observed text. It and its transpose are padded in
    /// the same way.
    insertion_closure: Vec<f64>,
    insertion_closure_transposed: Vec<f64>,
    /// The largest number of truth symbols that any state emits.
    pub max_truth_len: usize,
}

impl Hmm {
    pub fn new(states: Vec<Emissions>, transitions: Array2<f64>) -> Self {
        let width = padded_width(states.len());
        let pad = |matrix: ArrayView2<f64>| {
            let entry = |at: usize| matrix.get([at / width, at % width]).copied().unwrap_or(0.0);
            (0..matrix.nrows() * width).map(entry).collect()
        };
        let mut one_insertion = transitions.clone();
        for (from, mut row) in one_insertion.rows_mut().into_iter().enumerate() {
            let insertion_state = states.get(from).filter(|emissions| emissions.state.truth == 0);
            row *= insertion_state.map_or(0.0, |emissions| emissions.total_weight(&[]));
        }
        let any_insertions = closure(one_insertion);
        Self {
            padded_transitions: pad(transitions.view()),
            padded_transitions_transposed: pad(transitions.t()),
            insertion_closure: pad(any_insertions.view()),
            insertion_closure_transposed: pad(any_insertions.t()),
            max_truth_len: states.iter().map(|emissions| emissions.state.truth).max().unwrap_or(0),
            states,
            transitions,
            width,
        }
    }

    /// Returns the index that stands for the start state as the source of a transition, and for the final
    /// state as its target. It equals the number of states.
    #[inline(always)]
    pub fn start_or_final_state(&self) -> usize {
        self.states.len()
    }

    /// Returns `true` if the total weight of all runs of insertions converges, as `W(x)` requires.
    pub fn insertions_converge(&self) -> bool {
        self.insertion_closure.iter().all(|&weight| weight < 1e15)
    }

    /// Applies one transition to forward weights: `entering[q] = Σ leaving[p] × transitions[p, q]`.
    #[inline(always)]
    pub fn forward_transition<const N: usize>(&self, leaving: &[f64; N]) -> [f64; N] {
        vector_times_matrix(leaving, &self.padded_transitions)
    }

    /// Applies one transition to backward weights: `leaving[p] = Σ transitions[p, q] × entering[q]`.
    #[inline(always)]
    pub fn backward_transition<const N: usize>(&self, entering: &[f64; N]) -> [f64; N] {
        vector_times_matrix(entering, &self.padded_transitions_transposed)
    }

    /// Computes [`forward_transition`](Self::forward_transition) with a maximum in place of the sum.
    #[inline(always)]
    pub fn viterbi_transition<const N: usize>(&self, leaving: &[f64; N]) -> [f64; N] {
        let mut best = [0.0; N];
        for (row, &weight) in self.padded_transitions.as_chunks::<N>().0.iter().zip(leaving) {
            for (best, transition) in best.iter_mut().zip(row) {
                *best = if weight * transition > *best { weight * transition } else { *best };
            }
        }
        best
    }

    /// Extends forward weights by zero or more insertions of any observed text.
    #[inline(always)]
    pub fn forward_insertions<const N: usize>(&self, entering: &[f64; N]) -> [f64; N] {
        vector_times_matrix(entering, &self.insertion_closure)
    }

    /// Extends backward weights by zero or more insertions of any observed text.
    #[inline(always)]
    pub fn backward_insertions<const N: usize>(&self, entering: &[f64; N]) -> [f64; N] {
        vector_times_matrix(entering, &self.insertion_closure_transposed)
    }

    /// Returns the model for a piece of running text. The transitions from the start state and to the
    /// final state are replaced by those of the state that reads correct text. That is taken to be the
    /// `(1, 1)` state with the heaviest self-transition. If there is no `(1, 1)` state, nothing changes.
    pub fn in_text(&self) -> Self {
        let boundary = self.start_or_final_state();
        let old = &self.transitions;
        let match_state = (0..boundary)
            .filter(|&state| self.states[state].state.lengths() == (1, 1))
            .max_by(|&a, &b| old[[a, a]].total_cmp(&old[[b, b]]))
            .unwrap_or(boundary);
        let replace = |state| if state == boundary { match_state } else { state };
        let transitions =
            Array2::from_shape_fn(old.dim(), |(from, to)| old[[replace(from), replace(to)]]);
        Self::new(self.states.clone(), transitions)
    }

    /// Returns the model for the paper's similarity, in which each state's emissions of each truth side
    /// sum to 1.
    pub fn normalized_per_truth_side(&self) -> Self {
        let states = self.states.iter().map(Emissions::normalized_per_truth_side).collect();
        Self::new(states, self.transitions.clone())
    }
}

/// Multiplies a row vector by a row-major matrix that has `N` columns and at most `N` rows.
#[inline(always)]
fn vector_times_matrix<const N: usize>(vector: &[f64; N], matrix: &[f64]) -> [f64; N] {
    let mut sums = [0.0; N];
    for (row, &weight) in matrix.as_chunks::<N>().0.iter().zip(vector) {
        for (sum, entry) in sums.iter_mut().zip(row) {
            *sum += weight * entry;
        }
    }
    sums
}
