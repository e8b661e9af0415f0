//! The entry point that normalises, aligns and scores two texts.

use edit_core::Unit;
use edit_core::engine::parallel;

use crate::align::Aligner;
use crate::document::Document;
use crate::error::Error;
use crate::score::{Comparison, Evaluation, Rates, character_distance, ratio, word_distance};
use crate::text::{Form, Normalization, WhiteSpace, Words};

/// The replacements that dinglehopper 0.11 applies, in its order: ligatures, then character
/// variants.
#[rustfmt::skip]
const DINGLEHOPPER_EQUIVALENCES: [(&str, &str); 32] = [
    ("\u{eba6}", "ſſ"), ("\u{eba7}", "ſſi"), ("\u{f502}", "ch"), ("\u{eec4}", "ck"),
    ("\u{f4f9}", "ll"), ("\u{eba2}", "ſi"), ("\u{eada}", "ſt"), ("\u{fb01}", "fi"),
    ("\u{fb00}", "ff"), ("\u{fb02}", "fl"), ("\u{fb03}", "ffi"), ("\u{eec5}", "ct"),
    ("\u{eedc}", "tz"), ("\u{f532}", "as"), ("\u{f533}", "is"), ("\u{f534}", "us"),
    ("\u{f535}", "Qu"), ("\u{133}", "ij"), ("\u{e8bf}", "q&"), ("\u{eba5}", "ſp"),
    ("\u{fb06}", "st"), ("\u{e72b}", "ü"), ("\u{e42c}", "ä"), ("==", "–"),
    ("\u{2014}", "–"), ("\u{e644}", "ö"), ("\u{2019}", "'"), ("\u{2e17}", "-"),
    ("a\u{364}", "ä"), ("o\u{364}", "ö"), ("u\u{364}", "ü"), ("\u{f50e}", "q\u{301}"),
];

/// Calls [`Evaluator::evaluate`] with the default options.
///
/// # Errors
///
/// Returns [`Error::LongToken`] if a token has more than [`Aligner::MAX_TOKEN`] characters, and
/// [`Error::TooLarge`] if aligning one segment of the texts would exceed the memory limit.
pub fn evaluate(truth: &str, observed: &str) -> Result<Evaluation, Error> {
    Evaluator::new().evaluate(truth, observed)
}

/// Options for scoring an observed text against its truth. By default a character is a grapheme in
/// NFC, each run of white space counts as one space, and words are split at white space.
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

/// Sums the `(errors, truth length)` that `count` returns for each pair, and divides the sums.
fn pooled_rate<T: AsRef<str> + Sync>(
    pairs: &[(T, T)],
    count: impl Fn([&str; 2]) -> (usize, usize) + Send + Sync,
) -> Option<f64> {
    let counts = parallel::map(pairs.len(), |index| {
        count([pairs[index].0.as_ref(), pairs[index].1.as_ref()])
    });
    ratio(counts.iter().map(|count| count.0).sum(), counts.iter().map(|count| count.1).sum())
}

impl Evaluator {
    /// Creates an evaluator with the default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Creates an evaluator that counts as jiwer 4 does. Characters are code points without Unicode
    /// normalisation, and white space is only trimmed from the ends of the text.
    pub fn like_jiwer() -> Self {
        let normalization =
            Normalization::new().form(Form::Unchanged).white_space(WhiteSpace::Trim);
        Self { normalization, unit: Unit::Char, words: Words::Spaces, ..Self::new() }
    }

    /// Creates an evaluator that counts as dinglehopper 0.11 does. Characters are graphemes under
    /// its equivalences, all white space is kept, and words exclude punctuation. dinglehopper also
    /// trims each line of a plain text file, which this evaluator does not.
    pub fn like_dinglehopper() -> Self {
        let mut normalization = Normalization::new().white_space(WhiteSpace::Keep);
        for (from, to) in DINGLEHOPPER_EQUIVALENCES {
            normalization = normalization.equivalent(from, to);
        }
        Self { normalization, words: Words::Unicode, ..Self::new() }
    }

    /// Sets the normalisation, which is applied to both texts and to each token.
    pub fn normalization(self, normalization: Normalization) -> Self {
        Self { normalization, ..self }
    }

    /// Modifies the current normalisation, for example to add an option to
    /// [`like_jiwer`](Self::like_jiwer).
    pub fn adjust(self, change: impl FnOnce(Normalization) -> Normalization) -> Self {
        Self { normalization: change(self.normalization), ..self }
    }

    /// Sets what counts as a character, both in the error rate and in the aligner.
    pub fn unit(self, unit: Unit) -> Self {
        Self { unit, ..self }
    }

    /// Sets the rule by which texts are split into words for the word error rate.
    pub fn words(self, words: Words) -> Self {
        Self { words, ..self }
    }

    /// Sets the aligner of sentences and tokens. Its unit is replaced with the evaluator's. Its
    /// costs do not affect the error rates, which always use unit costs.
    pub fn aligner(self, aligner: Aligner) -> Self {
        Self { aligner, ..self }
    }

    /// Returns the character and word error rates with their edit scripts, without aligning
    /// sentences or tokens.
    pub fn compare(&self, truth: &str, observed: &str) -> Comparison {
        Comparison::new([truth, observed], &self.normalization, self.unit, self.words)
    }

    /// Returns the scores of [`compare`](Self::compare) without the edit scripts. Texts of over 4 MiB
    /// are aligned piece by piece, in linear time and little memory: see [`Rates::upper_bounds`].
    pub fn rates(&self, truth: &str, observed: &str) -> Rates {
        Rates::new([truth, observed], &self.normalization, self.unit, self.words)
    }

    /// Returns the word error rate of `(truth, observed)` pairs: all their errors, divided by all the
    /// words of their truths. It is exact, and `None` if the truths have no words.
    ///
    /// ```
    /// let pairs = [("the mill burned", "the mill turned"), ("nobody was hurt", "")];
    /// assert_eq!(hier_align::Evaluator::new().wer(&pairs), Some(4.0 / 6.0));
    /// ```
    pub fn wer<T: AsRef<str> + Sync>(&self, pairs: &[(T, T)]) -> Option<f64> {
        pooled_rate(pairs, |texts| {
            let [truth, observed] = texts.map(|text| match self.words {
                // These words are the same whatever is done to the white space between them.
                Words::WhiteSpace => self.normalization.apply_all_but_white_space(text),
                _ => self.normalization.apply_for_words(text),
            });
            word_distance(&truth, &observed, self.words)
        })
    }

    /// Returns the character error rate of `(truth, observed)` pairs, as [`wer`](Self::wer) does for words.
    pub fn cer<T: AsRef<str> + Sync>(&self, pairs: &[(T, T)]) -> Option<f64> {
        let normalization = &self.normalization;
        pooled_rate(pairs, |texts| {
            let [truth, observed] =
                texts.map(|text| normalization.finish(normalization.apply_for_words(text)));
            character_distance(&truth, &observed, self.unit)
        })
    }

    /// Scores two raw texts by characters, tokens and sentences, as split by
    /// [`Document::from_text`].
    ///
    /// The texts are split first, and then each token is normalised. Case and punctuation therefore
    /// affect the splitting even if the normalisation ignores them.
    ///
    /// # Errors
    ///
    /// Fails as [`Aligner::align`] does.
    pub fn evaluate(&self, truth: &str, observed: &str) -> Result<Evaluation, Error> {
        self.evaluate_documents(Document::from_text(truth), Document::from_text(observed))
    }

    /// Scores two documents that have your own sentences, tokens and tags.
    ///
    /// # Errors
    ///
    /// Fails as [`Aligner::align`] does.
    pub fn evaluate_documents(
        &self,
        truth: Document,
        observed: Document,
    ) -> Result<Evaluation, Error> {
        let [truth, observed] =
            [truth, observed].map(|document| document.normalized(&self.normalization));
        let alignment = self.aligner.clone().unit(self.unit).align(&truth, &observed)?;
        let comparison = self.compare(truth.text(), observed.text());
        let scores = comparison.scores.with_alignment_counts(&alignment, &truth, &observed);
        Ok(Evaluation {
            scores,
            comparison,
            truth,
            observed,
            alignment,
            max_confusion_len: self.aligner.max_characters,
        })
    }
}
