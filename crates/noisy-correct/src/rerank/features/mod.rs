//! The features by which the reranker judges a reading. Most compare it with the observed text.
//!
//! A model file stores weights for these features, so their meaning and order must not change.

mod edits;
mod language;
mod recurrence;
mod words;

use std::cell::{OnceCell, RefCell};
use std::ops::Range;

pub(crate) use self::words::word_error_hashes;
use super::statistics::BlockStatistics;
use crate::decode::{CONTEXT_LEN, Problem, Reading, Region, best_text};
use crate::language::{COMPONENTS, Context};
use crate::model::Models;
use crate::text::{self, dehyphenated, hash_folded};

/// The number of symbols on each side of a region that are searched for the neighbouring word.
const NEIGHBOURHOOD_LEN: usize = 24;

pub(crate) const FEATURES: usize = 61;

/// The first feature is the decoder's log-odds of the reading against the observed text.
pub(crate) type Features = [f32; FEATURES];

/// The readings of one region, with their features.
pub(crate) struct Candidates {
    pub range: Range<usize>,
    pub readings: Vec<Reading>,
    pub features: Vec<Features>,
}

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
struct Site<'a> {
    models: Models<'a>,
    problem: &'a Problem<'a>,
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
    known_counts: RefCell<Vec<(u64, [u32; 4])>>,
    observed_bigrams: OnceCell<[f32; 2]>,
}

/// Computes the features of every reading of `regions`, which are those of one segment.
pub(crate) fn extract_features(
    models: Models,
    problem: &Problem,
    statistics: &BlockStatistics,
    regions: Vec<Region>,
) -> Vec<Candidates> {
    let candidates_of = |index: usize| {
        let site = Site::new(models, problem, statistics, &regions, index);
        let mut readings = regions[index].readings.clone();
        readings.retain(|reading| !site.changes_recurring_name(reading));
        let features = site.features(&readings);
        Candidates { range: site.range, readings, features }
    };
    (0..regions.len()).map(candidates_of).filter(|found| !found.readings.is_empty()).collect()
}

/// Returns the symbols of `range` on the best path through `regions`. The range grows to include those.
fn best_text_around(problem: &Problem, mut range: Range<usize>, regions: &[Region]) -> Vec<char> {
    for region in regions.iter().filter(|region| region.is_changed) {
        range = range.start.min(region.range.start)..range.end.max(region.range.end);
    }
    best_text(problem.symbols, range, regions)
}

impl<'a> Site<'a> {
    /// Describes `regions[index]`.
    fn new(
        models: Models<'a>,
        problem: &'a Problem<'a>,
        statistics: &'a BlockStatistics,
        regions: &[Region],
        index: usize,
    ) -> Self {
        let symbols = problem.symbols;
        let Region { range, context, .. } = &regions[index];
        let before = range.start.saturating_sub(NEIGHBOURHOOD_LEN)..range.start;
        let after = range.end..symbols.len().min(range.end + NEIGHBOURHOOD_LEN);
        let preceding = best_text_around(problem, before, &regions[index.saturating_sub(1)..index]);
        let mut following =
            best_text_around(problem, after, &regions[index + 1..regions.len().min(index + 3)]);
        let neighbours = [text::words(&preceding).last(), text::words(&following).next()]
            .map(|word| word.map_or(0, hash_folded));
        following.truncate(CONTEXT_LEN);
        let hashes = |chars: Vec<char>| Vec::from_iter(text::words(&chars).map(hash_folded));
        Self {
            models,
            problem,
            statistics,
            range: range.clone(),
            context: *context,
            following,
            neighbours,
            known_counts: RefCell::default(),
            observed_bigrams: OnceCell::new(),
            observed_words: hashes(symbols.without_layout(range.clone()).collect()),
            draft_words: hashes(best_text_around(
                problem,
                range.clone(),
                statistics.changed_in(range),
            )),
        }
    }

    fn observed(&self) -> &[char] {
        &self.problem.symbols.chars[self.range.clone()]
    }

    fn features(&self, readings: &[Reading]) -> Vec<Features> {
        let observed = self.language_costs(self.observed());
        let observed_text = Vec::from_iter(dehyphenated(self.observed()));
        let costs =
            Vec::from_iter(readings.iter().map(|reading| self.language_costs(&reading.text)));
        let channel_cost = |reading: &Reading| {
            self.problem.bursts.channel_cost(self.problem.edits, &reading.edits)
        };
        let log_odds = Vec::from_iter(
            readings
                .iter()
                .zip(&costs)
                .map(|(r, costs)| observed.mixture - costs.mixture - channel_cost(r)),
        );
        let best_log_odds = log_odds.iter().copied().fold(0.0, f32::max);
        let total: f32 =
            log_odds.iter().chain([&0.0]).map(|odds| (odds - best_log_odds).exp()).sum();
        let noise = self.noise_features();
        let features_of = |index: usize| {
            let (reading, costs) = (&readings[index], costs[index]);
            let mut features = Vec::with_capacity(FEATURES);
            features.extend([
                log_odds[index],
                compress(log_odds[index]),
                log_odds[index] - best_log_odds,
                (log_odds[index] - best_log_odds).exp() / total,
                compress(channel_cost(reading)),
                costs.worst_symbol,
                observed.worst_symbol,
                costs.mixture / (reading.text.len() + self.following.len()) as f32,
                (self.range.len() as f32).ln_1p(),
            ]);
            features.extend(
                (0..COMPONENTS).map(|k| compress(observed.components[k] - costs.components[k])),
            );
            features.extend(noise);
            self.push_edit_features(reading, &mut features);
            self.push_word_features(
                &observed_text,
                &Vec::from_iter(dehyphenated(&reading.text)),
                &mut features,
            );
            features.push(compress(self.recurrence(reading, |_| true)));
            Features::try_from(features).expect("FEATURES is the number of features")
        };
        (0..readings.len()).map(features_of).collect()
    }

    /// Returns the error rates that the draft found near the region, at several distances.
    fn noise_features(&self) -> [f32; 5] {
        let BlockStatistics { errors, non_word_errors, .. } = self.statistics;
        [
            (errors, 30),
            (errors, 300),
            (errors, 3000),
            (non_word_errors, 500),
            (non_word_errors, 5000),
        ]
        .map(|(events, radius)| {
            events.log_rate_around(&self.range, radius, self.problem.symbols.len())
        })
    }
}
