//! The features that the decoder's own models give: the costs of a reading in its context.

use super::{RegionContext, compress};
use crate::decode::{Reading, channel_cost};
use crate::language::COMPONENTS;
use crate::named_features::named_features;
use crate::text::{dehyphenated, is_hyphenation};

named_features! {
    pub(super) DecoderFeatures {
        /// The log-odds of the reading against the observed text, by the channel and the language model.
        log_odds,
        compressed_log_odds,
        /// The log-odds against the best of the readings and the observed text.
        log_odds_to_best,
        /// The posterior probability among those.
        posterior,
        channel_cost,
        /// The cost of the least probable symbol of the reading.
        worst_symbol_cost,
        /// The same for the observed text.
        worst_observed_symbol_cost,
        mean_symbol_cost,
        /// `ln` of the region's length plus one.
        log_length,
        /// The log-odds by each component of the language model alone.
        background_log_odds,
        in_domain_log_odds,
        cache_log_odds,
    }
}

/// The costs of a text under the language model, with those of the symbols after it.
#[derive(Clone, Copy, Default)]
struct LanguageCosts {
    mixture: f32,
    components: [f32; COMPONENTS],
    /// The cost of the least probable symbol.
    worst_symbol: f32,
}

impl RegionContext<'_> {
    /// Returns the features of each of `readings`.
    pub(super) fn decoder_features(&self, readings: &[Reading]) -> Vec<DecoderFeatures> {
        let observed = self.language_costs(self.observed());
        let scored = Vec::from_iter(readings.iter().map(|reading| {
            let costs = self.language_costs(&reading.text);
            let channel =
                channel_cost(self.search_space.settings, self.search_space.edits, &reading.edits);
            (observed.mixture - costs.mixture - channel, costs, channel)
        }));
        let all_log_odds = || scored.iter().map(|&(log_odds, ..)| log_odds).chain([0.0]);
        let best_log_odds = all_log_odds().fold(0.0, f32::max);
        let total: f32 = all_log_odds().map(|log_odds| (log_odds - best_log_odds).exp()).sum();
        let features =
            readings.iter().zip(&scored).map(|(reading, &(log_odds, costs, channel))| {
                let [background_log_odds, in_domain_log_odds, cache_log_odds] =
                    std::array::from_fn(|k| compress(observed.components[k] - costs.components[k]));
                DecoderFeatures {
                    log_odds,
                    compressed_log_odds: compress(log_odds),
                    log_odds_to_best: log_odds - best_log_odds,
                    posterior: (log_odds - best_log_odds).exp() / total,
                    channel_cost: compress(channel),
                    worst_symbol_cost: costs.worst_symbol,
                    worst_observed_symbol_cost: observed.worst_symbol,
                    mean_symbol_cost: costs.mixture
                        / (reading.text.len() + self.following.len()) as f32,
                    log_length: (self.range.len() as f32).ln_1p(),
                    background_log_odds,
                    in_domain_log_odds,
                    cache_log_odds,
                }
            });
        features.collect()
    }

    /// Scores `text` in place of the region. A hyphenation is read in whichever way is more probable.
    fn language_costs(&self, text: &[char]) -> LanguageCosts {
        let literal = self.score(text.iter().copied(), 0.0);
        let Some(hyphen) = (0..text.len()).find(|&at| is_hyphenation(text, at)) else {
            return literal;
        };
        let line_break = self.range.clone().find(|&at| self.search_space.symbols.ends_line(at));
        let cost = line_break.map_or(self.search_space.hyphenation_cost, |at| {
            self.search_space.hyphenation_cost_at(at)
        });
        let joined = self.score(dehyphenated(text), cost);
        let compound = line_break
            .map(|_| self.score(text[..=hyphen].iter().chain(&text[hyphen + 2..]).copied(), cost));
        let cheaper =
            |a: LanguageCosts, b: LanguageCosts| if b.mixture < a.mixture { b } else { a };
        compound.into_iter().chain([joined]).fold(literal, cheaper)
    }

    fn score(&self, text: impl Iterator<Item = char>, initial_cost: f32) -> LanguageCosts {
        let language = &self.search_space.language;
        let mut context = self.context;
        let mut costs = LanguageCosts { mixture: initial_cost, ..LanguageCosts::default() };
        let mut probabilities = [1f64; COMPONENTS];
        let own_symbols = text.chain(self.following.first().copied()).map(|symbol| (symbol, true));
        for (symbol, is_own) in
            own_symbols.chain(self.following.iter().skip(1).map(|&c| (c, false)))
        {
            let prediction = language.predict(&mut context, symbol);
            let cost = language.cost_of(&prediction);
            costs.mixture += cost;
            if is_own {
                costs.worst_symbol = costs.worst_symbol.max(cost);
            }
            for (product, probability) in probabilities.iter_mut().zip(prediction.probabilities) {
                *product *= f64::from(probability);
            }
        }
        costs.components = probabilities.map(|product| -product.max(f64::MIN_POSITIVE).ln() as f32);
        costs
    }
}
