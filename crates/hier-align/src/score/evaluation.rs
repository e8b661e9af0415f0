//! The complete result of evaluating one pair of documents.

use super::comparison::Comparison;
use super::counts::Scores;
use crate::align::Alignment;
use crate::document::Document;

/// The scores of one pair of documents, with the alignments from which they were counted.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Evaluation {
    /// The error rates, and the counts for characters, tokens, sentences and tags.
    pub scores: Scores,
    /// The normalised texts, with their edit scripts by characters and by words.
    pub comparison: Comparison,
    /// The truth, with its tokens normalised.
    pub truth: Document,
    /// The observed document, with its tokens normalised.
    pub observed: Document,
    /// The alignment of `truth` and `observed` by sentences, tokens and characters.
    pub alignment: Alignment,
    /// The maximum number of truth and observed characters in one character confusion.
    #[cfg_attr(feature = "serde", serde(skip))]
    pub(crate) max_confusion_len: (usize, usize),
}
