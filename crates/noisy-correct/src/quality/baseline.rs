//! Statistics of correct text under a corrector's models, by which the features are normalised.

use super::foreign::count_bigrams;
use crate::model::Models;

/// The thresholds of the features assume that a symbol of correct text costs at most this many nats on average.
const USUAL_SYMBOL_COST: f32 = 1.9;

/// The share of known word bigrams that is assumed if there is no correct text.
const DEFAULT_KNOWN_BIGRAMS: f32 = 0.4;

#[derive(Clone, Copy, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Baseline {
    /// The factor for those thresholds. It is above 1 for a large alphabet or a weak language model.
    pub(super) cost_scale: f32,
    /// The share of the word bigrams that training saw.
    pub(super) known_bigrams: f32,
}

impl Baseline {
    /// Measures correct `texts`, each with models that have not seen it. `mean_cost` is that of their symbols.
    pub fn new<'a>(mean_cost: f32, texts: impl Iterator<Item = (Models<'a>, Vec<char>)>) -> Self {
        let counts = texts.map(|(models, text)| count_bigrams(models, &text));
        let [total, known] = counts.fold([0, 0], |a, b| [a[0] + b[0], a[1] + b[1]]);
        Self {
            cost_scale: (mean_cost / USUAL_SYMBOL_COST).max(1.0),
            known_bigrams: (known as f32 + DEFAULT_KNOWN_BIGRAMS) / (total as f32 + 1.0),
        }
    }

    #[cfg(feature = "serde")]
    pub(super) fn is_valid(&self) -> bool {
        (1.0..=1e3).contains(&self.cost_scale) && (0.0..=1.0).contains(&self.known_bigrams)
    }
}
