//! The alignment by words from which a word error rate is counted, kept for display.

use hier_align::{Comparison, EditKind};
use serde::{Deserialize, Serialize};

/// One error, or a run of correct words.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct WordRun {
    /// The truth. It is empty for an insertion, and has spaces between the words of a correct run.
    pub truth: String,
    /// The observed word, which is empty for a deletion, or `None` for a correct run.
    pub observed: Option<String>,
}

/// The words of a page, as runs of correct words and single errors.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct AlignedWords(pub(super) Vec<WordRun>);

impl AlignedWords {
    /// Returns `true` if the page has no words, or if they were not kept.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Returns the runs in the order of the text.
    pub fn runs(&self) -> &[WordRun] {
        &self.0
    }

    /// Appends the words of the next part of the page.
    pub(super) fn push(&mut self, comparison: &Comparison) {
        for edit in comparison.words.edits() {
            let truth = &comparison.truth[edit.truth.clone()];
            let is_match = edit.kind == EditKind::Match;
            match self.0.last_mut() {
                Some(WordRun { truth: run, observed: None }) if is_match => {
                    run.extend([" ", truth])
                }
                _ => {
                    let observed = &comparison.observed[edit.observed.clone()];
                    let observed = (!is_match).then(|| observed.into());
                    self.0.push(WordRun { truth: truth.into(), observed });
                }
            }
        }
    }
}
