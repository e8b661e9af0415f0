//! Finds the best words of a list for an observed word, with or without a prior on the words.
//!
//! **Method.** This is the noisy-channel rule: a word's score is its cost under a metric plus a
//! weight times `-ln p(word)`. The list is split into bands of similar frequency, and the bands are
//! searched from the most frequent down, each with a cutoff that the best score so far sets.
//!
//! **Complexity.** A query takes at most two dictionary searches in each band.
//!
//! **Invariant.** No word has a lower prior cost than its band's minimum. A word past the band's
//! cutoff therefore cannot reach the best score, and the result is that of scoring every word.

use std::borrow::Cow;
use std::collections::BTreeMap;

use edit_core::engine::parallel;
use edit_core::{Dictionary, Keep, Match, Metric};
use unicode_normalization::UnicodeNormalization;

use super::datasets::Pair;

/// Scores that differ by no more than this are tied.
const TIE_TOLERANCE: f64 = 1e-9;

/// The range of prior costs within one frequency band.
const BAND_WIDTH: f64 = 2.0;

/// What is done to both the word list and the observed word before they are compared.
#[derive(Clone, Copy)]
pub enum Preprocessing {
    None,
    /// NFKC, which expands ligatures, and then straight quotes and apostrophes for curly ones.
    Fold,
}

impl Preprocessing {
    pub fn apply(self, text: &str) -> Cow<'_, str> {
        let straighten = |c| match c {
            '‘' | '’' | '‚' | '‛' | 'ʼ' => '\'',
            '“' | '”' | '„' | '‟' => '"',
            other => other,
        };
        match self {
            Self::Fold if !text.is_ascii() => text.nfkc().map(straighten).collect(),
            _ => text.into(),
        }
    }
}

/// Returns the share of the best-scoring candidates that are `truth`: 1 if it wins alone, and `1/n`
/// if it is one of `n` that tie. A candidate is a word and its score.
pub fn credit(candidates: &[(&str, f64)], truth: &str) -> f64 {
    let best = candidates.iter().map(|candidate| candidate.1).fold(f64::INFINITY, f64::min);
    let winners = || candidates.iter().filter(|candidate| candidate.1 <= best + TIE_TOLERANCE);
    winners().filter(|winner| winner.0 == truth).count() as f64 / winners().count().max(1) as f64
}

/// Words of similar frequency.
struct Band {
    dictionary: Dictionary,
    /// The index in the whole word list of each entry of `dictionary`.
    word_indices: Vec<usize>,
    min_prior_cost: f64,
}

/// A word list that is prepared for search under one metric.
pub struct Ranker<'a> {
    words: &'a [String],
    prior_costs: Option<&'a [f64]>,
    preprocessing: Preprocessing,
    /// The most frequent band comes first. Without a prior there is only one.
    bands: Vec<Band>,
}

impl<'a> Ranker<'a> {
    /// Prepares `words`. If `prior_costs` is given, it holds `-ln p(word)` for each of them.
    pub fn new(
        metric: impl Metric,
        preprocessing: Preprocessing,
        words: &'a [String],
        prior_costs: Option<&'a [f64]>,
    ) -> Self {
        let mut ranker = Self { words, prior_costs, preprocessing, bands: Vec::new() };
        let mut indices_by_band: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for index in 0..words.len() {
            let band = (ranker.prior_cost(index) / BAND_WIDTH) as usize;
            indices_by_band.entry(band).or_default().push(index);
        }
        for word_indices in indices_by_band.into_values() {
            let entries: Vec<_> =
                word_indices.iter().map(|&index| preprocessing.apply(&words[index])).collect();
            let dictionary = metric.dictionary(entries.iter().map(|entry| &**entry));
            let costs = word_indices.iter().map(|&index| ranker.prior_cost(index));
            let min_prior_cost = costs.fold(f64::INFINITY, f64::min);
            ranker.bands.push(Band { dictionary, word_indices, min_prior_cost });
        }
        ranker
    }

    fn prior_cost(&self, word_index: usize) -> f64 {
        self.prior_costs.map_or(0.0, |costs| costs[word_index])
    }

    /// Returns the indices of the `count` nearest words of each frequency band.
    pub fn nearest_in_each_band(&self, observed: &str, count: usize) -> Vec<usize> {
        let query = self.preprocessing.apply(observed);
        let mut indices = Vec::new();
        for band in &self.bands {
            let hits = band.dictionary.best(&*query, count);
            indices.extend(hits.iter().map(|hit| band.word_indices[hit.index]));
        }
        indices
    }

    /// Returns some words with their scores, among them every word that has the best score.
    fn candidates(&self, observed: &str, prior_weight: f64) -> Vec<(&str, f64)> {
        let query = self.preprocessing.apply(observed);
        let mut candidates = Vec::new();
        let mut best_score = f64::INFINITY;
        for band in &self.bands {
            let cutoff = |score: f64| score - prior_weight * band.min_prior_cost + TIE_TOLERANCE;
            let scored = |hit: &Match| {
                let index = band.word_indices[hit.index];
                (&*self.words[index], hit.cost + prior_weight * self.prior_cost(index))
            };
            if cutoff(best_score) < 0.0 {
                break;
            }
            // The two nearest words usually show that no other word of the band can win or tie.
            let keep = Keep::all().best(2).within(cutoff(best_score));
            let mut hits = band.dictionary.search(&*query, keep);
            for hit in &hits {
                best_score = best_score.min(scored(hit).1);
            }
            if hits.get(1).is_some_and(|second| second.cost <= cutoff(best_score)) {
                hits = band.dictionary.within(&*query, cutoff(best_score));
            }
            for (word, score) in hits.iter().map(scored) {
                best_score = best_score.min(score);
                candidates.push((word, score));
            }
        }
        candidates
    }

    /// Returns the percentage of `pairs` whose truth ranks first. Ties share the credit.
    pub fn accuracy(&self, pairs: &[Pair], prior_weight: f64) -> f64 {
        let credits = parallel::map(pairs.len(), |index| {
            let (truth, observed) = &pairs[index];
            credit(&self.candidates(observed, prior_weight), truth)
        });
        100.0 * credits.iter().sum::<f64>() / pairs.len() as f64
    }
}

#[cfg(test)]
mod tests {
    use edit_core::Levenshtein;

    use super::*;

    #[test]
    fn ties_share_the_credit_until_a_prior_breaks_them() {
        let words = ["cat", "cot", "dog"].map(String::from);
        let pairs = [("cat", "cut"), ("dog", "dig")].map(|(a, b)| (a.into(), b.into()));
        let ranker = |priors| Ranker::new(Levenshtein, Preprocessing::None, &words, priors);
        assert_eq!(ranker(None).accuracy(&pairs, 0.0), 75.0);
        assert_eq!(ranker(Some(&[1.0, 5.0, 9.0])).accuracy(&pairs, 0.01), 100.0);
    }

    #[test]
    fn folding_removes_ligatures_and_curly_quotes() {
        assert_eq!(Preprocessing::Fold.apply("“Grifﬁn’s”"), "\"Griffin's\"");
    }

    #[test]
    fn the_search_by_bands_agrees_with_scoring_every_word() {
        let mut words: Vec<String> =
            noisy_data::PROSE.split_whitespace().take(600).map(String::from).collect();
        words.sort();
        words.dedup();
        let priors: Vec<f64> =
            (0..words.len()).map(|index| (index * 7 % 23) as f64 / 2.0).collect();
        let ranker = Ranker::new(Levenshtein, Preprocessing::None, &words, Some(&priors));
        for observed in ["tbe", "hovse", "a", "morninq", "xxxxxxx"] {
            for weight in [0.0, 0.1, 0.5, 2.0] {
                let all: Vec<(&str, f64)> = std::iter::zip(&words, &priors)
                    .map(|(word, prior)| {
                        (&**word, Levenshtein.distance(word, observed).unwrap() + weight * prior)
                    })
                    .collect();
                let found = ranker.candidates(observed, weight);
                for word in &words {
                    assert_eq!(credit(&found, word), credit(&all, word), "{observed} {weight}");
                }
            }
        }
    }
}
