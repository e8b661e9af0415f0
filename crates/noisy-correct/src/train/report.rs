//! What training reports while it runs, and when it is done.

/// The step that training is about to take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Progress {
    /// Learning the channel by EM. This many passes are complete.
    Channel(usize),
    /// Learning the language model.
    LanguageModel,
    /// Correcting held-out pairs.
    #[non_exhaustive]
    CrossValidation {
        /// The number of folds that are complete.
        done: usize,
        /// The number of folds.
        total: usize,
    },
    /// Fitting the reranker and the threshold.
    Reranker,
}

/// What a corrector was trained on, and how it did on pairs that it had not seen.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Report {
    /// The number of pairs that were given.
    pub pairs: usize,
    /// The indices of the pairs that were not used, because a side is blank or the weight is 0.
    pub skipped: Vec<usize>,
    /// The number of characters in the truths of the other pairs, with one for the end of each.
    pub truth_characters: usize,
    /// The number of those that were used. It is lower if the pairs were sampled to fit the budget.
    pub truth_characters_used: usize,
    /// The number of characters of clean text that were given.
    pub text_characters: usize,
    /// The number of those that were used. It is lower if the text was sampled to fit the budget.
    pub text_characters_used: usize,
    /// The number of those that were left out because the truth of the pairs has the same passage.
    pub text_characters_in_pairs: usize,
    /// The number of passes of EM that trained the channel.
    pub passes: usize,
    /// The default threshold of the corrector.
    pub min_confidence: f64,
    /// The result of cross-validation at that threshold.
    pub held_out: HeldOut,
}

/// How a corrector did in cross-validation. Errors are Levenshtein distances in code points, in NFC and
/// with white space collapsed. Words are divided by white space.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct HeldOut {
    /// The number of characters in the held-out truths.
    pub characters: usize,
    /// The number of character errors in the held-out pairs.
    pub errors_before: usize,
    /// The number that there are after correction.
    pub errors_after: usize,
    /// The number of held-out words that were observed without an error.
    pub right_words: usize,
    /// The number of those that correction made wrong.
    pub right_words_broken: usize,
    /// The number of words in the held-out truths.
    pub words: usize,
    /// The number of changes that the corrector makes when it is given those truths.
    pub changes_to_truth: usize,
}

impl HeldOut {
    /// Returns the share of the held-out errors that correction removed. It is negative if it added more
    /// than it removed.
    pub fn errors_removed(&self) -> f64 {
        (self.errors_before as f64 - self.errors_after as f64) / self.errors_before.max(1) as f64
    }
}
