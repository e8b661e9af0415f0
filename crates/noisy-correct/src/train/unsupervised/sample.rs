//! Takes a seeded sample of a collection of noisy text, within a fixed budget.
//!
//! **Method.** Bottom-k sampling. Each text is cut into blocks, and a block's priority is a hash of its
//! content and the seed. The blocks with the lowest priorities are kept, until they fill the budget. In a
//! copy of a text its errors recur, and so would look right. A repeated block is therefore dropped, and later so
//! is a repeated line.
//!
//! **Complexity.** Linear in the length of the collection.
//!
//! **Invariant.** A block is cut no further when it is pushed again. So the blocks of the samples of a
//! collection's parts, pushed in order, give the sample of the whole.

use std::collections::BTreeMap;
use std::fmt;

use edit_core::engine::lines::lines_with_ends;
use foldhash::HashSet;

use crate::text::{Symbols, hash_chars};

/// The sample is complete when it has this many characters.
const BUDGET: usize = 300_000;

/// A block ends at the first line break after this many bytes. Failing that it ends at a space after twice
/// as many, and anywhere after three times as many.
const BLOCK_BYTES: usize = 8 << 10;

/// The noisy text that a [`Trainer`](crate::Trainer) learns from.
///
/// It keeps a sample of about 300,000 characters, however many texts are pushed. Repeated lines are
/// left out, so a page that is given twice counts once. The default has the seed 0.
#[derive(Clone, Default)]
pub struct NoisySample {
    seed: u64,
    /// The number and the text of each kept block, by priority.
    blocks: BTreeMap<u64, (usize, String)>,
    blocks_seen: usize,
    characters_seen: usize,
    characters_kept: usize,
    /// The start of the next block.
    open: String,
}

/// The finaliser of SplitMix64, which makes every bit depend on all the others.
fn mix(value: u64) -> u64 {
    let value = (value ^ value >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let value = (value ^ value >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    value ^ value >> 31
}

impl NoisySample {
    /// Returns an empty sample. The same seed and texts give the same sample, and so the same model.
    pub fn new(seed: u64) -> Self {
        Self { seed, ..Self::default() }
    }

    pub(crate) fn seed(&self) -> u64 {
        self.seed
    }

    /// Adds a whole text, such as a page or a book.
    pub fn push_text(&mut self, text: &str) {
        self.push(text);
        self.end_text();
    }

    /// Appends `text` to the current text, which [`end_text`](Self::end_text) must end.
    pub fn push(&mut self, text: &str) {
        for c in text.chars() {
            self.open.push(c);
            let ends_block = match self.open.len() / BLOCK_BYTES {
                0 => false,
                1 => c == '\n',
                2 => c.is_whitespace(),
                _ => true,
            };
            if ends_block {
                self.end_text();
            }
        }
    }

    /// Ends the current text. What is pushed next starts another.
    pub fn end_text(&mut self) {
        let block = std::mem::take(&mut self.open);
        let characters = block.chars().count();
        let priority = mix(hash_chars(block.chars()) ^ mix(self.seed));
        self.characters_seen += characters;
        if block.trim().is_empty() || self.blocks.contains_key(&priority) {
            return;
        }
        self.blocks.insert(priority, (self.blocks_seen, block));
        self.blocks_seen += 1;
        self.characters_kept += characters;
        while let Some(last) = self.blocks.last_entry() {
            let others = self.characters_kept - last.get().1.chars().count();
            if others < BUDGET {
                break;
            }
            last.remove();
            self.characters_kept = others;
        }
    }

    /// Returns the kept blocks in their original order, without any text that has not been ended.
    #[doc(hidden)]
    pub fn blocks(&self) -> Vec<&str> {
        let mut blocks = Vec::from_iter(self.blocks.values());
        blocks.sort_unstable_by_key(|(number, _)| *number);
        blocks.into_iter().map(|(_, text)| &text[..]).collect()
    }

    /// Returns the symbols of the kept blocks, without the lines that repeat earlier ones. A line
    /// with fewer than `min_copied_line_len` characters besides its spaces is always kept.
    pub(crate) fn symbols(&self, min_copied_line_len: usize) -> Symbols {
        let mut seen = HashSet::default();
        let mut is_new = |line: &&str| {
            let visible = || line.chars().filter(|c| !c.is_whitespace());
            visible().count() < min_copied_line_len || seen.insert(hash_chars(visible()))
        };
        let blocks = self
            .blocks()
            .into_iter()
            .map(|block| String::from_iter(lines_with_ends(block).filter(&mut is_new)));
        Symbols::of_texts(Vec::from_iter(blocks).iter().map(String::as_str))
    }

    /// Returns the number of characters that were given, and the number that are kept.
    #[doc(hidden)]
    pub fn characters(&self) -> (usize, usize) {
        (self.characters_seen, self.characters_kept)
    }
}

impl fmt::Debug for NoisySample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("NoisySample")
            .field("seed", &self.seed)
            .field("characters", &self.characters_kept)
            .finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sample_of<'a>(seed: u64, texts: impl IntoIterator<Item = &'a str>) -> NoisySample {
        let mut sample = NoisySample::new(seed);
        for text in texts {
            sample.push_text(text);
        }
        sample
    }

    #[test]
    fn a_page_that_is_given_twice_counts_once_whatever_its_white_space() {
        let page = "It was the best of times, it was the worst of times,\nI said.\n";
        let copy = page.replace(", ", ",  ").replace('\n', "\r\n");
        let symbols = sample_of(0, [page, &copy]).symbols(30);
        assert_eq!(
            String::from_iter(symbols.chars),
            format!(" {}I said. ", page.replace('\n', " "))
        );
    }

    #[test]
    fn the_samples_of_the_parts_give_the_sample_of_the_whole() {
        let text = |number: usize| {
            let separator = [" ", "\n", ""][number % 3];
            String::from_iter((0..number * 300).map(|word| format!("{number}w{word}{separator}")))
        };
        let texts = Vec::from_iter((0..30).chain(5..9).map(text));
        let of_texts = |seed, texts: &[String]| sample_of(seed, texts.iter().map(|text| &text[..]));
        let whole = of_texts(1, &texts);
        assert!((BUDGET..BUDGET + 3 * BLOCK_BYTES).contains(&whole.characters().1));

        let parts = Vec::from_iter(texts.chunks(13).map(|texts| of_texts(1, texts)));
        assert!(
            sample_of(1, parts.iter().flat_map(NoisySample::blocks)).blocks() == whole.blocks()
        );
        assert!(of_texts(2, &texts).blocks() != whole.blocks());
    }
}
