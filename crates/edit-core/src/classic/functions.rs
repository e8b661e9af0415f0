//! The simple calls. Each takes two strings, compared by characters, or two slices of any tokens.

use super::Classic;
use crate::{AsText, Text};

#[inline]
fn count<S: Text + ?Sized>(classic: Classic, truth: &S, observed: &S) -> usize {
    classic.count_texts(truth, observed, usize::MAX).expect("gaps join any two texts")
}

/// The fewest insertions, deletions and substitutions that turn one text into the other.
///
/// ```
/// assert_eq!(edit_core::levenshtein("kitten", "sitting"), 3);
/// assert_eq!(edit_core::levenshtein(["a", "cat"], ["a", "fat", "cat"]), 1);
/// ```
#[inline]
pub fn levenshtein<A: AsText>(truth: A, observed: impl AsText<Text = A::Text>) -> usize {
    count(Classic::Levenshtein, truth.as_text(), observed.as_text())
}

/// As [`levenshtein`], with a swap of two neighbours as one edit. See [`Classic::Osa`].
///
/// ```
/// assert_eq!(edit_core::osa("their", "thier"), 1);
/// ```
#[inline]
pub fn osa<A: AsText>(truth: A, observed: impl AsText<Text = A::Text>) -> usize {
    count(Classic::Osa, truth.as_text(), observed.as_text())
}

/// As [`osa`], where swapped symbols may be edited around. See [`Classic::Damerau`].
///
/// ```
/// assert_eq!(edit_core::damerau("ca", "abc"), 2);
/// ```
#[inline]
pub fn damerau<A: AsText>(truth: A, observed: impl AsText<Text = A::Text>) -> usize {
    count(Classic::Damerau, truth.as_text(), observed.as_text())
}

/// The fewest insertions and deletions that turn one text into the other.
///
/// ```
/// assert_eq!(edit_core::indel("kitten", "sitting"), 5);
/// ```
#[inline]
pub fn indel<A: AsText>(truth: A, observed: impl AsText<Text = A::Text>) -> usize {
    count(Classic::Indel, truth.as_text(), observed.as_text())
}

/// The length of a longest common subsequence. [`Classic::Lcs`] is the matching distance.
///
/// ```
/// assert_eq!(edit_core::lcs("kitten", "sitting"), 4);
/// ```
#[inline]
pub fn lcs<A: AsText>(truth: A, observed: impl AsText<Text = A::Text>) -> usize {
    let (truth, observed) = (truth.as_text(), observed.as_text());
    (truth.count_symbols() + observed.count_symbols() - indel(truth, observed)) / 2
}

/// The number of places at which the texts differ, or `None` if their lengths do.
///
/// ```
/// assert_eq!(edit_core::hamming("karolin", "kathrin"), Some(3));
/// ```
#[inline]
pub fn hamming<A: AsText>(truth: A, observed: impl AsText<Text = A::Text>) -> Option<usize> {
    Classic::Hamming.count_texts(truth.as_text(), observed.as_text(), usize::MAX)
}
