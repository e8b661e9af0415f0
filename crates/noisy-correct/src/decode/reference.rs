//! The exhaustive decoder, which tries every way to undo errors. It is the oracle of the beam search.
//!
//! **Complexity.** Exponential in the length of the text, so it suits only a few symbols.

use super::bursts::{NO_BURST, discount};
use crate::channel::EditTable;
use crate::language::{Context, Mixture};
use crate::settings::DecoderSettings;

/// Returns every truth of `observed` with its lowest cost, cheapest first. The text stands between two
/// spaces, and has no layout.
pub(super) fn all_truths(
    observed: &[char],
    language: &Mixture,
    edits: &EditTable,
) -> Vec<(f32, Vec<char>)> {
    let mut truths = Vec::new();
    extend(observed, edits, true, NO_BURST.into(), (0.0, Vec::new()), &mut truths);
    for (cost, truth) in &mut truths {
        let mut context = Context::default();
        language.advance(&mut context, ' ');
        *cost +=
            truth.iter().chain([&' ']).map(|&c| language.advance(&mut context, c)).sum::<f32>();
    }
    truths.sort_by(|a, b| a.1.cmp(&b.1).then(a.0.total_cmp(&b.0)));
    truths.dedup_by(|later, earlier| later.1 == earlier.1);
    truths.sort_by(|a, b| a.0.total_cmp(&b.0));
    truths
}

/// Appends to `truths` each way to continue `truth` over `observed`, with its cost in the channel. `gap` is
/// the number of unchanged symbols since the last edit.
fn extend(
    observed: &[char],
    edits: &EditTable,
    may_undo_deletion: bool,
    gap: usize,
    (cost, truth): (f32, Vec<char>),
    truths: &mut Vec<(f32, Vec<char>)>,
) {
    for edit in &edits.edits {
        let is_deletion = edit.observed.is_empty();
        if let Some(rest) = observed.strip_prefix(&edit.observed[..])
            && (may_undo_deletion || !is_deletion)
        {
            let cost = cost + edit.cost - discount(&DecoderSettings::default(), edit.cost, gap);
            let truth = [&truth, &edit.truth[..]].concat();
            extend(rest, edits, !is_deletion, 0, (cost, truth), truths);
        }
    }
    match observed {
        [] => truths.push((cost, truth)),
        [first, rest @ ..] => {
            extend(rest, edits, true, gap + 1, (cost, [&truth[..], &[*first]].concat()), truths)
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;
    use crate::channel::Edit;
    use crate::decode::beam::search;
    use crate::decode::{SearchSpace, Shortlists};
    use crate::language::{MixtureWeights, VariantShares, estimate};
    use crate::settings::{Beam, LanguageSettings};
    use crate::text::Symbols;

    const UNLIMITED: Beam = Beam {
        min_width: 1e6,
        max_width: 1e6,
        expected_symbol_cost: 0.0,
        estimate_margin: 0.0,
        max_hypotheses: usize::MAX,
        max_readings: 3,
        max_slack: 1e6,
    };

    #[test]
    fn an_unlimited_beam_finds_the_best_truths_in_order() {
        let mut random = ChaCha8Rng::seed_from_u64(1);
        let settings = &DecoderSettings {
            max_estimate: f32::INFINITY,
            max_shortlist_len: usize::MAX,
            ..DecoderSettings::default()
        };
        for _ in 0..200 {
            let mut text = |lengths: std::ops::Range<usize>, alphabet: &[char]| {
                let len = random.random_range(lengths);
                Vec::from_iter((0..len).map(|_| alphabet[random.random_range(0..alphabet.len())]))
            };
            let letters = ['a', 'b', 'c'];
            let models =
                [2, 4, 3].map(|order| estimate(&text(20..80, &['a', 'b', 'c', ' ']), order, 1000));
            let sides =
                Vec::from_iter((0..5).map(|_| [text(0..3, &letters), text(0..3, &letters)]));
            let observed = text(1..5, &letters);
            let edits = sides.into_iter().filter(|[truth, observed]| truth != observed).map(
                |[truth, observed]| Edit {
                    truth: truth.into_iter().collect(),
                    observed: observed.into_iter().collect(),
                    cost: random.random_range(-0.5..3.0),
                    count: 1.0,
                },
            );
            let edits = EditTable::new(edits.collect());
            let language = Mixture {
                components: models.each_ref().map(Some),
                weights: &MixtureWeights::initial(&LanguageSettings::default()),
                variant_shares: &VariantShares::new(&[]),
            };
            let symbols = Symbols::new(&String::from_iter(&observed));
            let search_space = SearchSpace {
                symbols: &symbols,
                segment: 1..symbols.len(),
                language,
                edits: &edits,
                settings,
                shortlists: &Shortlists::new(&symbols, &language, &edits, settings),
                hyphenation_cost: 0.0,
            };

            let expected = all_truths(&observed, &language, &edits);
            let lattice = search(&search_space, &UNLIMITED);
            assert!((lattice.best_cost() - expected[0].0).abs() < 1e-3);

            let cost_of =
                |text: &[char]| expected.iter().find(|(_, truth)| truth == text).unwrap().0;
            let others =
                || expected.iter().filter(|(_, truth)| *truth != observed && !truth.is_empty());
            let regions =
                lattice.regions(&search_space, UNLIMITED.max_readings, UNLIMITED.max_slack);
            let readings = regions.first().map_or(&[][..], |region| &region.readings);
            assert_eq!(readings.is_empty(), others().count() == 0);
            for (reading, (cost, _)) in readings.iter().zip(others()) {
                assert!((cost_of(&reading.text) - cost).abs() < 1e-3);
            }
        }
    }
}
