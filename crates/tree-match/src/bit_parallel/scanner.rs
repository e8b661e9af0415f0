//! The set of words that are searched bit-parallel, packed into automata.

use edit_core::engine::{parallel, simd};
use fearless_simd::{Level, dispatch};

use super::automaton::{Automaton, MAX_EDITS, MAX_WORD_LEN, MatchEnds};
use super::starts::for_each_match;
use crate::scoring::ScoringKind;
use crate::words::Words;

/// If the automata's match masks would take more memory than this, no word is searched bit-parallel.
const MAX_MASK_BYTES: usize = 64 << 20;

/// The automata of all words that qualify for the bit-parallel search.
pub(crate) struct Scanner {
    simd_level: Level,
    /// `true` if transposing two adjacent characters counts as one edit.
    transpositions: bool,
    automata: Vec<Automaton>,
    /// The maximum number of characters in a match of any of these words.
    pub max_occurrence_len: usize,
}

impl Scanner {
    /// Returns a scanner for the words that qualify, and the indices of the words that do not.
    pub fn new(words: &Words, kind: ScoringKind) -> (Self, Vec<usize>) {
        // The masks take one bit for each pair of a position in a word and a symbol of the alphabet.
        let mask_bits =
            words.symbols.symbols().len().saturating_mul(words.symbol_map.symbol_count());
        let max_edits = |word: usize| words.limits[word].max_edits();
        let (mut qualified, others): (Vec<usize>, _) = (0..words.limits.len()).partition(|&word| {
            matches!(kind, ScoringKind::UnitCosts { .. })
                && mask_bits / 8 <= MAX_MASK_BYTES
                && max_edits(word) <= MAX_EDITS
                && words.symbols[word].len() <= MAX_WORD_LEN
        });
        // All words in one automaton must allow the same number of edits.
        qualified.sort_by_key(|&word| max_edits(word));
        let automata = qualified
            .chunk_by(|&a, &b| max_edits(a) == max_edits(b))
            .flat_map(|group| Automaton::pack(words, group, max_edits(group[0])))
            .collect();
        let occurrence_lengths =
            qualified.iter().map(|&word| words.symbols[word].len() + max_edits(word));
        let scanner = Self {
            simd_level: simd::level(),
            transpositions: kind == ScoringKind::UnitCosts { transpositions: true },
            automata,
            max_occurrence_len: occurrence_lengths.max().unwrap_or(0),
        };
        (scanner, others)
    }

    /// Returns the byte offsets in `text` at which matches may end, sorted by word.
    pub fn find_ends(&self, words: &Words, text: &str) -> Vec<MatchEnds> {
        if self.automata.is_empty() {
            return Vec::new();
        }
        let (symbols, end_offsets): (Vec<u32>, Vec<u32>) = text
            .char_indices()
            .map(|(offset, c)| (words.symbol_map.symbol_of(c), (offset + c.len_utf8()) as u32))
            .unzip();
        let ends_by_automaton = parallel::map(self.automata.len(), |index| {
            let automaton = &self.automata[index];
            let mut ends = dispatch!(self.simd_level, simd => automaton.scan(simd, self.transpositions, &symbols));
            for word_ends in &mut ends {
                for position in &mut word_ends.positions {
                    *position = end_offsets[*position as usize];
                }
            }
            ends
        });
        let mut ends = Vec::from_iter(ends_by_automaton.into_iter().flatten());
        ends.sort_by_key(|word_ends| word_ends.word);
        ends
    }

    /// Calls `report(start, end, cost)` for each match of `word` that ends at one of the byte offsets
    /// `ends`.
    pub fn find_starts(
        &self,
        words: &Words,
        word: usize,
        text: &str,
        ends: impl Iterator<Item = usize>,
        report: impl FnMut(usize, usize, f64),
    ) {
        for_each_match(words, word, self.transpositions, text, ends, report);
    }
}
