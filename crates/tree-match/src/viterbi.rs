//! The cost of the best alignment of one word with every prefix of one string.
//!
//! **Method.** The Viterbi algorithm for a pair HMM whose states emit several symbols, as in equations
//! 7 and 8 of Takasu (2006), with costs in place of probabilities.
//!
//! **Complexity.** `O(m n Q²)` time for lengths `m` and `n` and `Q` states. Only the rows that one
//! emission can span are stored.
//!
//! **Invariant.** Entry `(i, j, q)` is the minimum cost of a path that has emitted `i` truth symbols and
//! `j` observed symbols, and has paid for the transition into state `q`.

use edit_core::Symbol;

use crate::cost_model::CostModel;

/// Returns the transition costs as `matrix[from][to]`. The last row belongs to the start state, and the
/// last column to the end state.
pub(crate) fn transition_matrix(model: &dyn CostModel) -> Vec<Vec<f64>> {
    let states = || 0..=model.emission_lengths().len();
    states().map(|from| states().map(|to| model.transition(from, to)).collect()).collect()
}

/// Returns, for each `j` from 0 to `text_len`, the cost of the best path that emits the whole word and
/// the first `j` symbols of the text.
///
/// `emission(state, i, j)` is the cost of the emission that ends after `i` symbols of the word and `j`
/// symbols of the text.
pub(crate) fn prefix_costs(
    emission_lengths: &[(usize, usize)],
    transitions: &[Vec<f64>],
    (word_len, text_len): (usize, usize),
    emission: impl Fn(usize, usize, usize) -> f64,
) -> Vec<f64> {
    let start_or_end = emission_lengths.len();
    let cell_len = start_or_end + 1;
    let stored_rows = emission_lengths.iter().map(|lengths| lengths.0).max().unwrap_or(0) + 1;
    let cell = |i: usize, j: usize| (i % stored_rows * (text_len + 1) + j) * cell_len;
    let mut table = vec![f64::INFINITY; stored_rows * (text_len + 1) * cell_len];
    table[..cell_len].copy_from_slice(&transitions[start_or_end]);
    for (i, j) in (0..=word_len).flat_map(|i| (0..=text_len).map(move |j| (i, j))).skip(1) {
        table[cell(i, j)..][..cell_len].fill(f64::INFINITY);
        for (state, &(truth_len, observed_len)) in emission_lengths.iter().enumerate() {
            if truth_len <= i && observed_len <= j {
                let cost =
                    table[cell(i - truth_len, j - observed_len) + state] + emission(state, i, j);
                for (best, transition) in table[cell(i, j)..].iter_mut().zip(&transitions[state]) {
                    *best = best.min(cost + transition);
                }
            }
        }
    }
    (0..=text_len).map(|j| table[cell(word_len, j) + start_or_end]).collect()
}

/// Returns the cost for `state` to emit the last symbols of `truth` and of `observed`, or infinity if
/// either is too short for that state.
pub(crate) fn suffix_emission(
    model: &dyn CostModel,
    state: usize,
    truth: &[Symbol],
    observed: &[Symbol],
) -> f64 {
    let (truth_len, observed_len) = model.emission_lengths()[state];
    match (truth.len().checked_sub(truth_len), observed.len().checked_sub(observed_len)) {
        (Some(i), Some(j)) => model.emission(state, &truth[i..], &observed[j..]),
        _ => f64::INFINITY,
    }
}

/// Returns the cost of the best alignment of `word` with itself.
pub(crate) fn self_cost(model: &dyn CostModel, word: &[Symbol]) -> f64 {
    let emission = |state, i, j| suffix_emission(model, state, &word[..i], &word[..j]);
    let len = word.len();
    prefix_costs(model.emission_lengths(), &transition_matrix(model), (len, len), emission)[len]
}
