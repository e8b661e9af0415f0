//! The heuristics that can be turned off.

use noisy_correct::settings::{DecoderSettings, Settings, feature_groups};

/// The kind of training in which a heuristic is measured.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Training {
    WithPairs,
    WithNoTruth,
}

pub struct Heuristic {
    pub name: String,
    pub training: Training,
    /// What the corrector does without it.
    pub without: &'static str,
    pub turn_off: Box<dyn Fn(&mut Settings) + Sync>,
}

/// A heuristic's name, what the corrector does without it, and the change that turns it off.
type Entry = (&'static str, &'static str, fn(&mut Settings));

const WITH_PAIRS: &[Entry] = &[
    ("noise/pairs", "Nothing is off, but the networks have other seeds", other_seeds),
    ("decoder/bursts", "An edit costs the same after another", |s| {
        s.correction.decoder.burst_discounts = [0.0; 3]
    }),
    ("decoder/lookahead", "The beam is not wider before improbable text", |s| {
        s.correction.decoder.lookahead_weights = [0.0; 6]
    }),
    ("decoder/cache", "The draft gives no language model", |s| s.correction.cache.order = 0),
    ("decoder/numbers", "One number may be turned into another", |s| {
        s.correction.decoder.min_number_len = usize::MAX
    }),
    ("decoder/joined-regions", "A doubtful space still separates two regions", |s| {
        s.correction.decoder.separator_slack = 0.01
    }),
    ("reranker/names", "A name that recurs is not protected", |s| {
        s.correction.reranker.min_name_log_likelihood_ratio = f32::INFINITY
    }),
    ("reranker/minimum-risk", "The likeliest reading is chosen", |s| {
        s.correction.reranker.minimizes_risk = false
    }),
    ("reranker/decoder-weight", "The decoder's log-odds are only a feature", |s| {
        s.correction.reranker.decoder_weight = 0.0
    }),
    ("training/unseen-edits", "Only edits that the pairs have are tried", |s| {
        s.training.channel.max_dense_alphabet = 0
    }),
    ("training/misaligned", "Misaligned segments are learned from too", |s| {
        s.training.pairs.max_burst_len = usize::MAX
    }),
    ("training/mixture-weights", "The language models keep their initial weights", |s| {
        s.training.language.weight_iterations = 0
    }),
    ("training/thinned-copy", "The reranker sees no copy with fewer errors", |s| {
        s.training.validation.thinning_factor = None
    }),
    ("training/truth-copy", "The reranker sees no correct text", |s| {
        s.training.validation.learns_from_truth = false
    }),
    ("training/weight-prior", "The networks' weights have no prior", |s| {
        s.training.network.prior_precision = 0.0
    }),
    ("training/min-deviation", "Features that hardly vary are fully standardised", |s| {
        s.training.network.min_deviation = 1e-3
    }),
    ("threshold/safety", "It may change any amount of the truth", |s| {
        s.training.threshold.max_changes_to_truth = 1.0
    }),
    ("threshold/near-best", "The best one is taken, however small its lead over 0.5", |s| {
        s.training.threshold.near_best = 1.0
    }),
];

const WITH_NO_TRUTH: &[Entry] = &[
    ("noise/no-truth", "Nothing is off, but the networks have other seeds", other_seeds),
    ("em/longer-edits", "Only edits of one symbol are candidates", |s| {
        s.unsupervised.candidates.min_votes = f64::INFINITY
    }),
    ("em/stops", "Full stops and commas are no cheaper to edit at first", |s| {
        s.unsupervised.candidates.confused_stop_cost = f32::MAX;
        s.unsupervised.candidates.lost_stop_cost = f32::MAX;
    }),
    ("em/own-decoder", "The burst discounts and shortlists are those of correction", |s| {
        s.unsupervised.decoder = DecoderSettings::default()
    }),
    ("em/cache-discount", "The cache model keeps its fitted weight", |s| {
        s.unsupervised.cache_discount = 1.0
    }),
    ("em/spelling", "Every difference from the clean text is an error", |s| {
        s.unsupervised.spelling.context_lens.clear()
    }),
    ("penalty/unknown-word", "An unknown word costs nothing more", |s| {
        s.unsupervised.penalties.unknown_word = 0.0;
        s.unsupervised.penalties.unknown_name = 0.0;
    }),
    ("penalty/name", "An unknown name costs as much as any unknown word", |s| {
        s.unsupervised.penalties.unknown_name = s.unsupervised.penalties.unknown_word
    }),
    ("penalty/real-word", "A change between known words costs nothing more", |s| {
        s.unsupervised.penalties.real_word = 0.0
    }),
    ("penalty/case", "A change of case costs nothing more", |s| {
        s.unsupervised.penalties.case = 0.0
    }),
    ("penalty/space-for-mark", "A space in place of a mark costs nothing more", |s| {
        s.unsupervised.penalties.space_for_mark = 0.0
    }),
    ("synthetic/vocabulary", "The collection's recurring words are not learned", |s| {
        s.unsupervised.synthetic.min_word_count = u32::MAX
    }),
    ("synthetic/prior-shift", "The synthetic pairs' error rate is taken as true", |s| {
        s.unsupervised.synthetic.prior_shift_range = [-f32::EPSILON, 0.0]
    }),
    ("synthetic/nearly-clean", "Nearly clean text gets no higher threshold", |s| {
        s.unsupervised.synthetic.min_threshold_if_nearly_clean = 0.0
    }),
];

fn other_seeds(settings: &mut Settings) {
    settings.training.network.seed += 100;
}

pub fn all() -> Vec<Heuristic> {
    let listed = |entries: &'static [Entry], training| {
        entries.iter().map(move |&(name, without, turn_off)| Heuristic {
            name: name.into(),
            training,
            without,
            turn_off: Box::new(turn_off),
        })
    };
    let features = feature_groups().map(|group| Heuristic {
        name: format!("features/{}", group.replace('_', "-")),
        training: Training::WithPairs,
        without: "The networks do not see this group",
        turn_off: Box::new(|s| s.training.network.unused_features.push(group.into())),
    });
    (listed(WITH_PAIRS, Training::WithPairs).chain(features))
        .chain(listed(WITH_NO_TRUTH, Training::WithNoTruth))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_heuristic_has_its_own_name_and_its_own_change() {
        let mut seen = Vec::new();
        for Heuristic { name, training, turn_off, .. } in all() {
            let mut settings = Settings::default();
            turn_off(&mut settings);
            assert_ne!(settings, Settings::default(), "{name}");
            let change = (training, settings);
            assert!(seen.iter().all(|(old, other)| *old != name && *other != change), "{name}");
            seen.push((name, change));
        }
    }
}
