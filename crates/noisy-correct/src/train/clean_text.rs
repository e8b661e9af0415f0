//! Collects clean text within a fixed budget of memory.
//!
//! The text is cut into chunks. Each gets a pseudo-random priority from its number, and the chunks with
//! the lowest priorities are kept. That is a uniform sample, and the same one on every run.

use std::collections::BinaryHeap;

use super::overlap::remove_shared_passages;
use crate::language::{WordCounts, estimate, fold_digit, fold_variant};
use crate::model::Background;
use crate::text::Symbols;

/// The most characters of clean text that are learned from.
const MAX_CHARACTERS: usize = 32_000_000;

/// The most characters of the word list that are learned from.
const MAX_WORD_LIST_CHARACTERS: usize = 8_000_000;

const CHUNK_BYTES: usize = 1 << 16;

/// A symbol is a stray if it occurs at most once in this many.
const STRAY_SYMBOL_SPACING: usize = 1_000_000;

const ORDER: usize = 10;
const MAX_NGRAMS: usize = 3_700_000;
const MAX_WORDS: usize = 600_000;

/// A uniform sample of the chunks of some text.
struct Sample {
    /// The priority, the number and the text of each chunk.
    chunks: BinaryHeap<(u64, usize, String)>,
    /// The chunk that is being filled.
    open: String,
    chunks_seen: usize,
    characters_seen: usize,
    characters_kept: usize,
    max_characters: usize,
}

impl Sample {
    fn new(max_characters: usize) -> Self {
        Self {
            chunks: BinaryHeap::new(),
            open: String::new(),
            chunks_seen: 0,
            characters_seen: 0,
            characters_kept: 0,
            max_characters,
        }
    }

    /// Adds `text` as whole lines. A chunk ends at white space if there is any nearby.
    fn push(&mut self, text: &str) {
        self.characters_seen += text.chars().count();
        for c in text.chars().chain((!text.ends_with('\n')).then_some('\n')) {
            self.open.push(c);
            if self.open.len() >= CHUNK_BYTES
                && (c.is_whitespace() || self.open.len() >= 2 * CHUNK_BYTES)
            {
                self.close_chunk();
            }
        }
    }

    fn close_chunk(&mut self) {
        // Multiples of the golden ratio spread the kept chunks evenly over the text.
        let priority = (self.chunks_seen as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        self.characters_kept += self.open.chars().count();
        self.chunks.push((priority, self.chunks_seen, std::mem::take(&mut self.open)));
        self.chunks_seen += 1;
        while self.characters_kept > self.max_characters
            && let Some((.., dropped)) = self.chunks.pop()
        {
            self.characters_kept -= dropped.chars().count();
        }
    }

    /// Returns the kept chunks in their original order.
    fn in_order(&self) -> impl Iterator<Item = &str> {
        let mut chunks = Vec::from_iter(&self.chunks);
        chunks.sort_unstable_by_key(|(_, number, _)| *number);
        chunks.into_iter().map(|(.., text)| &text[..]).chain([&self.open[..]])
    }

    fn characters_used(&self) -> usize {
        self.characters_seen.min(self.characters_kept + self.open.chars().count())
    }
}

/// The clean text and the word list.
pub(super) struct CleanText {
    prose: Sample,
    word_list: Sample,
}

impl Default for CleanText {
    fn default() -> Self {
        Self {
            prose: Sample::new(MAX_CHARACTERS),
            word_list: Sample::new(MAX_WORD_LIST_CHARACTERS),
        }
    }
}

impl CleanText {
    pub fn push_text(&mut self, text: &str) {
        self.prose.push(text);
    }

    pub fn push_word(&mut self, word: &str) {
        self.word_list.push(word);
    }

    /// Returns the number of characters that were given, and the number that are used.
    pub fn characters(&self) -> (usize, usize) {
        let samples = [&self.prose, &self.word_list];
        (
            samples.iter().map(|sample| sample.characters_seen).sum(),
            samples.iter().map(|sample| sample.characters_used()).sum(),
        )
    }

    /// Learns the background model. Also returns the number of characters that were left out because
    /// `truth` has them too. That is the truth of the pairs, and the noisy text.
    pub fn learn(&self, truth: &str) -> (Background, usize) {
        let mut text = Vec::new();
        for chunk in self.prose.in_order().chain(self.word_list.in_order()) {
            let symbols = Symbols::new(chunk);
            text.extend(symbols.without_layout(1..symbols.len()));
        }
        let truth = Symbols::new(truth);
        let shared = remove_shared_passages(
            &mut text,
            &Vec::from_iter(truth.without_layout(0..truth.len())),
        );
        let words = WordCounts::new(&text, MAX_WORDS);
        for symbol in &mut text {
            *symbol = fold_variant(fold_digit(*symbol));
        }
        let mut counts = vec![0usize; char::MAX as usize + 1];
        for &symbol in &text {
            counts[symbol as usize] += 1;
        }
        let in_use =
            ('\0'..=char::MAX).filter(|&c| counts[c as usize] > text.len() / STRAY_SYMBOL_SPACING);
        let characters = estimate(&text, ORDER, MAX_NGRAMS);
        (Background { characters, words, symbols: in_use.collect() }, shared)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sample_stays_within_its_budget_and_covers_the_whole_text() {
        let mut sample = Sample::new(10 * CHUNK_BYTES);
        for part in ["a ", "b ", "c "] {
            sample.push(&part.repeat(10 * CHUNK_BYTES));
        }
        assert!(sample.characters_used() <= 11 * CHUNK_BYTES);
        let kept = String::from_iter(sample.in_order());
        assert!(["a", "b", "c"].iter().all(|part| kept.matches(part).count() > CHUNK_BYTES / 2));
    }
}
