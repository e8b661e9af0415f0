//! Word frequencies from clean prose, and the unigram prior that they give a word list.

use std::collections::HashMap;
use std::path::Path;

use anyhow::{Result, ensure};
use noisy_data::files;

/// The folder under `--data` whose `.txt` files are counted.
pub const PROSE_FOLDER: &str = "prose/en";

/// The number of occurrences of each word. Case is kept, as it is in the word lists.
#[derive(Default)]
pub struct WordCounts(HashMap<String, usize>);

impl WordCounts {
    /// Counts the words of the prose in the `--data` folder, or returns `None` if it has no prose.
    pub fn read(data_folder: &Path) -> Result<Option<Self>> {
        let folder = data_folder.join(PROSE_FOLDER);
        if !folder.exists() {
            return Ok(None);
        }
        let mut counts = Self::default();
        for text in files::read_text_files(&folder)? {
            counts.add(&text);
        }
        ensure!(
            counts.total() > 0,
            "{} has no words: put English text there as .txt files, or remove the folder",
            folder.display()
        );
        Ok(Some(counts))
    }

    /// Counts the words of `text`. A word is a run of letters, and may have apostrophes inside it.
    fn add(&mut self, text: &str) {
        for token in text.replace('’', "'").split(|c: char| !c.is_alphabetic() && c != '\'') {
            let word = token.trim_matches('\'');
            if !word.is_empty() {
                *self.0.entry(word.into()).or_default() += 1;
            }
        }
    }

    pub fn total(&self) -> usize {
        self.0.values().sum()
    }

    /// Returns `-ln p(word)` for each of `words`, with add-one smoothing.
    pub fn prior_costs(&self, words: &[String]) -> Vec<f64> {
        let counts: Vec<f64> =
            words.iter().map(|word| (self.0.get(word).unwrap_or(&0) + 1) as f64).collect();
        let total: f64 = counts.iter().sum();
        counts.iter().map(|count| (total / count).ln()).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quotes_are_not_part_of_a_word_and_an_unseen_word_has_a_finite_cost() {
        let mut counts = WordCounts::default();
        counts.add("‘It’s so,’ he said; 'so'.");
        let costs = counts.prior_costs(&["so", "It's", "unseen"].map(String::from));
        assert_eq!(costs, [2.0, 3.0, 6.0].map(f64::ln));
    }
}
