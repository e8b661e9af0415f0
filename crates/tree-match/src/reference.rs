//! The naive search, which is the oracle for tests and the baseline for benchmarks.
//!
//! **Method.** Runs the [Viterbi algorithm](crate::viterbi) for every word from every start position of
//! the text.
//!
//! **Complexity.** `O(n m L Q²)` for each word of `m` symbols, with a text of `n` symbols, matches of up
//! to `L` symbols and `Q` states.
//!
//! **Invariant.** Nothing is pruned: every substring of a permitted length is scored.

use edit_core::Symbol;
use edit_core::engine::characters::is_word_character;

use crate::finder::Finder;
use crate::occurrence::{LineCursor, Occurrence, SourceWindow};
use crate::overlap::{Candidate, Overlap, keep_cheapest_of_each_range, sort_best_first};
use crate::preprocess::ProcessedText;
use crate::viterbi::{prefix_costs, suffix_emission, transition_matrix};
use crate::words::Words;

impl Finder {
    /// Returns every substring of `text` that is a match of word number `index` of `words`.
    fn reference_candidates(&self, words: &Words, index: usize, text: &str) -> Vec<Candidate> {
        let (mut byte_offsets, characters): (Vec<usize>, Vec<char>) = text.char_indices().unzip();
        byte_offsets.push(text.len());
        let text: Vec<Symbol> = characters.iter().map(|&c| words.symbol_map.symbol_of(c)).collect();
        let is_in_word = |at: usize| characters.get(at).copied().is_some_and(is_word_character);
        let model = &*self.scoring.model;
        let emission_lengths = model.emission_lengths();
        let states = emission_lengths.len();
        let transitions = transition_matrix(model);
        let (word, limits) = (&words.symbols[index], &words.limits[index]);

        // An emission's cost does not depend on where the match starts, so it is computed once.
        let emission_costs: Vec<f64> = (0..=word.len())
            .flat_map(|i| (0..=text.len()).map(move |j| (i, j)))
            .flat_map(|(i, j)| (0..states).map(move |state| (state, i, j)))
            .map(|(state, i, j)| suffix_emission(model, state, &word[..i], &text[..j]))
            .collect();
        let mut candidates = Vec::new();
        for start in 0..text.len() {
            let emission =
                |state, i, j| emission_costs[(i * (text.len() + 1) + start + j) * states + state];
            let lengths = (word.len(), limits.max_len.min(text.len() - start));
            let path_costs = prefix_costs(emission_lengths, &transitions, lengths, emission);
            for (end, path_cost) in (start..).zip(path_costs) {
                if let Some(cost) = limits.match_cost(path_cost, end - start)
                    && !(self.options.whole_words
                        && (is_in_word(start.wrapping_sub(1)) || is_in_word(end)))
                {
                    candidates.push(Candidate {
                        start: byte_offsets[start],
                        end: byte_offsets[end],
                        cost,
                        word: index as u32,
                        non_word_ends: u8::from(!is_in_word(start))
                            + u8::from(!is_in_word(end - 1)),
                    });
                }
            }
        }
        candidates
    }

    /// Returns the same as [`find`](Self::find), by scoring every word against every substring.
    #[doc(hidden)]
    pub fn reference_find<'a>(&'a self, source: &'a str) -> Vec<Occurrence<'a>> {
        let processed = ProcessedText::new(source, self.options.preprocessing);
        let mut found = Vec::new();
        for index in 0..self.original_words.len() {
            let mut candidates = self.reference_candidates(&self.words, index, &processed.text);
            if let Some((words, _)) = self.case_sensitive.as_deref()
                && words.limits[index].self_cost.is_finite()
            {
                candidates.extend(self.reference_candidates(words, index, &processed.text));
                keep_cheapest_of_each_range(&mut candidates);
            }
            sort_best_first(&mut candidates);
            let first_of_word = found.len();
            for candidate in candidates {
                let is_disjoint = |other: &Candidate| {
                    other.end <= candidate.start || candidate.end <= other.start
                };
                if self.options.overlap == Overlap::All
                    || found[first_of_word..].iter().all(is_disjoint)
                {
                    found.push(candidate);
                }
            }
        }
        SourceWindow { source, offset: 0, processed: &processed }
            .occurrences(found, &self.original_words, Some(source), &mut LineCursor::default())
            .collect()
    }
}
