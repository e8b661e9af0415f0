//! Finds the likeliest truth of the noisy text, for one pass of EM.
//!
//! There is no reranker yet, so the decoder's readings are rescored by fixed penalties. They favour what
//! can be trusted without truth: an unknown word that becomes a known one. Changes of case, of word
//! division and between known words are penalised, because each that is accepted makes the next more probable, and
//! EM would end by rewriting the collection in the style of the clean text.

use std::ops::Range;

use edit_core::engine::characters::fold_case;

use super::candidates::{longer_edits, short_edits};
use super::known::{Known, has_letter};
use super::spelling::{Difference, differences};
use crate::channel::{Edit, EditTable, Side};
use crate::decode::{Reading, Region, SearchSpace, Shortlists, find_regions, segments};
use crate::language::{Mixture, MixtureWeights, VariantShares};
use crate::passes::map_with_cache;
use crate::settings::{CandidateSettings, PenaltySettings, UnsupervisedSettings};
use crate::text::{Symbols, dehyphenated, words};
use crate::train::counting::hyphenation_cost;
use crate::train::mixture::predictions;

pub(super) struct Decoder<'a> {
    known: &'a Known<'a>,
    settings: &'a UnsupervisedSettings,
    observed: &'a Symbols,
    pub segments: Vec<Range<usize>>,
    /// The truth side and the observed side of the candidate edits of one symbol, and of the longer ones.
    candidates: [Vec<[Side; 2]>; 2],
}

fn style_penalty(Edit { truth, observed, .. }: &Edit, penalties: &PenaltySettings) -> f32 {
    let folded = |side: &[char]| Vec::from_iter(side.iter().copied().map(fold_case));
    let letters =
        |side: &[char]| Vec::from_iter(side.iter().copied().filter(|c| c.is_alphanumeric()));
    if folded(truth) == folded(observed) {
        penalties.case
    } else if letters(truth) == letters(observed)
        && truth.contains(&' ')
        && truth.iter().any(|c| !observed.contains(c))
    {
        penalties.space_for_mark
    } else {
        0.0
    }
}

impl<'a> Decoder<'a> {
    pub fn new(known: &'a Known<'a>, observed: &'a Symbols) -> Self {
        let settings = &known.settings.unsupervised;
        let candidates = [
            short_edits(&observed.chars, &settings.candidates),
            longer_edits(&observed.chars, |word| known.has_word(word), &settings.candidates),
        ];
        Self {
            known,
            settings,
            observed,
            segments: segments(observed, &settings.decoder),
            candidates,
        }
    }

    /// Returns the `learned` edits together with the candidates, each at the lower of its costs.
    fn edits(&self, mut learned: Vec<Edit>, is_first_pass: bool) -> EditTable {
        let CandidateSettings {
            short_edit_costs,
            longer_edit_costs,
            confused_stop_cost,
            lost_stop_cost,
            ..
        } = self.settings.candidates;
        if is_first_pass {
            let punctuation_edits = [
                (".", ",", confused_stop_cost),
                (",", ".", confused_stop_cost),
                (".", "", lost_stop_cost),
                (",", "", lost_stop_cost),
            ];
            let is_used = |mark: &str| mark.chars().all(|c| self.observed.chars.contains(&c));
            learned.extend(punctuation_edits.into_iter().filter(|edit| is_used(edit.0)).map(
                |(truth, observed, cost)| {
                    let [truth, observed] = [truth, observed].map(|side| side.chars().collect());
                    Edit { truth, observed, cost, count: 0.0 }
                },
            ));
        }
        let costs =
            [short_edit_costs, longer_edit_costs].map(|costs| costs[usize::from(!is_first_pass)]);
        for (candidates, cost) in self.candidates.iter().zip(costs) {
            let edit = |&[truth, observed]: &[Side; 2]| Edit { truth, observed, cost, count: 0.0 };
            learned.extend(candidates.iter().map(edit));
        }
        let sides = |edit: &Edit| (edit.truth, edit.observed);
        learned.sort_by(|a, b| sides(a).cmp(&sides(b)).then(a.cost.total_cmp(&b.cost)));
        learned.dedup_by_key(|edit| sides(edit));
        let permitted = learned.into_iter().filter(|edit| self.known.permits(edit));
        EditTable::new(
            permitted
                .map(|edit| Edit {
                    cost: edit.cost + style_penalty(&edit, &self.settings.penalties),
                    ..edit
                })
                .collect(),
        )
    }

    fn unknown_word_penalty(&self, text: &[char]) -> f32 {
        let text = Vec::from_iter(dehyphenated(text));
        let unknown = words(&text).filter(|word| has_letter(word) && !self.known.has_word(word));
        let PenaltySettings { unknown_name, unknown_word, .. } = self.settings.penalties;
        unknown.map(|word| if word[0].is_uppercase() { unknown_name } else { unknown_word }).sum()
    }

    /// Returns the best reading of `region`, unless the observed text is better.
    fn choose<'r>(&self, region: &'r Region) -> Option<&'r Reading> {
        let observed_penalty =
            self.unknown_word_penalty(&self.observed.chars[region.range.clone()]);
        let scored = region.readings.iter().map(|reading| {
            let penalty = self.unknown_word_penalty(&reading.text);
            let real_word_penalty =
                if penalty < observed_penalty { 0.0 } else { self.settings.penalties.real_word };
            (reading.slack + penalty + real_word_penalty, reading)
        });
        let (cost, best) = scored.min_by(|a, b| a.0.total_cmp(&b.0))?;
        (cost < region.unchanged_slack + observed_penalty).then_some(best)
    }

    /// Returns the differences between each segment and its likeliest truth. `drafts` has the latest
    /// estimate of each segment's truth, without layout.
    pub fn decode(
        &self,
        learned: Vec<Edit>,
        drafts: &[Vec<char>],
        is_first_pass: bool,
    ) -> Vec<Vec<Difference>> {
        let (symbols, settings) = (self.observed, self.known.settings);
        let [background, in_domain] = self.known.languages();
        let language = Mixture {
            components: [background, in_domain, None],
            weights: &MixtureWeights::initial(&settings.training.language),
            variant_shares: &VariantShares::new(&symbols.chars),
        };
        let mut weights = MixtureWeights::fit(
            &predictions(language, drafts, settings),
            &settings.training.language,
        );
        let [.., cache_weights] = &mut weights.0;
        *cache_weights = cache_weights.map(|weight| weight * self.settings.cache_discount);
        let language = Mixture { weights: &weights, ..language };
        let edits = &self.edits(learned, is_first_pass);
        let shortlists = &Shortlists::new(symbols, &language, edits, &self.settings.decoder);
        let hyphenation_cost = hyphenation_cost(symbols);
        map_with_cache(drafts, &settings.correction.cache, |index, cache| {
            let segment = self.segments[index].clone();
            let language = language.with_cache(cache);
            let search_space = SearchSpace {
                symbols,
                segment,
                language,
                edits,
                settings: &self.settings.decoder,
                shortlists,
                hyphenation_cost,
            };
            let regions = find_regions(&search_space, &self.settings.beam);
            let chosen = regions.iter().filter_map(|region| self.choose(region));
            chosen.flat_map(|reading| differences(&symbols.chars, reading, edits)).collect()
        })
    }
}
