//! The data of a prepared search.
//!
//! The other methods of [`Finder`] are in the modules that implement them: `builder` constructs it, and
//! `stream`, `index` and `bag` search with it.

use std::fmt;
use std::sync::Arc;

use edit_core::engine::characters::fold_case;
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
    pub ignore_case: bool,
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
    /// The words in their own case, if case is ignored and the costs may depend on it. They are searched too,
    /// and each match has the lower of its two costs.
    pub(crate) case_sensitive: Option<Arc<(Words, WordTrie)>>,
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
        let relative_cost = |script: &Script, words: &Words| {
            script.cost()
                - words.limits.get(occurrence.index).map_or(0.0, |limits| limits.self_cost)
        };
        let mut best = self.align_processed(&word, &text, self.options.ignore_case);
        if let Some((words, _)) = self.case_sensitive.as_deref()
            && let Some(script) = self.align_processed(&word, &text, false)
            && best
                .as_ref()
                .is_none_or(|best| relative_cost(&script, words) < relative_cost(best, &self.words))
        {
            best = Some(script);
        }
        best
    }

    /// Aligns two texts, in lower case if `folds_case` is true, and gives the script ranges in their sources.
    fn align_processed(
        &self,
        word: &ProcessedText,
        text: &ProcessedText,
        folds_case: bool,
    ) -> Option<Script> {
        // Folding can change the length of a character, so each byte of its result notes where it came from.
        let [(truth, truth_offsets), (observed, observed_offsets)] = [word, text].map(|side| {
            let mut folded = String::new();
            let mut offsets = Vec::new();
            for (offset, c) in side.text.char_indices() {
                folded.push(if folds_case { fold_case(c) } else { c });
                offsets.resize(folded.len(), side.start_in_source(offset));
            }
            offsets.push(side.start_in_source(side.text.len()));
            (folded, offsets)
        });
        let mut script = self.scoring.metric.align(&truth, &observed)?;
        for edit in script.edits_mut() {
            // Mapping both ends as starts leaves no gap between consecutive edits.
            edit.truth = truth_offsets[edit.truth.start]..truth_offsets[edit.truth.end];
            edit.observed =
                observed_offsets[edit.observed.start]..observed_offsets[edit.observed.end];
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
