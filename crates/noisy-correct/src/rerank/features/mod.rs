//! The features by which the reranker judges a reading. Most compare it with the observed text.
//!
//! A model file stores weights under the features' names. To add a feature, add it to its group, or add a
//! group to [`FEATURE_GROUPS`] and to `RegionContext::features`. Keep the order of the others, on which the
//! rounding of a score depends.

mod edits;
mod language;
mod noise;
mod recurrence;
mod words;

use std::cell::RefCell;
use std::ops::Range;

use self::edits::EditFeatures;
use self::language::DecoderFeatures;
use self::noise::NoiseFeatures;
use self::recurrence::RecurrenceFeatures;
pub(crate) use self::words::word_error_hashes;
use self::words::{BigramFeatures, Frequencies, SeenErrorFeatures, WordFeatures};
use super::statistics::BlockStatistics;
use crate::decode::{Reading, Region, SearchSpace, best_text};
use crate::language::Context;
use crate::model::Models;
use crate::text::{self, dehyphenated, hash_folded};

/// The name of each group, with the names of its features.
pub(crate) const FEATURE_GROUPS: [(&str, &[&str]); 9] = [
    ("decoder", DecoderFeatures::NAMES),
    ("noise", NoiseFeatures::NAMES),
    ("edits", EditFeatures::NAMES),
    ("removed_words", WordFeatures::NAMES),
    ("added_words", WordFeatures::NAMES),
    ("observed_bigrams", BigramFeatures::NAMES),
    ("reading_bigrams", BigramFeatures::NAMES),
    ("seen_errors", SeenErrorFeatures::NAMES),
    ("recurrence", RecurrenceFeatures::NAMES),
];

/// The number of features.
pub(super) const FEATURES: usize = {
    let (mut count, mut group) = (0, 0);
    while group < FEATURE_GROUPS.len() {
        count += FEATURE_GROUPS[group].1.len();
        group += 1;
    }
    count
};

/// The value of each feature, in the order of [`feature_names`].
pub(crate) type Features = [f32; FEATURES];

/// The index of the decoder's log-odds of the reading against the observed text.
pub(super) const LOG_ODDS: usize = 0;

/// Returns the group and the name of each feature.
pub(super) fn feature_names() -> impl Iterator<Item = [&'static str; 2]> {
    (FEATURE_GROUPS.into_iter())
        .flat_map(|(group, names)| names.iter().map(move |name| [group, name]))
}

/// The readings of one region, with their features.
pub(crate) struct Candidates {
    pub range: Range<usize>,
    pub readings: Vec<Reading>,
    pub features: Vec<Features>,
}

/// Returns `ln(count + 1)`, which the features call a log count.
fn log_count(count: u32) -> f32 {
    (count as f32).ln_1p()
}

/// Compresses large magnitudes, and leaves small ones nearly as they are.
fn compress(value: f32) -> f32 {
    4.0 * (value / 4.0).asinh()
}

fn flag(condition: bool) -> f32 {
    f32::from(u8::from(condition))
}

/// A region and its surroundings.
struct RegionContext<'a> {
    models: Models<'a>,
    search_space: &'a SearchSpace<'a>,
    statistics: &'a BlockStatistics,
    range: Range<usize>,
    context: Context,
    /// The symbols that follow on the best path.
    following: Vec<char>,
    /// The hashes of the words on either side, on the best path.
    neighbours: [u64; 2],
    /// The hashes of the region's words as observed, and as the draft has them.
    observed_words: Vec<u64>,
    draft_words: Vec<u64>,
    /// The results of look-ups that the readings share.
    known_counts: RefCell<Vec<(u64, Frequencies)>>,
}

/// Computes the features of every reading of `regions`, which are those of one segment.
pub(crate) fn extract_features(
    models: Models,
    search_space: &SearchSpace,
    statistics: &BlockStatistics,
    regions: Vec<Region>,
) -> Vec<Candidates> {
    let candidates_of = |index: usize| {
        let region = RegionContext::new(models, search_space, statistics, &regions, index);
        let mut readings = regions[index].readings.clone();
        readings.retain(|reading| !region.changes_recurring_name(reading));
        (!readings.is_empty()).then(|| {
            let features = region.features(&readings);
            Candidates { range: region.range, readings, features }
        })
    };
    (0..regions.len()).filter_map(candidates_of).collect()
}

/// Returns the symbols of `range` on the best path through `regions`. The range grows to include those.
fn best_text_around(
    search_space: &SearchSpace,
    mut range: Range<usize>,
    regions: &[Region],
) -> Vec<char> {
    for region in regions.iter().filter(|region| region.is_changed) {
        range = range.start.min(region.range.start)..range.end.max(region.range.end);
    }
    best_text(search_space.symbols, range, regions)
}

impl<'a> RegionContext<'a> {
    /// Describes `regions[index]`.
    fn new(
        models: Models<'a>,
        search_space: &'a SearchSpace<'a>,
        statistics: &'a BlockStatistics,
        regions: &[Region],
        index: usize,
    ) -> Self {
        let (symbols, neighbourhood_len) =
            (search_space.symbols, models.settings.reranker.neighbourhood_len);
        let Region { range, context, .. } = &regions[index];
        let before = range.start.saturating_sub(neighbourhood_len)..range.start;
        let after = range.end..symbols.len().min(range.end + neighbourhood_len);
        let preceding =
            best_text_around(search_space, before, &regions[index.saturating_sub(1)..index]);
        let mut following = best_text_around(
            search_space,
            after,
            &regions[index + 1..regions.len().min(index + 3)],
        );
        let neighbours = [text::words(&preceding).last(), text::words(&following).next()]
            .map(|word| word.map_or(0, hash_folded));
        following.truncate(search_space.settings.context_len);
        let hashes = |chars: Vec<char>| Vec::from_iter(text::words(&chars).map(hash_folded));
        Self {
            models,
            search_space,
            statistics,
            range: range.clone(),
            context: *context,
            following,
            neighbours,
            known_counts: RefCell::default(),
            observed_words: hashes(symbols.without_layout(range.clone()).collect()),
            draft_words: hashes(best_text_around(
                search_space,
                range.clone(),
                statistics.changed_in(range),
            )),
        }
    }

    fn observed(&self) -> &[char] {
        &self.search_space.symbols.chars[self.range.clone()]
    }

    fn features(&self, readings: &[Reading]) -> Vec<Features> {
        let observed = Vec::from_iter(dehyphenated(self.observed()));
        let noise = self.noise_features();
        let observed_bigrams = self.bigram_features(&self.observed_words);
        let features =
            readings.iter().zip(self.decoder_features(readings)).map(|(reading, decoder)| {
                let text = Vec::from_iter(dehyphenated(&reading.text));
                let words = Vec::from_iter(text::words(&text).map(hash_folded));
                let groups: [&[f32]; FEATURE_GROUPS.len()] = [
                    &decoder.values(),
                    &noise.values(),
                    &self.edit_features(reading).values(),
                    &self.word_features(&observed, &words).values(),
                    &self.word_features(&text, &self.observed_words).values(),
                    &observed_bigrams.values(),
                    &self.bigram_features(&words).values(),
                    &self.seen_error_features(&observed, &text).values(),
                    &self.recurrence_features(reading).values(),
                ];
                Features::try_from(groups.concat()).expect("each name has a value")
            });
        features.collect()
    }
}
