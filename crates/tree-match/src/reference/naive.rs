//! The naive search, which is the oracle for tests and the baseline for benchmarks.
//!
//! **Method.** Runs the [Viterbi algorithm](crate::viterbi) for every word from every start position of
//! the text.
//!
//! **Complexity.** `O(n m L Q²)` for each word of `m` symbols, with a text of `n` symbols, matches of up
//! to `L` symbols and `Q` states.
//!
//! **Invariant.** Nothing is pruned: every substring of a permitted length is scored.

use super::Search;
use crate::overlap::Candidate;
use crate::viterbi::{prefix_costs, transition_matrix};

/// Returns the candidates of each word.
pub(super) fn candidates(search: &Search) -> Vec<Vec<Candidate>> {
    let model = &*search.finder.scoring.model;
    let emission_lengths = model.emission_lengths();
    let states = emission_lengths.len();
    let transitions = transition_matrix(model);
    let text_len = search.symbols.len();
    let candidates_of = |index: usize| {
        let word = &search.words.symbols[index];
        let emission_costs =
            Vec::from_iter((0..=word.len()).map(|len| search.emission_costs(&word[..len])));
        let mut candidates = Vec::new();
        for start in 0..text_len {
            let emission = |state, i: usize, j| emission_costs[i][(start + j) * states + state];
            let lengths = (word.len(), search.words.limits[index].max_len.min(text_len - start));
            let path_costs = prefix_costs(emission_lengths, &transitions, lengths, emission);
            for (end, path_cost) in (start..).zip(path_costs) {
                candidates.extend(search.candidate(index, (start, end), path_cost));
            }
        }
        candidates
    };
    (0..search.words.symbols.len()).map(candidates_of).collect()
}

/// Returns the number of pairs of a word prefix and a substring that [`candidates`] scores.
pub(super) fn pairs_scored(search: &Search) -> usize {
    let pairs_of_word = |(index, word): (usize, &[_])| {
        let max_len = search.words.limits[index].max_len;
        let substrings = (1..=search.symbols.len()).map(|remaining| max_len.min(remaining) + 1);
        (word.len() + 1) * substrings.sum::<usize>()
    };
    search.words.symbols.iter().enumerate().map(pairs_of_word).sum()
}
