//! What training reports while it runs, and when it is done.

/// The step that training is about to take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Progress {
    /// Learning the channel by EM.
    #[non_exhaustive]
    Channel {
        /// The number of passes that are complete.
        passes: usize,
    },
    /// Learning the language model.
    LanguageModel,
    /// Learning the channel from the noisy text by EM.
    #[non_exhaustive]
    NoisyText {
        /// The number of passes that are complete.
        passes: usize,
    },
    /// Correcting held-out pairs, real or synthetic.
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
    /// The number of those that were left out because the truth of the pairs or the noisy text has the same
    /// passage.
    pub text_characters_shared: usize,
    /// `true` if the clean text lacks clearly more words of the truths than of the observed texts.
    pub sides_seem_swapped: bool,
    /// The number of passes of EM over the pairs.
    pub passes: usize,
    /// The default threshold of the corrector.
    pub min_confidence: f64,
    /// The result of cross-validation at that threshold, or `None` if there were too few pairs for it.
    pub held_out: Option<HeldOut>,
    /// What was learned from the noisy text, if any was given.
    pub noisy: Option<NoisyText>,
}

/// What training made of the noisy text.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct NoisyText {
    /// Whether errors could be learned from it.
    pub outcome: Outcome,
    /// The number of characters that were given.
    pub characters: usize,
    /// The number of those that were used. It is lower if the text was sampled, or had exact copies.
    pub characters_used: usize,
    /// The share of its words that the clean text, the word list or the truth of the pairs has.
    pub known_word_share: f64,
    /// The number of passes of EM over it.
    pub passes: usize,
    /// The number of character errors that were found in the characters that were used.
    pub errors_found: usize,
    /// The commonest differences from the clean text that were taken for the collection's own spelling.
    pub spellings: Vec<Spelling>,
}

/// Whether errors could be learned from the noisy text. If not, the corrector is trained on the pairs
/// alone. If those are too few, it changes nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Outcome {
    /// Its errors were learned.
    Learned,
    /// Too few of its words are known. The clean text is in another language, or is too short.
    UnknownLanguage,
    /// Too few errors were found in it. It is nearly clean, or is too short.
    TooFewErrors,
}

/// A way in which the noisy text consistently differs from the clean text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Spelling {
    /// What the clean text would have.
    pub from: String,
    /// What the noisy text has.
    pub to: String,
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
