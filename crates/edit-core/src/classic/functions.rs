//! The distances as free functions. Each takes two strings, which it compares by characters, or two
//! slices of any tokens.

use super::variant::Classic;
use crate::{AsText, Text};

/// Returns a distance that is defined for every pair, which is any but Hamming's.
#[inline]
fn distance<S: Text + ?Sized>(classic: Classic, truth: &S, observed: &S) -> usize {
    classic
        .count_text_edits(truth, observed, usize::MAX)
        .expect("insertions and deletions can turn any text into any other")
}

/// Returns the fewest insertions, deletions and substitutions that turn one text into the other.
///
/// ```
/// assert_eq!(edit_core::levenshtein("kitten", "sitting"), 3);
/// assert_eq!(edit_core::levenshtein(["a", "cat"], ["a", "fat", "cat"]), 1);
/// ```
#[inline]
pub fn levenshtein<A: AsText>(truth: A, observed: impl AsText<Text = A::Text>) -> usize {
    distance(Classic::Levenshtein, truth.as_text(), observed.as_text())
}

/// Returns the optimal string alignment distance: [`levenshtein`], with a transposition of two
/// adjacent symbols as one edit. See [`Classic::Osa`].
///
/// ```
/// assert_eq!(edit_core::osa("their", "thier"), 1);
/// ```
#[inline]
pub fn osa<A: AsText>(truth: A, observed: impl AsText<Text = A::Text>) -> usize {
    distance(Classic::Osa, truth.as_text(), observed.as_text())
}

/// Returns the full Damerau–Levenshtein distance: [`osa`], with insertions and deletions allowed
/// between transposed symbols. See [`Classic::Damerau`].
///
/// ```
/// assert_eq!(edit_core::damerau("ca", "abc"), 2);
/// ```
#[inline]
pub fn damerau<A: AsText>(truth: A, observed: impl AsText<Text = A::Text>) -> usize {
    distance(Classic::Damerau, truth.as_text(), observed.as_text())
}

/// Returns the fewest insertions and deletions that turn one text into the other.
///
/// ```
/// assert_eq!(edit_core::indel("kitten", "sitting"), 5);
/// ```
#[inline]
pub fn indel<A: AsText>(truth: A, observed: impl AsText<Text = A::Text>) -> usize {
    distance(Classic::Indel, truth.as_text(), observed.as_text())
}

/// Returns the length of a longest common subsequence. [`Classic::Lcs`] is the matching distance.
///
/// ```
/// assert_eq!(edit_core::lcs("kitten", "sitting"), 4);
/// ```
#[inline]
pub fn lcs<A: AsText>(truth: A, observed: impl AsText<Text = A::Text>) -> usize {
    let (truth, observed) = (truth.as_text(), observed.as_text());
    (truth.count_symbols() + observed.count_symbols() - indel(truth, observed)) / 2
}

/// Returns the number of positions at which the texts differ, or `None` if their lengths differ.
///
/// ```
/// assert_eq!(edit_core::hamming("karolin", "kathrin"), Some(3));
/// ```
#[inline]
pub fn hamming<A: AsText>(truth: A, observed: impl AsText<Text = A::Text>) -> Option<usize> {
    Classic::Hamming.count_text_edits(truth.as_text(), observed.as_text(), usize::MAX)
}
