//! Classification of strings by their k nearest neighbours.
//!
//! **Method.** The k-nearest-neighbour rule, with equal votes or with the distance-weighted votes
//! of Dudani (1976).
//!
//! **Complexity.** One dictionary search for each query, and `O(k²)` label comparisons at most.
//!
//! **Invariant.** Labels are tallied in order of their nearest neighbour, and a later label must
//! have strictly more votes to win. Ties are therefore resolved deterministically.

use std::fmt;

use edit_core::{AsText, Dictionary, Keep, Match, Metric, Text};

/// The rule by which the `k` nearest neighbours of a query choose its label. Among tied labels, the
/// one with the nearest neighbour wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Vote {
    /// Each of the `k` neighbours has one vote. `Majority(1)` is the nearest-neighbour rule.
    Majority(usize),
    /// The votes of the `k` neighbours decrease linearly with their cost, from 1 for the nearest to
    /// 0 for the farthest (Dudani's rule).
    Weighted(usize),
}

impl Vote {
    fn neighbour_count(self) -> usize {
        let (Self::Majority(count) | Self::Weighted(count)) = self;
        count
    }

    /// Returns the label chosen by the first `k` of `neighbours`, which must be sorted nearest
    /// first. The result of one search can thus be reused to compare several rules.
    ///
    /// `labels` holds the label of each dictionary entry. Returns `None` if no neighbour votes, or
    /// if a voting neighbour's index is outside `labels`.
    pub fn decide<'a, L: PartialEq>(self, neighbours: &[Match], labels: &'a [L]) -> Option<&'a L> {
        let neighbours = &neighbours[..self.neighbour_count().min(neighbours.len())];
        let (nearest, farthest) = (neighbours.first()?.cost, neighbours.last()?.cost);
        let mut tally: Vec<(&L, f64)> = Vec::new();
        for neighbour in neighbours {
            let weight = match self {
                Self::Weighted(_) if farthest > nearest => {
                    (farthest - neighbour.cost) / (farthest - nearest)
                }
                _ => 1.0,
            };
            let label = labels.get(neighbour.index)?;
            match tally.iter_mut().find(|(seen, _)| *seen == label) {
                Some((_, votes)) => *votes += weight,
                None => tally.push((label, weight)),
            }
        }
        let winner =
            tally.into_iter().reduce(|best, next| if next.1 > best.1 { next } else { best });
        winner.map(|(label, _)| label)
    }
}

/// A nearest-neighbour classifier of strings, under any [`Metric`].
///
/// The labelled examples take the role of the truth, so a conditional model ranks them by
/// `p(query | example)`.
///
/// ```
/// use transducer_em::edit_core::Levenshtein;
/// use transducer_em::{Classifier, Vote};
///
/// let examples = [("0011", "up"), ("0111", "up"), ("7766", "down")];
/// let classifier = Classifier::new(Levenshtein, examples);
/// assert_eq!(classifier.classify("776"), Some(&"down"));
/// assert_eq!(classifier.vote(Vote::Majority(3)).classify("776"), Some(&"up"));
/// ```
pub struct Classifier<L, S: Text + ?Sized = str> {
    dictionary: Dictionary<S>,
    labels: Vec<L>,
    vote: Vote,
}

impl<L: PartialEq, S: Text + ?Sized> Classifier<L, S> {
    /// Prepares `(text, label)` examples for the nearest-neighbour rule.
    pub fn new<A: AsText<Text = S>>(
        metric: impl Metric<S>,
        examples: impl IntoIterator<Item = (A, L)>,
    ) -> Self {
        let (texts, labels): (Vec<A>, Vec<L>) = examples.into_iter().unzip();
        Self { dictionary: metric.dictionary(texts), labels, vote: Vote::Majority(1) }
    }

    /// Sets the voting rule. The default is `Vote::Majority(1)`.
    #[must_use]
    pub fn vote(self, vote: Vote) -> Self {
        Self { vote, ..self }
    }

    /// Returns the label of `query`, or `None` if it has no neighbour.
    pub fn classify(&self, query: impl AsText<Text = S>) -> Option<&L> {
        self.vote.decide(&self.dictionary.best(query, self.vote.neighbour_count()), &self.labels)
    }

    /// Runs [`classify`](Self::classify) on each query, in parallel.
    pub fn classify_many(
        &self,
        queries: impl IntoIterator<Item: AsText<Text = S>>,
    ) -> Vec<Option<&L>> {
        let found =
            self.dictionary.search_many(queries, Keep::all().best(self.vote.neighbour_count()));
        found.iter().map(|neighbours| self.vote.decide(neighbours, &self.labels)).collect()
    }
}

impl<L: Clone, S: Text + ?Sized> Clone for Classifier<L, S> {
    fn clone(&self) -> Self {
        Self { dictionary: self.dictionary.clone(), labels: self.labels.clone(), vote: self.vote }
    }
}

impl<L, S: Text + ?Sized> fmt::Debug for Classifier<L, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Classifier")
            .field("examples", &self.labels.len())
            .field("vote", &self.vote)
            .finish_non_exhaustive()
    }
}
