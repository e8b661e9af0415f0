//! Statistics of correct text under a corrector's models, by which the features are normalised.

use super::foreign::count_bigrams;
use crate::model::Models;
use crate::settings::RegressionSettings;

#[derive(Clone, Copy, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Baseline {
    /// The factor for the features' thresholds on costs. It is above 1 for a large alphabet or a weak language model.
    pub(super) cost_scale: f32,
    /// The share of the word bigrams that training saw.
    pub(super) known_bigrams: f32,
}

impl Baseline {
    /// Measures correct `texts`, each with models that have not seen it. `mean_cost` is that of their symbols.
    pub fn new<'a>(
        mean_cost: f32,
        texts: impl Iterator<Item = (Models<'a>, Vec<char>)>,
        settings: &RegressionSettings,
    ) -> Self {
        let counts = texts.map(|(models, text)| count_bigrams(models, &text));
        let [total, known] = counts.fold([0, 0], |a, b| [a[0] + b[0], a[1] + b[1]]);
        Self {
            cost_scale: (mean_cost / settings.usual_symbol_cost).max(1.0),
            known_bigrams: (known as f32 + settings.default_known_bigrams) / (total as f32 + 1.0),
        }
    }

    #[cfg(feature = "serde")]
    pub(super) fn is_valid(&self) -> bool {
        (1.0..=1e3).contains(&self.cost_scale) && (0.0..=1.0).contains(&self.known_bigrams)
    }
}
