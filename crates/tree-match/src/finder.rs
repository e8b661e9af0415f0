//! The data of a prepared search.
//!
//! The other methods of [`Finder`] are in the modules that implement them: `builder` constructs it, and
//! `stream`, `index` and `bag` search with it.

use std::fmt;
use std::sync::Arc;

use edit_core::{Metric, Script};

use crate::bit_parallel::Scanner;
use crate::occurrence::Occurrence;
use crate::overlap::Overlap;
use crate::preprocess::{Preprocessing, ProcessedText};
use crate::scoring::ScoringParts;
use crate::tree::WordTrie;
use crate::words::Words;

/// The options that apply while a text is searched.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SearchOptions {
    pub overlap: Overlap,
    pub whole_words: bool,
    pub preprocessing: Preprocessing,
    /// The approximate size of the blocks into which a text is divided.
    pub block_bytes: usize,
}

/// A list of words that has been prepared for searching any number of texts.
///
/// Occurrences are ordered by start, then by end, then by the index of their word. They do not depend
/// on the processor or on the number of threads. A word that is listed twice is found twice.
#[derive(Clone)]
pub struct Finder {
    pub(crate) options: SearchOptions,
    /// The words before preprocessing.
    pub(crate) original_words: Vec<String>,
    pub(crate) words: Arc<Words>,
    pub(crate) scoring: ScoringParts,
    /// The words that qualify for the bit-parallel search.
    pub(crate) scanner: Arc<Scanner>,
    /// The remaining words, if there are any, for the suffix tree search.
    pub(crate) trie: Option<Arc<WordTrie>>,
}

impl Finder {
    /// The maximum number of characters in a word or phrase.
    pub const MAX_WORD: usize = 2000;

    /// Returns the words as they were given.
    pub fn words(&self) -> &[String] {
        &self.original_words
    }

    /// Returns the best edit script from an occurrence's `word` to its `text`, with byte ranges in those
    /// two strings. Returns `None` if the scoring allows no script between them.
    ///
    /// The script has the scoring's full cost. Unlike [`Occurrence::cost`], it is not reduced by the cost
    /// of matching the word with itself.
    pub fn align(&self, occurrence: &Occurrence) -> Option<Script> {
        let [word, text] = [occurrence.word, &*occurrence.text]
            .map(|source| ProcessedText::new(source, self.options.preprocessing));
        let mut script = self.scoring.metric.align(&word.text, &text.text)?;
        for edit in script.edits_mut() {
            for (range, side) in [(&mut edit.truth, &word), (&mut edit.observed, &text)] {
                // Mapping both ends as starts leaves no gap between consecutive edits.
                *range = side.start_in_source(range.start)..side.start_in_source(range.end);
            }
        }
        Some(script)
    }
}

impl fmt::Debug for Finder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Finder")
            .field("words", &self.original_words.len())
            .field("options", &self.options)
            .finish_non_exhaustive()
    }
}
