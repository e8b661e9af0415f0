//! Counts that add up across pages, and the ratios between them.

use std::ops::AddAssign;

use crate::{Alignment, Document, Shape};

fn ratio(part: usize, whole: usize) -> Option<f64> {
    (whole > 0).then(|| part as f64 / whole as f64)
}

/// Errors against the length of the truth. It is serialised with its `rate`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Deserialize))]
#[non_exhaustive]
pub struct ErrorRate {
    /// The units of the truth.
    pub truth: usize,
    /// Those of the observed text.
    pub observed: usize,
    /// The fewest insertions, deletions and substitutions that lead from one to the other.
    pub errors: usize,
}

impl ErrorRate {
    /// Errors for each unit of the truth, which can be over 1. `None` if the truth is empty.
    pub fn rate(&self) -> Option<f64> {
        ratio(self.errors, self.truth)
    }
}

/// How many units of the two sides correspond. It is serialised with its three ratios.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Deserialize))]
#[non_exhaustive]
pub struct Agreement {
    /// The units of the truth.
    pub truth: usize,
    /// Those of the observed text.
    pub observed: usize,
    /// The correct ones.
    pub correct: usize,
}

impl Agreement {
    /// The share of the observed units that is correct, if there are any.
    pub fn precision(&self) -> Option<f64> {
        ratio(self.correct, self.observed)
    }

    /// The share of the truth's units that is correct, if there are any.
    pub fn recall(&self) -> Option<f64> {
        ratio(self.correct, self.truth)
    }

    /// The harmonic mean of the two, if either side has a unit.
    pub fn f1(&self) -> Option<f64> {
        ratio(2 * self.correct, self.truth + self.observed)
    }
}

/// The groups of each [`Shape`] but one to one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Changes {
    /// One became several.
    pub splits: usize,
    /// Several became one.
    pub merges: usize,
    /// Several became several.
    pub regroupings: usize,
    /// One came from nothing.
    pub insertions: usize,
    /// One was lost.
    pub deletions: usize,
}

/// All the counts of a page. Those of several pages add up to their pooled figures.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Scores {
    /// The character error rate.
    pub characters: ErrorRate,
    /// The word error rate.
    pub words: ErrorRate,
    /// The same if order does not count: the words that are missing or those that are extra,
    /// whichever are more.
    pub unordered_words: ErrorRate,
    /// The paper's Table 1. A character is correct if the script matches it.
    pub symbols: Agreement,
    /// Punctuation among those.
    pub punctuation: Agreement,
    /// White space among those.
    pub white_space: Agreement,
    /// The paper's Table 2. Each group with both sides is one correct unit.
    pub sentences: Agreement,
    /// Likewise. This measures how the text was cut up, and not how its tokens are spelled.
    pub tokens: Agreement,
    /// If either side has tags. One is correct if a one-to-one pair of tokens shares it.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub tags: Option<Agreement>,
    /// What happened to sentences.
    pub sentence_changes: Changes,
    /// What happened to tokens.
    pub token_changes: Changes,
}

fn level(
    truth: usize,
    observed: usize,
    shapes: impl Iterator<Item = Shape>,
) -> (Agreement, Changes) {
    let (mut changes, mut kept) = (Changes::default(), 0);
    for shape in shapes {
        *match shape {
            Shape::OneToOne => &mut kept,
            Shape::Deleted => &mut changes.deletions,
            Shape::Inserted => &mut changes.insertions,
            Shape::Split => &mut changes.splits,
            Shape::Merged => &mut changes.merges,
            Shape::Regrouped => &mut changes.regroupings,
        } += 1;
    }
    (
        Agreement {
            truth,
            observed,
            correct: kept + changes.splits + changes.merges + changes.regroupings,
        },
        changes,
    )
}

impl Scores {
    pub(crate) fn with_levels(
        mut self,
        alignment: &Alignment,
        truth: &Document,
        observed: &Document,
    ) -> Self {
        let (x, y, shapes) = (
            truth.tokens(),
            observed.tokens(),
            alignment.sentences.iter().map(|group| group.shape),
        );
        (self.sentences, self.sentence_changes) =
            level(truth.sentences().len(), observed.sentences().len(), shapes);
        (self.tokens, self.token_changes) =
            level(x.len(), y.len(), alignment.tokens().map(|group| group.shape));
        let [truth, observed] =
            [x, y].map(|tokens| tokens.iter().filter(|token| token.tag.is_some()).count());
        let pairs = alignment.tokens().filter(|group| group.shape == Shape::OneToOne);
        let correct = pairs
            .map(|group| (&x[group.truth.start].tag, &y[group.observed.start].tag))
            .filter(|(a, b)| a.is_some() && a == b);
        self.tags =
            (truth + observed > 0).then(|| Agreement { truth, observed, correct: correct.count() });
        self
    }
}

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
    ErrorRate: truth, observed, errors;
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
        pages.for_each(|page| sum += page);
        sum
    }
}

#[cfg(feature = "serde")]
macro_rules! serialize_with_ratios {
    ($($counts:ident: $($field:ident),* and $($ratio:ident),*;)*) => {$(
        impl serde::Serialize for $counts {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                use serde::ser::SerializeMap;
                let mut map = serializer.serialize_map(None)?;
                $(map.serialize_entry(stringify!($field), &self.$field)?;)*
                $(map.serialize_entry(stringify!($ratio), &self.$ratio())?;)*
                map.end()
            }
        }
    )*};
}

#[cfg(feature = "serde")]
serialize_with_ratios! {
    ErrorRate: truth, observed, errors and rate;
    Agreement: truth, observed, correct and precision, recall, f1;
}
