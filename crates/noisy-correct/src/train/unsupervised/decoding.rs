//! Finds the likeliest truth of the noisy text, for one pass of EM.
//!
//! There is no reranker yet, so the decoder's readings are rescored by fixed penalties. They favour what
//! can be trusted without truth: an unknown word that becomes a known one. Changes of case, of word
//! division and between known words are penalised, because each that is accepted makes the next more probable, and
//! EM would end by rewriting the collection in the style of the clean text.
//!
//! The costs are in nats, and were chosen on the training parts of three collections of real OCR.

use std::ops::Range;

use edit_core::engine::characters::fold_case;

use super::candidates::{flat_edits, longer_edits};
use super::known::{Known, has_letter};
use super::spelling::{Difference, differences};
use crate::channel::{Edit, EditTable, Side};
use crate::decode::{Beam, BurstDiscounts, Problem, Reading, Region, Shortlists, search, segments};
use crate::language::{Mixture, MixtureWeights, VariantShares};
use crate::passes::map_with_cache;
use crate::text::{Symbols, dehyphenated, words};
use crate::train::counting::hyphenation_cost;
use crate::train::validation::predictions;

/// The cost of a candidate edit of one symbol in the first pass, and in later passes, when the common errors
/// have costs of their own.
const SHORT_EDIT_COSTS: [f32; 2] = [8.5, 11.5];
const LONGER_EDIT_COSTS: [f32; 2] = [7.5, 10.0];

/// The edits that cost less in the first pass, with their truth side, observed side and cost. The context says
/// so little about these marks that EM would otherwise never find their errors.
const PUNCTUATION_EDITS: [(&str, &str, f32); 4] =
    [(".", ",", 1.5), (",", ".", 1.5), (".", "", 4.0), (",", "", 4.0)];

const UNKNOWN_WORD_PENALTY: f32 = 4.0;
const UNKNOWN_NAME_PENALTY: f32 = 2.0;

/// The penalty of a reading that has no fewer unknown words than the observed text.
const REAL_WORD_PENALTY: f32 = 0.5;

const CASE_PENALTY: f32 = 2.0;

/// The penalty of a space in place of a mark, as in `to day` for `to-day`.
const SPACE_FOR_MARK_PENALTY: f32 = 1.0;

/// The fitted weight of the cache model is multiplied by this, since its text still has errors.
const CACHE_DISCOUNT: f32 = 0.1;

/// These are half the discounts of correction, since a candidate edit would otherwise be too cheap in a burst.
const BURSTS: BurstDiscounts = BurstDiscounts([0.25, 0.1, 0.05]);

/// The limits of the [`Shortlists`] of edits.
const MAX_ESTIMATE: f32 = 15.0;
const MAX_SHORTLIST_LEN: usize = 48;

/// At most this many readings of a region are rescored, and none that costs this much more than the best.
const MAX_READINGS: usize = 6;
const MAX_SLACK: f32 = 6.0;

/// This beam is wider than those of correction, because an error costs more before it has been learned.
const BEAM: Beam = Beam {
    min_width: 2.0,
    max_width: 15.0,
    expected_symbol_cost: 1.5,
    estimate_margin: 2.0,
    max_hypotheses: 12,
};

pub(super) struct Decoder<'a> {
    known: &'a Known<'a>,
    observed: &'a Symbols,
    pub segments: Vec<Range<usize>>,
    /// The truth side and the observed side of the candidate edits of one symbol, and of the longer ones.
    candidates: [Vec<[Side; 2]>; 2],
}

fn style_penalty(Edit { truth, observed, .. }: &Edit) -> f32 {
    let folded = |side: &[char]| Vec::from_iter(side.iter().copied().map(fold_case));
    let letters =
        |side: &[char]| Vec::from_iter(side.iter().copied().filter(|c| c.is_alphanumeric()));
    if folded(truth) == folded(observed) {
        CASE_PENALTY
    } else if letters(truth) == letters(observed)
        && truth.contains(&' ')
        && truth.iter().any(|c| !observed.contains(c))
    {
        SPACE_FOR_MARK_PENALTY
    } else {
        0.0
    }
}

impl<'a> Decoder<'a> {
    pub fn new(known: &'a Known<'a>, observed: &'a Symbols) -> Self {
        let candidates = [
            flat_edits(&observed.chars),
            longer_edits(&observed.chars, |word| known.has_word(word)),
        ];
        Self { known, observed, segments: segments(observed), candidates }
    }

    /// Returns the `learned` edits together with the candidates, each at the lower of its costs.
    fn edits(&self, mut learned: Vec<Edit>, is_first_pass: bool) -> EditTable {
        if is_first_pass {
            let is_used = |mark: &str| mark.chars().all(|c| self.observed.chars.contains(&c));
            learned.extend(PUNCTUATION_EDITS.into_iter().filter(|edit| is_used(edit.0)).map(
                |(truth, observed, cost)| {
                    let [truth, observed] = [truth, observed].map(|side| side.chars().collect());
                    Edit { truth, observed, cost, count: 0.0 }
                },
            ));
        }
        let costs =
            [SHORT_EDIT_COSTS, LONGER_EDIT_COSTS].map(|costs| costs[usize::from(!is_first_pass)]);
        for (candidates, cost) in self.candidates.iter().zip(costs) {
            let edit = |&[truth, observed]: &[Side; 2]| Edit { truth, observed, cost, count: 0.0 };
            learned.extend(candidates.iter().map(edit));
        }
        let sides = |edit: &Edit| (edit.truth, edit.observed);
        learned.sort_by(|a, b| sides(a).cmp(&sides(b)).then(a.cost.total_cmp(&b.cost)));
        learned.dedup_by_key(|edit| sides(edit));
        let permitted = learned.into_iter().filter(|edit| self.known.permits(edit));
        EditTable::new(
            permitted.map(|edit| Edit { cost: edit.cost + style_penalty(&edit), ..edit }).collect(),
        )
    }

    fn unknown_word_penalty(&self, text: &[char]) -> f32 {
        let text = Vec::from_iter(dehyphenated(text));
        let unknown = words(&text).filter(|word| has_letter(word) && !self.known.has_word(word));
        unknown
            .map(
                |word| {
                    if word[0].is_uppercase() { UNKNOWN_NAME_PENALTY } else { UNKNOWN_WORD_PENALTY }
                },
            )
            .sum()
    }

    /// Returns the best reading of `region`, unless the observed text is better.
    fn choose<'r>(&self, region: &'r Region) -> Option<&'r Reading> {
        let observed_penalty =
            self.unknown_word_penalty(&self.observed.chars[region.range.clone()]);
        let scored = region.readings.iter().map(|reading| {
            let penalty = self.unknown_word_penalty(&reading.text);
            let real_word_penalty =
                if penalty < observed_penalty { 0.0 } else { REAL_WORD_PENALTY };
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
        let symbols = self.observed;
        let [background, in_domain] = self.known.languages();
        let language = Mixture {
            components: [background, in_domain, None],
            weights: &MixtureWeights::default(),
            variant_shares: &VariantShares::new(&symbols.chars),
        };
        let mut weights = MixtureWeights::fit(&predictions(language, drafts));
        let [.., cache_weights] = &mut weights.0;
        *cache_weights = cache_weights.map(|weight| weight * CACHE_DISCOUNT);
        let language = Mixture { weights: &weights, ..language };
        let edits = &self.edits(learned, is_first_pass);
        let shortlists =
            &Shortlists::new(symbols, &language, edits, MAX_ESTIMATE, MAX_SHORTLIST_LEN);
        let hyphenation_cost = hyphenation_cost(symbols);
        map_with_cache(drafts, |index, cache| {
            let segment = self.segments[index].clone();
            let language = language.with_cache(cache);
            let problem = Problem {
                symbols,
                segment,
                language,
                edits,
                bursts: BURSTS,
                shortlists,
                hyphenation_cost,
            };
            let regions = search(&problem, BEAM).regions(&problem, MAX_READINGS, MAX_SLACK);
            let chosen = regions.iter().filter_map(|region| self.choose(region));
            chosen.flat_map(|reading| differences(&symbols.chars, reading, edits)).collect()
        })
    }
}
