//! The learned parameters of a corrector.

use std::ops::Range;

use crate::channel::EditTable;
use crate::decode::{SearchSpace, Shortlists};
use crate::language::{CountTable, Mixture, MixtureWeights, NgramModel, VariantShares, WordCounts};
use crate::settings::CorrectionSettings;
use crate::text::Symbols;

/// What is learned from the clean text and the word list.
#[derive(Clone, PartialEq)]
pub(crate) struct Background {
    pub characters: NgramModel,
    pub words: WordCounts,
    /// The symbols that are in use, folded as in `characters` and sorted. Stray ones are not included.
    pub symbols: Vec<char>,
}

/// What is counted in the pairs and in the noisy text.
#[derive(Clone, PartialEq)]
pub(crate) struct InDomain {
    pub characters: NgramModel,
    pub words: WordCounts,
    pub variant_shares: VariantShares,
    /// The cost of a hyphen and a space inside a word, within a line.
    pub hyphenation_cost: f32,
    /// The number of errors for each symbol of the truth.
    pub error_rate: f32,
    pub edits: EditTable,
    /// How often each observed word occurs, and how often with each truth.
    pub word_errors: CountTable,
}

/// The models that decode a text.
#[derive(Clone, Copy)]
pub(crate) struct Models<'a> {
    pub background: &'a Background,
    pub in_domain: &'a InDomain,
    pub weights: &'a MixtureWeights,
    pub settings: &'a CorrectionSettings,
}

impl<'a> Models<'a> {
    /// Returns the language model, without a cache model.
    pub fn language(&self) -> Mixture<'a> {
        let background = self.background.characters.if_trained();
        Mixture {
            components: [background, Some(&self.in_domain.characters), None],
            weights: self.weights,
            variant_shares: &self.in_domain.variant_shares,
        }
    }

    /// Returns the search space of one `segment` of `symbols`.
    pub fn search_space(
        &self,
        symbols: &'a Symbols,
        segment: Range<usize>,
        shortlists: &'a Shortlists,
    ) -> SearchSpace<'a> {
        let InDomain { edits, hyphenation_cost, .. } = self.in_domain;
        let language = self.language();
        SearchSpace {
            symbols,
            segment,
            language,
            edits,
            settings: &self.settings.decoder,
            shortlists,
            hyphenation_cost: *hyphenation_cost,
        }
    }

    /// Returns how often training saw the pair of words with this hash.
    pub fn bigram_count(&self, hash: u64) -> u32 {
        self.background.words.bigrams.get(hash) + self.in_domain.words.bigrams.get(hash)
    }

    /// Returns `true` if training saw the word with this case-folded hash.
    pub fn knows_word(&self, hash: u64) -> bool {
        self.background.words.unigrams.get(hash) > 0 || self.in_domain.words.unigrams.get(hash) > 0
    }
}
