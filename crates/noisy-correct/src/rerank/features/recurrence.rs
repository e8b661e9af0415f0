//! Tests whether a word recurs more often than misreading can explain.
//!
//! **Method.** If the word is a misreading of another, its count in the block is about Poisson distributed.
//! The mean is the count of both forms times the probability of the edits. The statistic is the
//! log-likelihood ratio of the observed count against that mean. An edit's probability is that of the
//! channel, or its rate in the block's other words if that is higher.

use super::words::word_error_hashes;
use super::{RegionContext, compress};
use crate::decode::Reading;
use crate::named_features::named_features;
use crate::text::{dehyphenated, hash_folded, words};

named_features! {
    pub(super) RecurrenceFeatures {
        /// The greatest such ratio among the words that the reading removes, compressed.
        log_likelihood_ratio,
    }
}

/// Returns `true` for a word that starts with its only capital letter.
fn is_capitalised(word: &[char]) -> bool {
    matches!(word, [first, others @ ..]
        if first.is_uppercase() && others.len() >= 2 && others.iter().all(|c| c.is_lowercase()))
}

impl RegionContext<'_> {
    pub(super) fn recurrence_features(&self, reading: &Reading) -> RecurrenceFeatures {
        RecurrenceFeatures { log_likelihood_ratio: compress(self.recurrence(reading, |_| true)) }
    }

    /// Returns the greatest log-likelihood ratio among the words that `reading` removes and that are
    /// `selected`, or 0 if none recurs more often than expected.
    fn recurrence(&self, reading: &Reading, selected: impl Fn(&[char]) -> bool) -> f32 {
        let [observed, text] =
            [self.observed(), &reading.text].map(|text| Vec::from_iter(dehyphenated(text)));
        let reading_words = Vec::from_iter(words(&text).map(hash_folded));
        let count_elsewhere = |word: u64| self.counts_of(word).observed as f32;
        let removed = words(&observed).filter(|word| selected(word)).map(hash_folded);
        let removed = removed.filter(|word| !reading_words.contains(word));
        let count = removed.map(count_elsewhere).fold(0.0, f32::max);
        if count == 0.0 {
            return 0.0;
        }
        let added =
            reading_words.iter().copied().filter(|word| !self.observed_words.contains(word));
        let corrected_count = added.map(count_elsewhere).reduce(f32::min).unwrap_or(0.0);
        let probability = |&(_, id): &(usize, _)| {
            let edit = self.search_space.edits.get(id);
            let in_other_words = self.statistics.edit_count_outside(id, &self.range) as f32 - count;
            let opportunities = self.occurrences(&self.statistics.draft_ngrams, &edit.truth);
            (-edit.cost).exp().max(in_other_words / (opportunities + 1.0)).min(1.0)
        };
        let mean =
            reading.edits.iter().map(probability).product::<f32>() * (count + corrected_count);
        if count > mean { count * (count / mean.max(1e-9)).ln() - (count - mean) } else { 0.0 }
    }

    /// Returns `true` if `reading` changes an unknown name that recurs too often to be a misreading. A word
    /// is exempt if the pairs had this very correction.
    pub(super) fn changes_recurring_name(&self, reading: &Reading) -> bool {
        if !self.observed().iter().any(|c| c.is_uppercase()) {
            return false;
        }
        let settings = &self.models.settings.reranker;
        let is_name = |word: &[char]| {
            is_capitalised(word) && {
                let counts = self.counts_of(hash_folded(word));
                counts.is_unknown() && counts.observed >= settings.min_name_count
            }
        };
        self.recurrence(reading, is_name) > settings.min_name_log_likelihood_ratio && {
            let [observed, text] =
                [self.observed(), &reading.text].map(|text| Vec::from_iter(dehyphenated(text)));
            self.models.in_domain.word_errors.get(word_error_hashes(&observed, &text)[1]) == 0
        }
    }
}
