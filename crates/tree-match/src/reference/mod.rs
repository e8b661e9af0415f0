//! The searches that prune nothing: the oracle for tests, and the two methods that Takasu (2006) compares.
//!
//! Each finds the candidates of every word. This module resolves their overlaps in the plainest way.

mod naive;
mod two_trees;

use edit_core::Symbol;
use edit_core::engine::characters::is_word_character;

use crate::finder::Finder;
use crate::occurrence::{LineCursor, Occurrence, SourceWindow};
use crate::overlap::{Candidate, Overlap, keep_cheapest_of_each_range, sort_best_first};
use crate::preprocess::ProcessedText;
use crate::viterbi::suffix_emission;
use crate::words::Words;

/// One list of words and one processed text.
struct Search<'a> {
    finder: &'a Finder,
    words: &'a Words,
    characters: Vec<char>,
    symbols: Vec<Symbol>,
    /// The offset of each character, and then the length of the text.
    byte_offsets: Vec<usize>,
}

impl<'a> Search<'a> {
    fn new(finder: &'a Finder, words: &'a Words, text: &str) -> Self {
        let (mut byte_offsets, characters): (Vec<usize>, Vec<char>) = text.char_indices().unzip();
        byte_offsets.push(text.len());
        let symbols = characters.iter().map(|&c| words.symbol_map.symbol_of(c)).collect();
        Self { finder, words, characters, symbols, byte_offsets }
    }

    /// Returns the cost of each emission that ends with the last symbol of `prefix` and after `end`
    /// symbols of the text, at `end * states + state`. It does not depend on where a match starts.
    fn emission_costs(&self, prefix: &[Symbol]) -> Vec<f64> {
        let model = &*self.finder.scoring.model;
        let states = model.emission_lengths().len();
        (0..=self.symbols.len())
            .flat_map(|end| (0..states).map(move |state| (end, state)))
            .map(|(end, state)| suffix_emission(model, state, prefix, &self.symbols[..end]))
            .collect()
    }

    /// Returns the characters from `start` to `end` as a match of word number `index`, if they are one.
    fn candidate(
        &self,
        index: usize,
        (start, end): (usize, usize),
        path_cost: f64,
    ) -> Option<Candidate> {
        let cost = self.words.limits[index].match_cost(path_cost, end - start)?;
        let is_in_word =
            |at: usize| self.characters.get(at).copied().is_some_and(is_word_character);
        let is_inside_word = is_in_word(start.wrapping_sub(1)) || is_in_word(end);
        (!(self.finder.options.whole_words && is_inside_word)).then(|| Candidate {
            start: self.byte_offsets[start],
            end: self.byte_offsets[end],
            cost,
            word: index as u32,
            non_word_ends: u8::from(!is_in_word(start)) + u8::from(!is_in_word(end - 1)),
        })
    }
}

impl Finder {
    /// Returns the same as [`find`](Self::find), by scoring every word against every substring.
    #[doc(hidden)]
    pub fn reference_find<'a>(&'a self, source: &'a str) -> Vec<Occurrence<'a>> {
        self.find_with(source, naive::candidates)
    }

    /// Returns the same as [`find`](Self::find), by the algorithm of the paper's Figure 5.
    #[doc(hidden)]
    pub fn find_without_pruning<'a>(&'a self, source: &'a str) -> Vec<Occurrence<'a>> {
        self.find_with(source, two_trees::candidates)
    }

    /// Returns the number of pairs of a word prefix and a substring that
    /// [`reference_find`](Self::reference_find) scores, divided by the number that
    /// [`find_without_pruning`](Self::find_without_pruning) scores.
    #[doc(hidden)]
    pub fn compression_by_trees(&self, source: &str) -> f64 {
        let processed = ProcessedText::new(source, self.options.preprocessing);
        let search = Search::new(self, &self.words, &processed.text);
        naive::pairs_scored(&search) as f64 / two_trees::pairs_scored(&search) as f64
    }

    /// Selects the occurrences among the candidates of each word that `method` finds.
    fn find_with<'a>(
        &'a self,
        source: &'a str,
        method: fn(&Search) -> Vec<Vec<Candidate>>,
    ) -> Vec<Occurrence<'a>> {
        let processed = ProcessedText::new(source, self.options.preprocessing);
        let mut by_word = method(&Search::new(self, &self.words, &processed.text));
        if let Some((words, _)) = self.case_sensitive.as_deref() {
            let in_own_case = method(&Search::new(self, words, &processed.text));
            for ((all, more), limits) in by_word.iter_mut().zip(in_own_case).zip(&words.limits) {
                if limits.self_cost.is_finite() {
                    all.extend(more);
                    keep_cheapest_of_each_range(all);
                }
            }
        }
        let mut found = Vec::new();
        for mut candidates in by_word {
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
