//! The costs of a reading under the language model, in its context.

use super::Site;
use crate::language::COMPONENTS;
use crate::text::{dehyphenated, is_hyphenation};

/// The costs of a text under the language model, with those of the symbols after it.
#[derive(Clone, Copy, Default)]
pub(super) struct LanguageCosts {
    pub mixture: f32,
    pub components: [f32; COMPONENTS],
    /// The cost of the least probable symbol.
    pub worst_symbol: f32,
}

impl Site<'_> {
    /// Scores `text` in place of the region. A hyphenation is read in whichever way is more probable.
    pub(super) fn language_costs(&self, text: &[char]) -> LanguageCosts {
        let literal = self.score(text.iter().copied(), 0.0);
        let Some(hyphen) = (0..text.len()).find(|&at| is_hyphenation(text, at)) else {
            return literal;
        };
        let line_break = self.range.clone().find(|&at| self.problem.symbols.ends_line(at));
        let cost = line_break
            .map_or(self.problem.hyphenation_cost, |at| self.problem.hyphenation_cost_at(at));
        let joined = self.score(dehyphenated(text), cost);
        let compound = line_break
            .map(|_| self.score(text[..=hyphen].iter().chain(&text[hyphen + 2..]).copied(), cost));
        let cheaper =
            |a: LanguageCosts, b: LanguageCosts| if b.mixture < a.mixture { b } else { a };
        compound.into_iter().chain([joined]).fold(literal, cheaper)
    }

    fn score(&self, text: impl Iterator<Item = char>, initial_cost: f32) -> LanguageCosts {
        let language = &self.problem.language;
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
