//! Linear interpolation of three n-gram models.
//!
//! The *background* model is learned from the clean text, the *in-domain* model from the truth of the
//! pairs, and the *cache* model from the text that is being corrected.
//!
//! **Method.** A component's weight depends on how many symbols of the current context it has seen
//! before, and the weights are normalised at each symbol. They are fitted to held-out text by a
//! minorise–maximise iteration, as for a Bradley–Terry model (Hunter, 2004).

use std::hint::black_box;

use super::folding::{DIGIT_SHARE, VariantShares, fold_digit};
use super::ngram::{MAX_ORDER, NgramModel, State};
use crate::settings::LanguageSettings;

pub(crate) const COMPONENTS: usize = 3;

/// The state of each component.
pub(crate) type Context = [State; COMPONENTS];

/// The unnormalised weight of each component, by the length of its context.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct MixtureWeights(pub [[f32; MAX_ORDER + 1]; COMPONENTS]);

/// What each component predicts for one symbol.
#[derive(Clone, Copy)]
pub(crate) struct Prediction {
    pub probabilities: [f32; COMPONENTS],
    /// The length of the context that each used, or `None` if it has no n-grams.
    pub depths: [Option<u8>; COMPONENTS],
}

impl MixtureWeights {
    /// Returns weights that grow with the length of the context.
    pub fn initial(settings: &LanguageSettings) -> Self {
        let weight = |depth: usize| settings.initial_weight_growth.powi(depth as i32);
        Self([std::array::from_fn(weight); COMPONENTS])
    }

    #[inline(always)]
    fn of(&self, prediction: &Prediction) -> [f32; COMPONENTS] {
        std::array::from_fn(|k| prediction.depths[k].map_or(0.0, |d| self.0[k][usize::from(d)]))
    }

    #[inline(always)]
    fn cost_of(&self, prediction: &Prediction) -> f32 {
        let weights = self.of(prediction);
        let total: f32 = weights.iter().zip(prediction.probabilities).map(|(w, p)| w * p).sum();
        -(total / weights.iter().sum::<f32>()).max(f32::MIN_POSITIVE).ln()
    }

    /// Returns the mean cost of the predicted symbols if the cache model is left out, or 0 if there are none.
    pub fn mean_cost_without_cache(&self, predictions: &[Prediction]) -> f32 {
        let costs = predictions.iter().map(|&prediction| {
            let [background, in_domain, _] = prediction.depths;
            f64::from(
                self.cost_of(&Prediction { depths: [background, in_domain, None], ..prediction }),
            )
        });
        (costs.sum::<f64>() / predictions.len().max(1) as f64) as f32
    }

    /// Returns the weights that maximise the likelihood of the predicted symbols.
    pub fn fit(predictions: &[Prediction], settings: &LanguageSettings) -> Self {
        let mut fitted = Self::initial(settings);
        for _ in 0..settings.weight_iterations {
            let mut posteriors = [[settings.weight_pseudo_count; MAX_ORDER + 1]; COMPONENTS];
            let mut priors = posteriors;
            for prediction in predictions {
                let weights = fitted.of(prediction);
                let terms: [f32; COMPONENTS] =
                    std::array::from_fn(|k| weights[k] * prediction.probabilities[k]);
                let total_weight: f32 = weights.iter().sum();
                let total = terms.iter().sum::<f32>().max(f32::MIN_POSITIVE);
                for (k, depth) in prediction.depths.into_iter().enumerate() {
                    let depth = usize::from(depth.unwrap_or(0));
                    posteriors[k][depth] += f64::from(terms[k] / total);
                    priors[k][depth] += f64::from(weights[k] / total_weight);
                }
            }
            let ratios = posteriors.as_flattened().iter().zip(priors.as_flattened());
            for (weight, (posterior, prior)) in fitted.0.as_flattened_mut().iter_mut().zip(ratios) {
                *weight = (*weight * (posterior / prior) as f32).clamp(1e-6, 1e6);
            }
        }
        fitted
    }
}

/// The interpolated model. A component that is `None` has the weight 0.
#[derive(Clone, Copy)]
pub(crate) struct Mixture<'a> {
    /// The background, in-domain and cache models.
    pub components: [Option<&'a NgramModel>; COMPONENTS],
    pub weights: &'a MixtureWeights,
    pub variant_shares: &'a VariantShares,
}

impl<'a> Mixture<'a> {
    /// Returns this model with `cache` as its third component, unless that is empty.
    pub fn with_cache(self, cache: &'a NgramModel) -> Self {
        let [background, in_domain, _] = self.components;
        Self { components: [background, in_domain, cache.if_trained()], ..self }
    }

    /// Brings what predictions in `contexts` will read into the cache. Safe Rust has no prefetch, but the cache
    /// misses of a loop that does nothing else overlap.
    #[inline(always)]
    pub fn prefetch(&self, contexts: impl Iterator<Item = Context> + Clone) {
        // The cache model is small.
        for (k, model) in self.components[..2].iter().enumerate() {
            if let Some(model) = model {
                black_box(contexts.clone().fold(0, |all, context| all ^ model.touch(context[k])));
            }
        }
    }

    /// Returns each component's prediction of `symbol`, and moves `context` past it.
    #[inline(always)]
    pub fn predict(&self, context: &mut Context, symbol: char) -> Prediction {
        let digit_share = if symbol.is_ascii_digit() { DIGIT_SHARE } else { 1.0 };
        let symbol = fold_digit(symbol);
        let folded = [self.variant_shares.fold(symbol), (symbol, 1.0), (symbol, 1.0)];
        let mut prediction =
            Prediction { probabilities: [1.0; COMPONENTS], depths: [None; COMPONENTS] };
        for (k, (class, share)) in folded.into_iter().enumerate() {
            if let Some(model) = self.components[k] {
                prediction.depths[k] = Some(model.depth(context[k]) as u8);
                let (probability, state) = model.next(context[k], class);
                prediction.probabilities[k] = probability * share * digit_share;
                context[k] = state;
            }
        }
        prediction
    }

    /// Returns `-ln` of the interpolated probability.
    #[inline(always)]
    pub fn cost_of(&self, prediction: &Prediction) -> f32 {
        self.weights.cost_of(prediction)
    }

    /// Returns the cost of `symbol`, and moves `context` past it.
    #[inline]
    pub fn advance(&self, context: &mut Context, symbol: char) -> f32 {
        self.cost_of(&self.predict(context, symbol))
    }
}
