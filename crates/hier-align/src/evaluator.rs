//! From two texts to all their scores.

use edit_core::Unit;

use crate::{
    Aligner, Alignment, Comparison, Document, Error, Form, Normalization, Scores, WhiteSpace, Words,
};

/// What dinglehopper 0.11 takes to be the same, in its order: ligatures, then variants.
#[rustfmt::skip]
const DINGLEHOPPER: [(&str, &str); 32] = [
    ("\u{eba6}", "ſſ"), ("\u{eba7}", "ſſi"), ("\u{f502}", "ch"), ("\u{eec4}", "ck"),
    ("\u{f4f9}", "ll"), ("\u{eba2}", "ſi"), ("\u{eada}", "ſt"), ("\u{fb01}", "fi"),
    ("\u{fb00}", "ff"), ("\u{fb02}", "fl"), ("\u{fb03}", "ffi"), ("\u{eec5}", "ct"),
    ("\u{eedc}", "tz"), ("\u{f532}", "as"), ("\u{f533}", "is"), ("\u{f534}", "us"),
    ("\u{f535}", "Qu"), ("\u{133}", "ij"), ("\u{e8bf}", "q&"), ("\u{eba5}", "ſp"),
    ("\u{fb06}", "st"), ("\u{e72b}", "ü"), ("\u{e42c}", "ä"), ("==", "–"),
    ("\u{2014}", "–"), ("\u{e644}", "ö"), ("\u{2019}", "'"), ("\u{2e17}", "-"),
    ("a\u{364}", "ä"), ("o\u{364}", "ö"), ("u\u{364}", "ü"), ("\u{f50e}", "q\u{301}"),
];

/// Everything that is known of one page.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Evaluation {
    /// All the counts.
    pub scores: Scores,
    /// The texts by characters and by words.
    pub comparison: Comparison,
    /// The truth, with its tokens normalised.
    pub truth: Document,
    /// The observed document, likewise.
    pub observed: Document,
    /// Those two at three levels.
    pub alignment: Alignment,
    #[cfg_attr(feature = "serde", serde(skip))]
    pub(crate) longest: (usize, usize),
}

/// [`Evaluator::evaluate`] with the default options.
pub fn evaluate(truth: &str, observed: &str) -> Result<Evaluation, Error> {
    Evaluator::new().evaluate(truth, observed)
}

/// How texts are counted. By default a character is a grapheme in NFC, each run of white space is
/// one space, and words are split there.
///
/// ```
/// use hier_align::{Evaluator, Normalization};
///
/// let evaluator = Evaluator::new().normalization(Normalization::new().ignore_case(true));
/// let scores = evaluator.compare("Hello, world", "hello word").scores;
/// assert_eq!((scores.characters.errors, scores.words.errors), (2, 2));
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Evaluator {
    normalization: Normalization,
    unit: Unit,
    words: Words,
    aligner: Aligner,
}

impl Default for Evaluator {
    fn default() -> Self {
        Self {
            normalization: Normalization::new(),
            unit: Unit::Grapheme,
            words: Words::WhiteSpace,
            aligner: Aligner::new(),
        }
    }
}

impl Evaluator {
    /// With the default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Counts as jiwer 4 does: code points as they are given, with all but the outer white space.
    pub fn like_jiwer() -> Self {
        let normalization =
            Normalization::new().form(Form::Unchanged).white_space(WhiteSpace::Trim);
        Self { normalization, unit: Unit::Char, words: Words::Spaces, ..Self::new() }
    }

    /// Counts as dinglehopper 0.11 does: graphemes with all white space, under its equivalences, and
    /// words without punctuation. It trims each line of a plain text file first, which this does not.
    pub fn like_dinglehopper() -> Self {
        let spaced = Normalization::new().white_space(WhiteSpace::Keep);
        let normalization =
            DINGLEHOPPER.into_iter().fold(spaced, |all, (from, to)| all.equivalent(from, to));
        Self { normalization, words: Words::Unicode, ..Self::new() }
    }

    /// What is done to both texts, and to each token.
    pub fn normalization(self, normalization: Normalization) -> Self {
        Self { normalization, ..self }
    }

    /// Changes the normalisation that it has, such as that of a preset.
    pub fn adjust(self, change: impl FnOnce(Normalization) -> Normalization) -> Self {
        Self { normalization: change(self.normalization), ..self }
    }

    /// What counts as a character, in the aligner too.
    pub fn unit(self, unit: Unit) -> Self {
        Self { unit, ..self }
    }

    /// What counts as a word.
    pub fn words(self, words: Words) -> Self {
        Self { words, ..self }
    }

    /// How sentences and tokens are aligned. Its unit is replaced with the evaluator's, and the error
    /// rates always count plain edits.
    pub fn aligner(self, aligner: Aligner) -> Self {
        Self { aligner, ..self }
    }

    /// The character and word error rates, with their scripts.
    pub fn compare(&self, truth: &str, observed: &str) -> Comparison {
        Comparison::new(
            self.normalization.apply(truth),
            self.normalization.apply(observed),
            self.unit,
            self.words,
        )
    }

    /// All three levels, with the sentences and tokens of [`Document::from_text`].
    ///
    /// The texts are split as they are given, and then each token is normalised. So case and
    /// punctuation steer the splitting even where they are ignored.
    pub fn evaluate(&self, truth: &str, observed: &str) -> Result<Evaluation, Error> {
        self.evaluate_documents(Document::from_text(truth), Document::from_text(observed))
    }

    /// All three levels, with a pipeline's own sentences, tokens and tags.
    pub fn evaluate_documents(
        &self,
        truth: Document,
        observed: Document,
    ) -> Result<Evaluation, Error> {
        let [truth, observed] =
            [truth, observed].map(|document| document.normalized(&self.normalization));
        let alignment = self.aligner.clone().unit(self.unit).align(&truth, &observed)?;
        let comparison = self.compare(truth.text(), observed.text());
        let scores = comparison.scores.with_levels(&alignment, &truth, &observed);
        Ok(Evaluation {
            scores,
            comparison,
            truth,
            observed,
            alignment,
            longest: self.aligner.characters,
        })
    }
}
