//! A document as a bag of words.

use std::collections::BTreeMap;

use crate::{Finder, Occurrence};

/// One word of a document's [bag](Finder::bag).
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Term<'a> {
    /// The word's place in the list that the finder was made from, from 0.
    pub index: usize,
    /// The word.
    pub word: &'a str,
    /// Its occurrences.
    pub count: usize,
    /// The same, with each counted as `e^-cost` and at most as 1: a term frequency in which a
    /// doubtful reading weighs less.
    pub score: f64,
}

/// Terms that are being added up, as from a [`Stream`](crate::Stream).
#[derive(Clone, Debug, Default)]
pub struct Bag<'a>(BTreeMap<usize, Term<'a>>);

impl<'a> Extend<Occurrence<'a>> for Bag<'a> {
    fn extend<I: IntoIterator<Item = Occurrence<'a>>>(&mut self, found: I) {
        for Occurrence { index, word, cost, .. } in found {
            let term = self.0.entry(index).or_insert(Term { index, word, count: 0, score: 0.0 });
            term.count += 1;
            term.score += (-cost).exp().min(1.0);
        }
    }
}

impl<'a> Bag<'a> {
    /// In the order of the word list.
    pub fn terms(self) -> Vec<Term<'a>> {
        self.0.into_values().collect()
    }
}

impl Finder {
    /// The words that occur in `document`, for a search engine to index. Each occurrence that
    /// [`find`](Self::find) gives counts, so leave the overlap policy as it is.
    ///
    /// ```
    /// let finder = tree_match::Finder::new(["harbour", "anchor"], &tree_match::Levenshtein)?;
    /// let bag = finder.bag("one harbour, then another harbonr").terms();
    /// assert_eq!((bag.len(), bag[0].word, bag[0].count), (1, "harbour", 2));
    /// assert_eq!(bag[0].score, 1.0 + (-1.0_f64).exp());
    /// # Ok::<(), tree_match::Error>(())
    /// ```
    pub fn bag<'a>(&'a self, document: &'a str) -> Bag<'a> {
        let mut bag = Bag::default();
        bag.extend(self.find(document));
        bag
    }
}
