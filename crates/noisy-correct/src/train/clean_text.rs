//! Collects clean text within a fixed budget of memory.
//!
//! The text is cut into blocks. Each gets a pseudo-random priority from its number, and the blocks with
//! the lowest priorities are kept. That is a uniform sample, and the same one on every run.

use std::collections::BinaryHeap;

use super::overlap::remove_shared_passages;
use crate::language::{WordCounts, estimate, fold_digit, fold_variant};
use crate::model::Background;
use crate::settings::LanguageSettings;
use crate::text::Symbols;

/// The most characters of clean text that are learned from.
const MAX_CHARACTERS: usize = 32_000_000;

/// The most characters of the word list that are learned from.
const MAX_WORD_LIST_CHARACTERS: usize = 8_000_000;

const BLOCK_BYTES: usize = 1 << 16;

/// A uniform sample of the blocks of some text.
struct Sample {
    /// The priority, the number and the text of each block.
    blocks: BinaryHeap<(u64, usize, String)>,
    /// The block that is being filled.
    open: String,
    blocks_seen: usize,
    characters_seen: usize,
    characters_kept: usize,
    max_characters: usize,
}

impl Sample {
    fn new(max_characters: usize) -> Self {
        Self {
            blocks: BinaryHeap::new(),
            open: String::new(),
            blocks_seen: 0,
            characters_seen: 0,
            characters_kept: 0,
            max_characters,
        }
    }

    /// Adds `text` as whole lines. A block ends at white space if there is any nearby.
    fn push(&mut self, text: &str) {
        self.characters_seen += text.chars().count();
        for c in text.chars().chain((!text.ends_with('\n')).then_some('\n')) {
            self.open.push(c);
            if self.open.len() >= BLOCK_BYTES
                && (c.is_whitespace() || self.open.len() >= 2 * BLOCK_BYTES)
            {
                self.close_block();
            }
        }
    }

    fn close_block(&mut self) {
        // Multiples of the golden ratio spread the kept blocks evenly over the text.
        let priority = (self.blocks_seen as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        self.characters_kept += self.open.chars().count();
        self.blocks.push((priority, self.blocks_seen, std::mem::take(&mut self.open)));
        self.blocks_seen += 1;
        while self.characters_kept > self.max_characters
            && let Some((.., dropped)) = self.blocks.pop()
        {
            self.characters_kept -= dropped.chars().count();
        }
    }

    /// Returns the kept blocks in their original order.
    fn in_order(&self) -> impl Iterator<Item = &str> {
        let mut blocks = Vec::from_iter(&self.blocks);
        blocks.sort_unstable_by_key(|(_, number, _)| *number);
        blocks.into_iter().map(|(.., text)| &text[..]).chain([&self.open[..]])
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
    pub fn learn(&self, truth: &str, settings: &LanguageSettings) -> (Background, usize) {
        let mut text = Vec::new();
        for block in self.prose.in_order().chain(self.word_list.in_order()) {
            let symbols = Symbols::new(block);
            text.extend(symbols.without_layout(1..symbols.len()));
        }
        let truth = Symbols::new(truth);
        let shared = remove_shared_passages(
            &mut text,
            &Vec::from_iter(truth.without_layout(0..truth.len())),
        );
        let words = WordCounts::new(&text, settings.background_words);
        for symbol in &mut text {
            *symbol = fold_variant(fold_digit(*symbol));
        }
        let mut counts = vec![0usize; char::MAX as usize + 1];
        for &symbol in &text {
            counts[symbol as usize] += 1;
        }
        let in_use = ('\0'..=char::MAX)
            .filter(|&c| counts[c as usize] > text.len() / settings.stray_symbol_spacing);
        let characters = estimate(&text, settings.background_order, settings.background_ngrams);
        (Background { characters, words, symbols: in_use.collect() }, shared)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sample_stays_within_its_budget_and_covers_the_whole_text() {
        let mut sample = Sample::new(10 * BLOCK_BYTES);
        for part in ["a ", "b ", "c "] {
            sample.push(&part.repeat(10 * BLOCK_BYTES));
        }
        assert!(sample.characters_used() <= 11 * BLOCK_BYTES);
        let kept = String::from_iter(sample.in_order());
        assert!(["a", "b", "c"].iter().all(|part| kept.matches(part).count() > BLOCK_BYTES / 2));
    }
}
