//! The public types of the token ratios, and the sorting of words that both start with.

use std::borrow::Cow;

use super::reference;
use super::token_set::TokenSetKernel;
use crate::classic::ClassicKernel;
use crate::engine::{Kernel, Preprocessor};
use crate::{Alphabet, AsText, Indel, Metric};

/// The token-sort ratio: the [`Indel`] similarity of two strings after the words of each are sorted and
/// joined with one space. It ignores the order of words.
///
/// Words are separated as by Python's `str.split`: by Unicode white space, and by U+001C to U+001F.
/// Two strings with no words have similarity 1.
///
/// As a [`Metric`], its distance is 1 minus the [`similarity`](Self::similarity), and it has no edit
/// scripts. [`Scaled::cutoff`](crate::Scaled::cutoff) turns a least similarity into a cutoff.
///
/// ```
/// assert_eq!(edit_core::TokenSort.similarity("Smith  John", "John Smyth"), 0.9);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct TokenSort;

/// The token-set ratio, which ignores the order of words, repeated words, and words that only one of
/// the strings adds.
///
/// Each string becomes the sorted words that both have, followed by its own other words, sorted. The
/// ratio is the highest [`Indel`] similarity among those two strings and their common words alone. A
/// string with no words has similarity 0, even to itself. In other respects it is like [`TokenSort`].
///
/// ```
/// assert_eq!(edit_core::TokenSet.similarity("Smith John", "Dr John Smith"), 1.0);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct TokenSet;

/// Returns the words of `text` in order of their code points.
fn sorted_words(text: &str) -> Vec<&str> {
    let is_separator = |c: char| c.is_whitespace() || matches!(c, '\u{1c}'..='\u{1f}');
    let mut words: Vec<&str> = text.split(is_separator).filter(|word| !word.is_empty()).collect();
    words.sort_unstable();
    words
}

fn sort_words(text: &str) -> String {
    sorted_words(text).join(" ")
}

fn sort_distinct_words(text: &str) -> String {
    let mut words = sorted_words(text);
    words.dedup();
    words.join(" ")
}

impl TokenSort {
    /// Returns the similarity, from 0 to 1.
    pub fn similarity(
        self,
        truth: impl AsText<Text = str>,
        observed: impl AsText<Text = str>,
    ) -> f64 {
        Indel.similarity(sort_words(truth.as_text()), sort_words(observed.as_text()))
    }

    /// Computes the distance from its definition. It is slow, and serves to test the fast paths.
    #[doc(hidden)]
    pub fn reference_distance(self, truth: &str, observed: &str) -> f64 {
        reference::scaled_indel(&sort_words(truth), &sort_words(observed))
    }
}

impl Metric for TokenSort {
    fn symbols(&self) -> Cow<'_, Alphabet> {
        Cow::Owned(Alphabet::default())
    }

    fn kernel(&self) -> &dyn Kernel {
        &ClassicKernel::SCALED_INDEL
    }

    fn preprocessor(&self) -> Option<Preprocessor<str>> {
        Some(sort_words)
    }

    fn score(&self, truth: &str, observed: &str, max_cost: f64) -> Option<f64> {
        Indel.scaled().score(sort_words(truth).as_str(), &sort_words(observed), max_cost)
    }
}

impl TokenSet {
    /// Returns the similarity, from 0 to 1.
    pub fn similarity(
        self,
        truth: impl AsText<Text = str>,
        observed: impl AsText<Text = str>,
    ) -> f64 {
        self.distance(truth, observed).map_or(0.0, |distance| 1.0 - distance)
    }

    /// Computes the distance from its definition. It is slow, and serves to test the fast paths.
    #[doc(hidden)]
    pub fn reference_distance(self, truth: &str, observed: &str) -> f64 {
        reference::token_set(&sorted_words(truth), &sorted_words(observed))
    }
}

impl Metric for TokenSet {
    fn symbols(&self) -> Cow<'_, Alphabet> {
        let mut alphabet = Alphabet::default();
        alphabet.insert(" ");
        Cow::Owned(alphabet)
    }

    fn kernel(&self) -> &dyn Kernel {
        &TokenSetKernel { space: 0 }
    }

    fn preprocessor(&self) -> Option<Preprocessor<str>> {
        Some(sort_distinct_words)
    }

    fn score(&self, truth: &str, observed: &str, max_cost: f64) -> Option<f64> {
        // A character's code point serves as its symbol.
        let [x, y] = [truth, observed]
            .map(|text| Vec::from_iter(sort_distinct_words(text).chars().map(u32::from)));
        TokenSetKernel { space: ' '.into() }.distance(&x, &y, max_cost)
    }
}
