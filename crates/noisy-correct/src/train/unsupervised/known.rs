//! What is known before the noisy text is read: the clean text, the word list and the pairs.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use unicode_normalization::char::decompose_compatible;

use crate::channel::Edit;
use crate::language::{NgramModel, WordCounts, fold_digit, fold_variant};
use crate::model::Background;
use crate::settings::Settings;
use crate::text::{hash_folded, hash_pair, words};
use crate::train::counting::language_of;
use crate::train::segment_pairs::SegmentPair;

const LATIN_LIGATURES: RangeInclusive<char> = 'ﬀ'..='ﬆ';

pub(in crate::train) struct Known<'a> {
    background: &'a Background,
    pub(super) pairs: &'a [SegmentPair],
    pub(super) settings: &'a Settings,
    pair_characters: NgramModel,
    pair_words: WordCounts,
    /// The symbols of both sides of the pairs.
    pair_symbols: BTreeSet<char>,
}

/// Returns `true` for a word that is not a number.
pub(super) fn has_letter(word: &[char]) -> bool {
    word.iter().any(|c| c.is_alphabetic())
}

impl<'a> Known<'a> {
    pub fn new(
        background: &'a Background,
        pairs: &'a [SegmentPair],
        settings: &'a Settings,
    ) -> Self {
        let (pair_characters, pair_words) =
            language_of(&Vec::from_iter(pairs), "", &settings.training.language);
        let symbols = pairs.iter().flat_map(|pair| pair.truth.chars().chain(pair.observed.chars()));
        Self {
            background,
            pairs,
            settings,
            pair_characters,
            pair_words,
            pair_symbols: symbols.collect(),
        }
    }

    /// Returns the weight of the estimated truth. It misses errors, so it counts for less the more pairs
    /// there are.
    pub fn weight_of_estimate(&self) -> f64 {
        let characters: usize = self.pairs.iter().map(|pair| pair.truth.chars().count()).sum();
        1.0 / (1.0 + characters as f64 / self.settings.unsupervised.halving_characters)
    }

    /// Returns the background and the in-domain language model.
    pub(super) fn languages(&self) -> [Option<&NgramModel>; 2] {
        let in_domain = Some(&self.pair_characters).filter(|_| !self.pairs.is_empty());
        [self.background.characters.if_trained(), in_domain]
    }

    fn word_counts(&self) -> [&WordCounts; 2] {
        [&self.background.words, &self.pair_words]
    }

    pub(super) fn has_word(&self, word: &[char]) -> bool {
        let hash = hash_folded(word);
        self.word_counts().iter().any(|counts| counts.unigrams.get(hash) > 0)
    }

    fn has_symbol(&self, symbol: char) -> bool {
        let folded = fold_variant(fold_digit(symbol));
        self.background.symbols.binary_search(&folded).is_ok()
            || self.pair_symbols.contains(&symbol)
    }

    /// Returns `false` if `edit` would change a symbol that the clean text and the pairs lack. Nothing says
    /// how such a symbol is used, so every use of it would look like an error.
    pub fn permits(&self, edit: &Edit) -> bool {
        edit.observed.iter().all(|symbol| self.has_symbol(*symbol) || edit.truth.contains(symbol))
    }

    /// Returns `text` with each unknown ligature replaced by its letters. A channel that is learned from
    /// this finds `first` in `ﬁrst`. The corrector is still not [permitted](Self::permits) to change it.
    pub(super) fn expand_ligatures(&self, text: &str) -> String {
        let mut expanded = String::with_capacity(text.len());
        for symbol in text.chars() {
            if LATIN_LIGATURES.contains(&symbol) && !self.has_symbol(symbol) {
                decompose_compatible(symbol, |letter| expanded.push(letter));
            } else {
                expanded.push(symbol);
            }
        }
        expanded
    }

    /// Returns the share of the words of `text` that are known, and whether it is in the known language.
    pub(super) fn recognise(&self, text: &[char]) -> (f64, bool) {
        let settings = &self.settings.unsupervised;
        let words = words(text).filter(|word| has_letter(word));
        let known =
            Vec::from_iter(words.map(|word| self.has_word(word).then(|| hash_folded(word))));
        let bigrams = Vec::from_iter(known.windows(2).filter_map(|pair| {
            let hash = hash_pair(pair[0]?, pair[1]?);
            Some(self.word_counts().iter().any(|counts| counts.bigrams.get(hash) > 0))
        }));
        let share = |count: usize, total: usize| count as f64 / total.max(1) as f64;
        let known_word_share = share(known.iter().flatten().count(), known.len());
        let known_bigrams =
            share(bigrams.iter().filter(|&&is_known| is_known).count(), bigrams.len());
        (
            known_word_share,
            known_word_share >= settings.min_known_words
                && known_bigrams >= settings.min_known_bigrams,
        )
    }
}
