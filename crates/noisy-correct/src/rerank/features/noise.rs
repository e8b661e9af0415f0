//! The features that tell how noisy the text around a region is.

use super::RegionContext;
use crate::named_features::named_features;
use crate::rerank::statistics::{BlockStatistics, Events};

named_features! {
    /// Each is `ln` of the rate at which the draft made such corrections, within that many symbols.
    pub(super) NoiseFeatures {
        edits_within_30,
        edits_within_300,
        edits_within_3000,
        non_word_errors_within_500,
        non_word_errors_within_5000,
    }
}

impl RegionContext<'_> {
    pub(super) fn noise_features(&self) -> NoiseFeatures {
        let BlockStatistics { errors, non_word_errors, .. } = self.statistics;
        let log_rate = |events: &Events, radius| {
            events.log_rate_around(&self.range, radius, self.search_space.symbols.len())
        };
        NoiseFeatures {
            edits_within_30: log_rate(errors, 30),
            edits_within_300: log_rate(errors, 300),
            edits_within_3000: log_rate(errors, 3000),
            non_word_errors_within_500: log_rate(non_word_errors, 500),
            non_word_errors_within_5000: log_rate(non_word_errors, 5000),
        }
    }
}
