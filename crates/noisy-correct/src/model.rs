//! The learned parameters of a corrector.

use crate::channel::EditTable;
use crate::language::{CountTable, Mixture, MixtureWeights, NgramModel, VariantShares, WordCounts};

/// What is learned from the clean text and the word list.
#[derive(Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Background {
    pub characters: NgramModel,
    pub words: WordCounts,
}

/// What is counted in the pairs.
#[derive(Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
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
}

impl<'a> Models<'a> {
    /// Returns the language model, with `cache` as the model of the text that is being corrected.
    pub fn language(&self, cache: Option<&'a NgramModel>) -> Mixture<'a> {
        let if_trained = |model: &'a NgramModel| Some(model).filter(|model| model.len() > 0);
        Mixture {
            components: [
                if_trained(&self.background.characters),
                Some(&self.in_domain.characters),
                cache.and_then(if_trained),
            ],
            weights: self.weights,
            variant_shares: &self.in_domain.variant_shares,
        }
    }
}
