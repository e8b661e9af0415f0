//! A document as a bag of words: the frequency of each search word in it.

use std::collections::BTreeMap;

use crate::finder::Finder;
use crate::occurrence::Occurrence;

/// One word of a document's [bag](Finder::bag).
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Term<'a> {
    /// The index of the word in the finder's word list, from 0.
    pub index: usize,
    /// The word, as it was given.
    pub word: &'a str,
    /// The number of occurrences.
    pub count: usize,
    /// A term frequency in which uncertain matches count for less: the sum of `min(1, e^-cost)`
    /// over the occurrences.
    pub score: f64,
}

/// The counts and scores of the words that were found. Occurrences can be added with [`Extend`],
/// for example from a [`Stream`](crate::Stream).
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
    /// Returns the words that occurred, in the order of the word list.
    pub fn terms(self) -> Vec<Term<'a>> {
        self.0.into_values().collect()
    }
}

impl Finder {
    /// Counts the words that occur in `document`, for a search engine to index. Every occurrence
    /// from [`find`](Self::find) is counted, so use the default
    /// [`Overlap::Best`](crate::Overlap::Best): with `All`, one word in the text counts several
    /// times.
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
