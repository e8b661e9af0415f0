//! The values that a stored setting may have. Outside them, correction could panic, run without end, or give a
//! result that is not a number.

use std::ops::RangeInclusive;

use super::{
    Beam, CacheSettings, CorrectionSettings, DecoderSettings, QualitySettings, RerankerSettings,
};
use crate::language::MAX_ORDER;

const COST: RangeInclusive<f32> = 0.0..=100.0;
const LOG_ODDS: RangeInclusive<f32> = -100.0..=100.0;
const SHARE: RangeInclusive<f32> = 0.0..=1.0;
const FACTOR: RangeInclusive<f32> = 0.001..=100.0;
const COUNT: RangeInclusive<usize> = 1..=10_000;

/// Returns the name of the first field whose test fails. The pattern has no `..`, so a field without a test
/// does not compile.
macro_rules! check {
    ($value:expr => $type:ident { $($field:ident: $is_valid:expr,)* }) => {{
        let $type { $($field,)* } = $value;
        let results = [$((stringify!($field), $is_valid),)*];
        results.into_iter().find(|(_, is_valid)| !is_valid).map_or(Ok(()), |(name, _)| Err(name))
    }};
}

type Checked = Result<(), &'static str>;

impl CorrectionSettings {
    /// Returns the name of a setting that is out of range, if there is one.
    pub(crate) fn check(&self) -> Checked {
        check!(self => Self {
            block_bytes: (64 << 10..=16 << 20).contains(block_bytes),
            decoder: check_decoder(decoder).map(|()| true)?,
            draft_beam: check_beam(draft_beam).map(|()| true)?,
            final_beam: check_beam(final_beam).map(|()| true)?,
            cache: check_cache(cache).map(|()| true)?,
            reranker: check_reranker(reranker).map(|()| true)?,
            quality: check_quality(quality).map(|()| true)?,
        })
    }
}

fn check_beam(beam: &Beam) -> Checked {
    check!(beam => Beam {
        min_width: COST.contains(min_width),
        max_width: COST.contains(max_width),
        expected_symbol_cost: COST.contains(expected_symbol_cost),
        estimate_margin: COST.contains(estimate_margin),
        max_hypotheses: (1..=256).contains(max_hypotheses),
        max_readings: (1..=256).contains(max_readings),
        max_slack: COST.contains(max_slack),
    })
}

fn check_decoder(decoder: &DecoderSettings) -> Checked {
    check!(decoder => DecoderSettings {
        min_segment_len: (2..*max_segment_len).contains(min_segment_len),
        max_segment_len: COUNT.contains(max_segment_len),
        context_len: (1..=100).contains(context_len),
        line_end_hyphenation_cost: COST.contains(line_end_hyphenation_cost),
        burst_discounts: burst_discounts.iter().all(|share| SHARE.contains(share)),
        estimate_discount_share: SHARE.contains(estimate_discount_share),
        lookahead_weights: lookahead_weights.iter().all(|weight| SHARE.contains(weight)),
        max_estimate: COST.contains(max_estimate),
        max_shortlist_len: (1..=256).contains(max_shortlist_len),
        separator_slack: COST.contains(separator_slack),
        long_region_len: COUNT.contains(long_region_len),
        max_region_len: COUNT.contains(max_region_len),
        max_expansions: COUNT.contains(max_expansions),
        min_number_len: COUNT.contains(min_number_len),
    })
}

fn check_cache(cache: &CacheSettings) -> Checked {
    check!(cache => CacheSettings {
        folds: (2..=100).contains(folds),
        order: *order <= MAX_ORDER,
        max_ngrams: *max_ngrams <= 10_000_000,
    })
}

fn check_reranker(reranker: &RerankerSettings) -> Checked {
    check!(reranker => RerankerSettings {
        decoder_weight: COST.contains(decoder_weight),
        max_deviations: FACTOR.contains(max_deviations),
        neighbourhood_len: COUNT.contains(neighbourhood_len),
        prior_symbols: COUNT.contains(prior_symbols),
        edits_per_error: FACTOR.contains(edits_per_error),
        non_word_errors_per_error: FACTOR.contains(non_word_errors_per_error),
        min_name_count: *min_name_count >= 1,
        min_name_log_likelihood_ratio: *min_name_log_likelihood_ratio >= 0.0,
        minimizes_risk: matches!(minimizes_risk, true | false),
        min_proposed_confidence: SHARE.contains(min_proposed_confidence),
        min_alternative_confidence: SHARE.contains(min_alternative_confidence),
    })
}

fn check_quality(quality: &QualitySettings) -> Checked {
    check!(quality => QualitySettings {
        symbol_cost_threshold: COST.contains(symbol_cost_threshold),
        unusual_word_threshold: COST.contains(unusual_word_threshold),
        junk_threshold: COST.contains(junk_threshold),
        max_symbol_cost: COST.contains(max_symbol_cost),
        even_log_odds: LOG_ODDS.contains(even_log_odds),
        temperature: FACTOR.contains(temperature),
        unspaced_word_len: COUNT.contains(unspaced_word_len),
        native_bigram_share: FACTOR.contains(native_bigram_share),
        foreign_bigram_share: FACTOR.contains(foreign_bigram_share),
        foreign_log_odds: LOG_ODDS.contains(foreign_log_odds),
        foreign_error_rate: SHARE.contains(foreign_error_rate),
    })
}
