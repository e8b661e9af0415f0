//! The features of the words that a reading removes and adds.

use edit_core::engine::characters::is_word_character;

use super::{Site, flag, log_count};
use crate::model::Models;
use crate::text::{hash_chars, hash_folded, hash_pair, words};

/// Returns the keys under which `InDomain::word_errors` counts the `observed` text, and that text with
/// this `truth`. Punctuation at either end is ignored if both texts have it.
pub(crate) fn word_error_hashes(mut observed: &[char], mut truth: &[char]) -> [u64; 2] {
    while let ([a, observed_tail @ ..], [b, truth_tail @ ..]) = (observed, truth)
        && a == b
        && !is_word_character(*a)
    {
        (observed, truth) = (observed_tail, truth_tail);
    }
    while let ([observed_head @ .., a], [truth_head @ .., b]) = (observed, truth)
        && a == b
        && !is_word_character(*a)
    {
        (observed, truth) = (observed_head, truth_head);
    }
    let [observed, truth] = [observed, truth].map(|text| hash_chars(text.iter().copied()));
    [hash_pair(observed, observed), hash_pair(observed, truth)]
}

impl Site<'_> {
    /// Appends how well known the words are that only `observed` has, and those that only `reading` has.
    pub(super) fn push_word_features(
        &self,
        observed: &[char],
        reading: &[char],
        features: &mut Vec<f32>,
    ) {
        let reading_words = Vec::from_iter(words(reading).map(hash_folded));
        self.push_unigram_features(observed, &reading_words, features);
        self.push_unigram_features(reading, &self.observed_words, features);
        features.extend(
            *self.observed_bigrams.get_or_init(|| self.bigram_features(&self.observed_words)),
        );
        features.extend(self.bigram_features(&reading_words));
        let word_errors = &self.models.in_domain.word_errors;
        let [kept, corrected] =
            word_error_hashes(observed, reading).map(|hash| word_errors.get(hash));
        features.extend([log_count(kept), log_count(corrected), flag(corrected > kept)]);
    }

    /// Returns the count of `word` in the clean text, in the truth of the pairs, and in the rest of the
    /// block as observed and as drafted.
    pub(super) fn counts_of(&self, word: u64) -> [u32; 4] {
        let mut known_counts = self.known_counts.borrow_mut();
        if let Some(&(_, counts)) = known_counts.iter().find(|(other, _)| *other == word) {
            return counts;
        }
        let Models { background, in_domain, .. } = self.models;
        let own = |words: &[u64]| words.iter().filter(|&&other| other == word).count() as u32;
        let counts = [
            background.words.unigrams.get(word),
            in_domain.words.unigrams.get(word),
            self.statistics.observed_words.get(word).saturating_sub(own(&self.observed_words)),
            self.statistics.draft_words.get(word).saturating_sub(own(&self.draft_words)),
        ];
        known_counts.push((word, counts));
        counts
    }

    /// Appends the features of the words of `text` whose hashes are not in `shared`.
    fn push_unigram_features(&self, text: &[char], shared: &[u64], features: &mut Vec<f32>) {
        let hashed = words(text).map(|word| (word, hash_folded(word)));
        let own = hashed.filter(|(_, hash)| !shared.contains(hash));
        let own = Vec::from_iter(own.map(|(word, hash)| (word, self.counts_of(hash))));
        let least_counts =
            [0, 1, 2, 3].map(|source| own.iter().map(|(_, counts)| counts[source]).min());
        features.extend(least_counts.map(|count| log_count(count.unwrap_or(0))));
        features.extend(least_counts[..2].iter().map(|&count| flag(count == Some(0))));
        let unknown = own
            .iter()
            .filter(|(word, counts)| counts[..2] == [0, 0] && !word.iter().all(|c| c.is_numeric()));
        let capitalised = own.iter().filter(|(word, _)| word[0].is_uppercase());
        features
            .extend([own.len(), unknown.count(), capitalised.count()].map(|count| count as f32));
        features.push(log_count(own.iter().map(|(word, _)| word.len() as u32).min().unwrap_or(0)));
    }

    /// Returns the mean log count of the bigrams that `words` form with their neighbours, and the number of
    /// those that are unknown.
    fn bigram_features(&self, words: &[u64]) -> [f32; 2] {
        let sequence = [&self.neighbours[..1], words, &self.neighbours[1..]].concat();
        let [mut total, mut unknown] = [0.0; 2];
        for pair in sequence.windows(2) {
            let hash = hash_pair(pair[0], pair[1]);
            let count = self.models.bigram_count(hash);
            total += log_count(count);
            unknown += flag(count == 0);
        }
        [total / (sequence.len() - 1) as f32, unknown]
    }
}
