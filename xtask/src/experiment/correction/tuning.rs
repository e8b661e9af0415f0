//! Chooses the counted models' smoothing and each method's prior weight, on training data alone.
//!
//! A setting is judged by its accuracy on misread words of the training pairs. To keep that quick,
//! each word is ranked against a shortlist, not the whole word list. The counted models are
//! cross-validated in two folds. The models that EM trains are too slow to train again, so their
//! prior weight is chosen on words that they were trained on.

use std::collections::{BTreeSet, HashSet};

use anyhow::Result;
use edit_core::engine::parallel;
use edit_core::{Levenshtein, Metric};
use noisy_data::ocr;

use super::counted::{EditCounts, EditLength};
use super::datasets::{Dataset, Pair};
use super::ranking::{Preprocessing, Ranker, credit};

const PSEUDOCOUNTS: [f64; 6] = [0.001, 0.01, 0.03, 0.1, 0.3, 1.0];

/// The smallest weight only breaks ties between edit distances, and 1 is Bayes' rule.
const PRIOR_WEIGHTS: [f64; 12] = [0.01, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.65, 0.8, 1.0, 1.25, 1.5];

const MAX_TUNING_WORDS: usize = 1000;

/// The number of words that each of two metrics adds to a shortlist from each frequency band.
const SHORTLIST_PER_BAND: usize = 10;

/// The pseudocount of the counted model that makes the shortlists.
const SHORTLIST_PSEUDOCOUNT: f64 = 0.1;

/// Returns the fold, 0 or 1, of a training pair. The folds are the two halves of the training data,
/// so that like the test they mostly come from different documents.
fn fold_of(dataset: &Dataset, pair_index: usize) -> usize {
    2 * pair_index / dataset.train.len()
}

/// A misread word of the training pairs.
struct TuningWord {
    truth: String,
    observed: String,
    fold: usize,
    /// Indices in the word list of the likely corrections.
    shortlist: Vec<usize>,
}

/// Returns the misread training words whose truth is in the word list, each with its fold.
/// Punctuation that both sides have at an end of the word is removed.
fn misread_training_words(dataset: &Dataset) -> Vec<(Pair, usize)> {
    let listed: HashSet<&str> = dataset.words.iter().map(|word| &**word).collect();
    let mut misread = Vec::new();
    for (index, pair) in dataset.train.iter().enumerate() {
        let word_pairs = match listed.contains(&*pair.0) {
            true => vec![pair.clone()],
            false => ocr::word_pairs(&pair.0, &pair.1),
        };
        for (truth, observed) in &word_pairs {
            let (truth, observed) = trim_shared_punctuation(truth, observed);
            if truth != observed && !observed.is_empty() && listed.contains(truth) {
                misread.push(((truth.into(), observed.into()), fold_of(dataset, index)));
            }
        }
    }
    misread
}

fn trim_shared_punctuation<'a>(mut truth: &'a str, mut observed: &'a str) -> (&'a str, &'a str) {
    while let Some(first) = truth.chars().next().filter(|c| !c.is_alphanumeric()) {
        let Some(trimmed) = observed.strip_prefix(first) else { break };
        (truth, observed) = (&truth[first.len_utf8()..], trimmed);
    }
    while let Some(last) = truth.chars().next_back().filter(|c| !c.is_alphanumeric()) {
        let Some(trimmed) = observed.strip_suffix(last) else { break };
        (truth, observed) = (&truth[..truth.len() - last.len_utf8()], trimmed);
    }
    (truth, observed)
}

/// The cost of each shortlisted word under one method, at `[tuning word][shortlist position]`.
pub struct ShortlistCosts(Vec<Vec<f64>>);

/// The training words on which settings are compared.
pub struct Tuner<'a> {
    words: &'a [String],
    prior_costs: Option<&'a [f64]>,
    tuning_words: Vec<TuningWord>,
    /// For each fold, the edits counted in the other fold.
    held_out_counts: [EditCounts<'a>; 2],
}

impl<'a> Tuner<'a> {
    /// Prepares the tuning words. `counts` are those of all the training pairs of `dataset`.
    pub fn new(
        dataset: &'a Dataset,
        counts: &EditCounts,
        prior_costs: Option<&'a [f64]>,
    ) -> Result<Self> {
        let words = &dataset.words;
        let counted = counts.cost_table(EditLength::OneToOne, SHORTLIST_PSEUDOCOUNT)?;
        let rankers = [
            Ranker::new(Levenshtein, Preprocessing::Fold, words, prior_costs),
            Ranker::new(counted, Preprocessing::None, words, prior_costs),
        ];
        let misread = misread_training_words(dataset);
        let sample_size = misread.len().min(MAX_TUNING_WORDS);
        let tuning_words = parallel::map(sample_size, |index| {
            let ((truth, observed), fold) = misread[index * misread.len() / sample_size].clone();
            let shortlist: BTreeSet<usize> = rankers
                .iter()
                .flat_map(|ranker| ranker.nearest_in_each_band(&observed, SHORTLIST_PER_BAND))
                .collect();
            TuningWord { truth, observed, fold, shortlist: Vec::from_iter(shortlist) }
        });
        let count_without = |fold| {
            let pairs = dataset.train.iter().enumerate();
            EditCounts::new(
                pairs.filter(|pair| fold_of(dataset, pair.0) != fold).map(|pair| pair.1),
            )
        };
        let held_out_counts = [count_without(0)?, count_without(1)?];
        Ok(Self { words, prior_costs, tuning_words, held_out_counts })
    }

    pub fn word_count(&self) -> usize {
        self.tuning_words.len()
    }

    /// Scores every shortlist. A word of fold `i` is scored by `metrics[i]`.
    pub fn score(
        &self,
        metrics: [&(dyn Metric + Sync); 2],
        preprocessing: Preprocessing,
    ) -> ShortlistCosts {
        ShortlistCosts(parallel::map(self.tuning_words.len(), |index| {
            let word = &self.tuning_words[index];
            let observed = preprocessing.apply(&word.observed);
            let cost = |&candidate: &usize| {
                let candidate = preprocessing.apply(&self.words[candidate]);
                Metric::distance(&metrics[word.fold], &*candidate, &*observed)
                    .unwrap_or(f64::INFINITY)
            };
            word.shortlist.iter().map(cost).collect()
        }))
    }

    /// Returns the number of tuning words whose truth ranks first. Ties share the credit.
    fn total_credit(&self, costs: &ShortlistCosts, prior_weight: f64) -> f64 {
        let mut total = 0.0;
        for (word, costs) in self.tuning_words.iter().zip(&costs.0) {
            let scored = word.shortlist.iter().zip(costs).map(|(&index, cost)| {
                let prior_cost = self.prior_costs.map_or(0.0, |priors| priors[index]);
                (&*self.words[index], cost + prior_weight * prior_cost)
            });
            total += credit(&scored.collect::<Vec<_>>(), &word.truth);
        }
        total
    }

    /// Returns the most accurate weight of the prior. A tie goes to the smaller weight.
    pub fn best_prior_weight(&self, costs: &ShortlistCosts) -> f64 {
        PRIOR_WEIGHTS[first_maximum(&PRIOR_WEIGHTS.map(|weight| self.total_credit(costs, weight)))]
    }

    /// Returns the pseudocount that is most accurate in cross-validation without a prior, and the
    /// cross-validated costs that it gives.
    pub fn best_pseudocount(&self, length: EditLength) -> Result<(f64, ShortlistCosts)> {
        let mut costs = Vec::new();
        for pseudocount in PSEUDOCOUNTS {
            let first = self.held_out_counts[0].cost_table(length, pseudocount)?;
            let second = self.held_out_counts[1].cost_table(length, pseudocount)?;
            costs.push(self.score([&first, &second], Preprocessing::None));
        }
        let credits: Vec<f64> = costs.iter().map(|costs| self.total_credit(costs, 0.0)).collect();
        let best = first_maximum(&credits);
        Ok((PSEUDOCOUNTS[best], costs.swap_remove(best)))
    }
}

/// Returns the index of the first of the greatest values.
fn first_maximum(values: &[f64]) -> usize {
    (1..values.len()).fold(0, |best, index| if values[index] > values[best] { index } else { best })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tuning_words_are_the_listed_misread_words_of_the_training_pairs() {
        let dataset = Dataset {
            name: "",
            credit: String::new(),
            train: vec![("the (old barn), Zed".into(), "the (o1d bam), Zcd".into())],
            test: vec![("the".into(), "tbe".into())],
            words: ["barn", "old", "the"].map(String::from).into(),
            is_english: true,
        };
        let expected = [("old", "o1d"), ("barn", "bam")].map(|(x, y)| ((x.into(), y.into()), 0));
        assert_eq!(misread_training_words(&dataset), expected);
    }
}
