//! The features of the words that a reading removes and adds.

use edit_core::engine::characters::is_word_character;

use super::{RegionContext, flag, log_count};
use crate::model::Models;
use crate::named_features::named_features;
use crate::text::{hash_chars, hash_folded, hash_pair, words};

named_features! {
    /// Describes the words that a reading removes, or those that it adds. The first four are the log
    /// [frequencies](Frequencies) of the word that is rarest in each source.
    pub(super) WordFeatures {
        rarest_in_background,
        rarest_in_domain,
        rarest_in_observed,
        rarest_in_draft,
        /// 1 if the clean text lacks one of the words.
        absent_from_background,
        /// 1 if the truth of the pairs does.
        absent_from_domain,
        /// The number of words.
        count,
        /// The number that training never saw, apart from numbers.
        unknown,
        capitalised,
        /// `ln` of the shortest one's length plus one.
        log_shortest_length,
    }
}

named_features! {
    /// Describes the bigrams that a region's words form with each other and with their neighbours.
    pub(super) BigramFeatures {
        mean_log_count,
        /// The number that training never saw.
        unknown,
    }
}

named_features! {
    /// What the pairs say about this very observed text.
    pub(super) SeenErrorFeatures {
        /// The log count of the times that it was right.
        right,
        /// The log count of the times that its truth was the reading.
        misread,
        /// 1 if the second is greater.
        mostly_misread,
    }
}

/// How often a word occurs in each source.
#[derive(Clone, Copy)]
pub(super) struct Frequencies {
    /// In the clean text.
    background: u32,
    /// In the truth of the pairs.
    in_domain: u32,
    /// In the rest of the block, as it was observed.
    pub observed: u32,
    /// In the rest of the block's draft.
    draft: u32,
}

impl Frequencies {
    /// Returns `true` if training never saw the word.
    pub fn is_unknown(&self) -> bool {
        self.background == 0 && self.in_domain == 0
    }
}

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

impl RegionContext<'_> {
    pub(super) fn seen_error_features(
        &self,
        observed: &[char],
        reading: &[char],
    ) -> SeenErrorFeatures {
        let word_errors = &self.models.in_domain.word_errors;
        let [right, misread] =
            word_error_hashes(observed, reading).map(|hash| word_errors.get(hash));
        SeenErrorFeatures {
            right: log_count(right),
            misread: log_count(misread),
            mostly_misread: flag(misread > right),
        }
    }

    /// Returns the frequencies of the word with this hash.
    pub(super) fn counts_of(&self, word: u64) -> Frequencies {
        let mut known_counts = self.known_counts.borrow_mut();
        if let Some(&(_, counts)) = known_counts.iter().find(|(other, _)| *other == word) {
            return counts;
        }
        let Models { background, in_domain, .. } = self.models;
        let own = |words: &[u64]| words.iter().filter(|&&other| other == word).count() as u32;
        let counts = Frequencies {
            background: background.words.unigrams.get(word),
            in_domain: in_domain.words.unigrams.get(word),
            observed: self
                .statistics
                .observed_words
                .get(word)
                .saturating_sub(own(&self.observed_words)),
            draft: self.statistics.draft_words.get(word).saturating_sub(own(&self.draft_words)),
        };
        known_counts.push((word, counts));
        counts
    }

    /// Returns the features of the words of `text` whose hashes are not in `shared`.
    pub(super) fn word_features(&self, text: &[char], shared: &[u64]) -> WordFeatures {
        let hashed = words(text).map(|word| (word, hash_folded(word)));
        let own = hashed.filter(|(_, hash)| !shared.contains(hash));
        let own = Vec::from_iter(own.map(|(word, hash)| (word, self.counts_of(hash))));
        let least =
            |source: fn(&Frequencies) -> u32| own.iter().map(|(_, counts)| source(counts)).min();
        let [background, in_domain] =
            [least(|counts| counts.background), least(|counts| counts.in_domain)];
        let unknown = own
            .iter()
            .filter(|(word, counts)| counts.is_unknown() && !word.iter().all(|c| c.is_numeric()));
        let shortest = own.iter().map(|(word, _)| word.len() as u32).min();
        WordFeatures {
            rarest_in_background: log_count(background.unwrap_or(0)),
            rarest_in_domain: log_count(in_domain.unwrap_or(0)),
            rarest_in_observed: log_count(least(|counts| counts.observed).unwrap_or(0)),
            rarest_in_draft: log_count(least(|counts| counts.draft).unwrap_or(0)),
            absent_from_background: flag(background == Some(0)),
            absent_from_domain: flag(in_domain == Some(0)),
            count: own.len() as f32,
            unknown: unknown.count() as f32,
            capitalised: own.iter().filter(|(word, _)| word[0].is_uppercase()).count() as f32,
            log_shortest_length: log_count(shortest.unwrap_or(0)),
        }
    }

    /// Returns the features of the region if it has the words with these hashes.
    pub(super) fn bigram_features(&self, words: &[u64]) -> BigramFeatures {
        let sequence = [&self.neighbours[..1], words, &self.neighbours[1..]].concat();
        let [mut total, mut unknown] = [0.0; 2];
        for pair in sequence.windows(2) {
            let hash = hash_pair(pair[0], pair[1]);
            let count = self.models.bigram_count(hash);
            total += log_count(count);
            unknown += flag(count == 0);
        }
        BigramFeatures { mean_log_count: total / (sequence.len() - 1) as f32, unknown }
    }
}
