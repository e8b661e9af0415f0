//! The counts that are summed across pages, and the rates that are computed from them.

use std::ops::AddAssign;

use crate::align::{Alignment, Shape};
use crate::document::Document;

pub(crate) fn ratio(part: usize, whole: usize) -> Option<f64> {
    (whole > 0).then(|| part as f64 / whole as f64)
}

/// The counts behind a character or word error rate. Its serialised form also includes the `rate`.
///
/// The substitutions, deletions and insertions are those of one minimum-cost alignment. Where several
/// alignments tie, another tool may divide the same number of errors differently.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Deserialize))]
#[non_exhaustive]
pub struct ErrorRate {
    /// The number of characters or words in the truth.
    pub truth: usize,
    /// The number of characters or words in the observed text.
    pub observed: usize,
    /// The minimum number of insertions, deletions and substitutions that turn the truth into the
    /// observed text.
    pub errors: usize,
    /// The number of characters or words of the truth that were recognised as others.
    #[cfg_attr(feature = "serde", serde(default))]
    pub substitutions: usize,
    /// The number of characters or words of the truth that the observed text lacks.
    #[cfg_attr(feature = "serde", serde(default))]
    pub deletions: usize,
    /// The number of observed characters or words that the truth lacks.
    #[cfg_attr(feature = "serde", serde(default))]
    pub insertions: usize,
}

/// Counts that release 0.1.0 stored do not divide their errors by kind, and are written without that division.
#[cfg(feature = "serde")]
impl serde::Serialize for ErrorRate {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        use serde::ser::SerializeMap;
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("truth", &self.truth)?;
        map.serialize_entry("observed", &self.observed)?;
        map.serialize_entry("errors", &self.errors)?;
        map.serialize_entry("rate", &self.rate())?;
        if self.substitutions + self.deletions + self.insertions == self.errors {
            map.serialize_entry("substitutions", &self.substitutions)?;
            map.serialize_entry("deletions", &self.deletions)?;
            map.serialize_entry("insertions", &self.insertions)?;
        }
        map.end()
    }
}

impl ErrorRate {
    /// Returns the errors divided by the length of the truth, which can exceed 1. Returns `None` if
    /// the truth is empty.
    pub fn rate(&self) -> Option<f64> {
        ratio(self.errors, self.truth)
    }
}

/// The counts behind precision, recall and F1. Its serialised form also includes those three
/// ratios.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Deserialize))]
#[non_exhaustive]
pub struct Agreement {
    /// The number of units in the truth.
    pub truth: usize,
    /// The number of units in the observed text.
    pub observed: usize,
    /// The number of correct units. Each field of [`Scores`] defines what is correct for its units.
    pub correct: usize,
}

impl Agreement {
    /// Returns `correct / observed`, or `None` if there are no observed units.
    pub fn precision(&self) -> Option<f64> {
        ratio(self.correct, self.observed)
    }

    /// Returns `correct / truth`, or `None` if there are no truth units.
    pub fn recall(&self) -> Option<f64> {
        ratio(self.correct, self.truth)
    }

    /// Returns the harmonic mean of precision and recall, or `None` if neither side has a unit.
    pub fn f1(&self) -> Option<f64> {
        ratio(2 * self.correct, self.truth + self.observed)
    }
}

/// The number of aligned groups of each [`Shape`], other than one to one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Changes {
    /// Groups of one truth unit and several observed units.
    pub splits: usize,
    /// Groups of several truth units and one observed unit.
    pub merges: usize,
    /// Groups with several units on each side.
    pub regroupings: usize,
    /// Observed units that have no counterpart in the truth.
    pub insertions: usize,
    /// Truth units that have no counterpart in the observed text.
    pub deletions: usize,
}

/// All counts for one page. Summing the scores of several pages gives their pooled (micro-averaged)
/// figures.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Scores {
    /// The character error rate.
    pub characters: ErrorRate,
    /// The word error rate.
    pub words: ErrorRate,
    /// The word error rate with word order ignored. Its errors are the number of missing words or
    /// the number of extra words, whichever is greater.
    pub unordered_words: ErrorRate,
    /// Precision and recall of all characters, as in Table 1 of Lopresti (2005). A character is
    /// correct if the edit script matches it.
    pub symbols: Agreement,
    /// Precision and recall of punctuation characters, counted as for `symbols`.
    pub punctuation: Agreement,
    /// Precision and recall of white-space characters, counted as for `symbols`.
    pub white_space: Agreement,
    /// Precision and recall of sentence boundaries, as in Table 2 of Lopresti (2005). Each group
    /// that has both truth and observed sentences counts as one correct unit, whatever its
    /// character errors.
    pub sentences: Agreement,
    /// Precision and recall of token boundaries, counted as for `sentences`. It scores only how the
    /// text was divided: a misspelled token with the right boundaries is correct.
    pub tokens: Agreement,
    /// Precision and recall of tags, or `None` if neither document has any. A tag is correct if two
    /// tokens that are aligned one to one both have it.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub tags: Option<Agreement>,
    /// The numbers of sentence splits, merges, regroupings, insertions and deletions.
    pub sentence_changes: Changes,
    /// The numbers of token splits, merges, regroupings, insertions and deletions.
    pub token_changes: Changes,
}

/// Counts the groups of one level, sentences or tokens, in documents of `truth` and `observed` units.
fn count_groups(
    truth: usize,
    observed: usize,
    shapes: impl Iterator<Item = Shape>,
) -> (Agreement, Changes) {
    let mut changes = Changes::default();
    let mut one_to_one = 0;
    for shape in shapes {
        match shape {
            Shape::OneToOne => one_to_one += 1,
            Shape::Deleted => changes.deletions += 1,
            Shape::Inserted => changes.insertions += 1,
            Shape::Split => changes.splits += 1,
            Shape::Merged => changes.merges += 1,
            Shape::Regrouped => changes.regroupings += 1,
        }
    }
    let correct = one_to_one + changes.splits + changes.merges + changes.regroupings;
    (Agreement { truth, observed, correct }, changes)
}

/// Counts the tags of both documents and the correct ones. Returns `None` if there are no tags.
fn count_tags(alignment: &Alignment, truth: &Document, observed: &Document) -> Option<Agreement> {
    let correct =
        alignment.tokens().filter(|group| group.shape == Shape::OneToOne).filter(|group| {
            let tag = &truth.tokens()[group.truth.start].tag;
            tag.is_some() && *tag == observed.tokens()[group.observed.start].tag
        });
    let [truth, observed] = [truth, observed]
        .map(|document| document.tokens().iter().filter(|token| token.tag.is_some()).count());
    (truth + observed > 0).then(|| Agreement { truth, observed, correct: correct.count() })
}

impl Scores {
    /// Fills in the counts for sentences, tokens and tags from the alignment of two documents.
    pub(crate) fn with_alignment_counts(
        mut self,
        alignment: &Alignment,
        truth: &Document,
        observed: &Document,
    ) -> Self {
        let sentence_shapes = alignment.sentences.iter().map(|group| group.shape);
        (self.sentences, self.sentence_changes) =
            count_groups(truth.sentences().len(), observed.sentences().len(), sentence_shapes);
        let token_shapes = alignment.tokens().map(|group| group.shape);
        (self.tokens, self.token_changes) =
            count_groups(truth.tokens().len(), observed.tokens().len(), token_shapes);
        self.tags = count_tags(alignment, truth, observed);
        self
    }
}

/// Implements `AddAssign` by adding each of the listed fields.
macro_rules! add_fields {
    ($($counts:ty: $($field:ident),*;)*) => {$(
        impl AddAssign for $counts {
            fn add_assign(&mut self, other: Self) {
                $(self.$field += other.$field;)*
            }
        }
    )*};
}

add_fields! {
    ErrorRate: truth, observed, errors, substitutions, deletions, insertions;
    Agreement: truth, observed, correct;
    Changes: splits, merges, regroupings, insertions, deletions;
}

impl AddAssign for Scores {
    fn add_assign(&mut self, other: Self) {
        self.characters += other.characters;
        self.words += other.words;
        self.unordered_words += other.unordered_words;
        self.symbols += other.symbols;
        self.punctuation += other.punctuation;
        self.white_space += other.white_space;
        self.sentences += other.sentences;
        self.tokens += other.tokens;
        self.sentence_changes += other.sentence_changes;
        self.token_changes += other.token_changes;
        if let Some(tags) = other.tags {
            *self.tags.get_or_insert_default() += tags;
        }
    }
}

impl std::iter::Sum for Scores {
    fn sum<I: Iterator<Item = Self>>(pages: I) -> Self {
        let mut sum = Self::default();
        for page in pages {
            sum += page;
        }
        sum
    }
}

#[cfg(feature = "serde")]
impl serde::Serialize for Agreement {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        use serde::ser::SerializeMap;
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("truth", &self.truth)?;
        map.serialize_entry("observed", &self.observed)?;
        map.serialize_entry("correct", &self.correct)?;
        map.serialize_entry("precision", &self.precision())?;
        map.serialize_entry("recall", &self.recall())?;
        map.serialize_entry("f1", &self.f1())?;
        map.end()
    }
}
