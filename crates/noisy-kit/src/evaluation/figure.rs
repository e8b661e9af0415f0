//! The ratios that an evaluation reports, and the counts that each is computed from.

use hier_align::{Agreement, ErrorRate, Scores};
use serde::{Serialize, Serializer};

/// A ratio that is estimated over a set of pages.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Figure {
    /// The character error rate.
    Cer,
    /// The word error rate.
    Wer,
    /// The bag-of-words error rate.
    UnorderedWer,
    /// The F1 of sentence boundaries.
    SentenceF1,
    /// The F1 of token boundaries.
    TokenF1,
    /// The F1 of tags.
    TagF1,
    /// The sentence error rate.
    Ser,
}

impl Figure {
    /// Every figure, in the order of [`ratios`].
    pub(super) const ALL: [Self; 7] = [
        Self::Cer,
        Self::Wer,
        Self::UnorderedWer,
        Self::SentenceF1,
        Self::TokenF1,
        Self::TagF1,
        Self::Ser,
    ];

    /// Returns the name in TSV and JSON output.
    pub fn name(self) -> &'static str {
        match self {
            Self::Cer => "cer",
            Self::Wer => "wer",
            Self::UnorderedWer => "unordered_wer",
            Self::SentenceF1 => "sentence_f1",
            Self::TokenF1 => "token_f1",
            Self::TagF1 => "tag_f1",
            Self::Ser => "ser",
        }
    }
}

impl Serialize for Figure {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

/// Returns the numerator and the denominator of each figure on one page.
pub(super) fn ratios(scores: &Scores) -> [(usize, usize); 7] {
    let rate = |counts: ErrorRate| (counts.errors, counts.truth);
    let f1 = |counts: Agreement| (2 * counts.correct, counts.truth + counts.observed);
    [
        rate(scores.characters),
        rate(scores.words),
        rate(scores.unordered_words),
        f1(scores.sentences),
        f1(scores.tokens),
        f1(scores.tags.unwrap_or_default()),
        (usize::from(scores.words.errors > 0), 1),
    ]
}
