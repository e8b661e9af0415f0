//! The result of an alignment: sentence groups, which contain token groups, which contain edits.

use std::ops::Range;

use edit_core::Edit;

/// The kind of a group, by how many truth units and observed units (sentences or tokens) it has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Shape {
    /// One truth unit and one observed unit, with or without character errors.
    OneToOne,
    /// One truth unit and no observed unit.
    Deleted,
    /// One observed unit and no truth unit.
    Inserted,
    /// One truth unit and several observed units.
    Split,
    /// Several truth units and one observed unit.
    Merged,
    /// Several units on each side, with different boundaries between them.
    Regrouped,
}

impl Shape {
    /// Classifies a group by its numbers of truth units and observed units.
    pub(super) fn of(truth: usize, observed: usize) -> Self {
        match (truth, observed) {
            (1, 1) => Self::OneToOne,
            (_, 0) => Self::Deleted,
            (0, _) => Self::Inserted,
            (1, _) => Self::Split,
            (_, 1) => Self::Merged,
            _ => Self::Regrouped,
        }
    }
}

/// Consecutive truth tokens, and the consecutive observed tokens that they are aligned with.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct TokenGroup {
    /// Indices into the truth's [`tokens`](crate::Document::tokens).
    pub truth: Range<usize>,
    /// Indices into the observed document's tokens.
    pub observed: Range<usize>,
    /// The kind of group, such as a split or a merge.
    pub shape: Shape,
    /// The edit distance between the two sides, each concatenated without separators.
    pub cost: f64,
    /// The character edits other than matches. Their ranges are bytes of the concatenated sides.
    pub errors: Vec<Edit>,
}

/// Consecutive truth sentences, and the consecutive observed sentences that they are aligned with.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct SentenceGroup {
    /// Indices into the truth's [`sentences`](crate::Document::sentences).
    pub truth: Range<usize>,
    /// Indices into the observed document's sentences.
    pub observed: Range<usize>,
    /// The kind of group, such as a split or a merge.
    pub shape: Shape,
    /// The sum of the costs of the token groups.
    pub cost: f64,
    /// The token groups, which cover all tokens of these sentences in order.
    pub tokens: Vec<TokenGroup>,
}

/// An alignment of two documents by sentences, tokens and characters. Every sentence and every
/// token appears in it exactly once, in document order.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Alignment {
    /// The sentence groups, in document order.
    pub sentences: Vec<SentenceGroup>,
    /// The sum of the costs of the sentence groups.
    pub cost: f64,
    /// `true` if it is proven that no alignment costs less. The book method may find the optimum
    /// without proving it.
    pub exact: bool,
}

impl Alignment {
    /// Returns the token groups of all sentence groups, in document order.
    pub fn tokens(&self) -> impl Iterator<Item = &TokenGroup> {
        self.sentences.iter().flat_map(|group| &group.tokens)
    }
}
