//! The features of a line from which its number of errors is estimated.
//!
//! They are computed for the draft of each word, and summed.

use std::ops::Range;

use edit_core::engine::characters::is_unspaced_script;
use edit_core::engine::hyphenation::line_break_len;
use edit_core::engine::lines::{count_line_ends, count_lines};
use edit_core::engine::parallel;
use edit_core::levenshtein;

use super::baseline::Baseline;
use super::foreign;
use crate::decode::{Region, SearchSpace, best_text, channel_cost, segments};
use crate::language::Context;
use crate::model::Models;
use crate::named_features::named_features;
use crate::passes::{draft_regions, shortlists};
use crate::text::{Symbols, block_len, hash_folded, words};

named_features! {
    /// A number has none of the last three, because the language model finds every number surprising.
    pub(crate) WordFeatures {
        /// The errors that the draft corrects, times the probability that it is right.
        likely_errors,
        /// Those errors, times the probability that it is not.
        doubtful_errors,
        /// The unknown words in lower case that remain.
        unknown_words,
        /// The language model's cost of each symbol, above a threshold.
        improbable_symbols,
        /// Its cost of the whole word, above a threshold for each symbol.
        unusual_word,
        /// The same with a higher threshold, which little but junk exceeds.
        junk,
    }
}

pub(super) const FEATURES: usize = WordFeatures::NAMES.len();

/// The features of one line.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Features {
    pub characters: usize,
    pub values: [f32; FEATURES],
    /// The expected number of the characters that are in another language.
    pub foreign: f32,
}

impl Features {
    fn add(&mut self, other: Self) {
        self.characters += other.characters;
        self.foreign += other.foreign;
        for (total, feature) in self.values.iter_mut().zip(other.values) {
            *total += feature;
        }
    }
}

/// Returns the features of each of the lines of `text`. A hyphenated word counts for its first line.
pub(crate) fn line_features(models: Models, baseline: Baseline, mut text: &str) -> Vec<Features> {
    let mut lines = vec![Features::default(); count_lines(text)];
    let mut line = 0;
    while !text.is_empty() {
        let block_onward = text;
        let block;
        (block, text) = text.split_at(block_len(text, models.settings.block_bytes, []));
        let symbols = Symbols::new(block);
        let mut counted = 0;
        let features = symbol_features(models, baseline, &symbols);
        for (at, features) in (1..).zip(features).filter(|&(at, _)| !symbols.ends_line(at)) {
            let start = symbols.source_range(at..at).start;
            line += count_line_ends(block_onward, counted..start);
            counted = start;
            lines[line].add(features);
        }
        line += count_line_ends(block_onward, counted..block.len());
        // A block that ends within a line loses the space there.
        let space = &block[block.trim_end().len()..];
        let is_within_line = !space.is_empty() && line_break_len(space).is_none();
        if is_within_line && !text.is_empty() && lines[line].characters > 0 {
            lines[line].characters += 1;
        }
    }
    lines
}

/// Returns the features of each symbol but the first. The features of a word are at its first symbol.
fn symbol_features(models: Models, baseline: Baseline, symbols: &Symbols) -> Vec<Features> {
    let segments = segments(symbols, &models.settings.decoder);
    let shortlists = shortlists(models, symbols);
    let features = parallel::map(segments.len(), |index| {
        let search_space = models.search_space(symbols, segments[index].clone(), &shortlists);
        let regions = draft_regions(models, &search_space);
        let mut extractor = Extractor {
            models,
            cost_scale: baseline.cost_scale,
            search_space: &search_space,
            context: search_space.initial_context(),
        };
        let draft = best_text(symbols, search_space.segment.clone(), &regions);
        let foreign = foreign::probability(models, &draft, baseline.known_bigrams);
        let mut features = vec![
            Features { characters: 1, values: [0.0; FEATURES], foreign };
            search_space.segment.len()
        ];
        let (mut start, mut regions) = (search_space.segment.start, &regions[..]);
        while start < search_space.segment.end {
            let (end, region_count) = word_end(models, &search_space, start, regions);
            features[start - search_space.segment.start].values =
                extractor.extract(start..end, &regions[..region_count]).values();
            (start, regions) = (end, &regions[region_count..]);
        }
        features
    });
    features.concat()
}

/// Returns the end of the word at `start`, after its separator, and how many of `regions` are in it. A
/// region is never divided.
fn word_end(
    models: Models,
    search_space: &SearchSpace,
    start: usize,
    regions: &[Region],
) -> (usize, usize) {
    let symbols = search_space.symbols;
    let (mut last, mut region_count) = (start, 0);
    loop {
        if let Some(region) = regions.get(region_count).filter(|region| region.range.start == last)
        {
            last = region.range.end;
            region_count += 1;
        }
        let ends_word = match symbols.chars[last] {
            ' ' => !symbols.is_hyphenation(last - 1),
            symbol => {
                is_unspaced_script(symbol)
                    && last + 1 - start >= models.settings.quality.unspaced_word_len
            }
        };
        last += 1;
        if ends_word || last == search_space.segment.end {
            return (last, region_count);
        }
    }
}

/// Reads the words of a segment in order.
struct Extractor<'a> {
    models: Models<'a>,
    cost_scale: f32,
    search_space: &'a SearchSpace<'a>,
    /// The state of the language model after the draft so far.
    context: Context,
}

impl Extractor<'_> {
    /// Returns the features of the word in `range`, in which the draft changes `regions`.
    fn extract(&mut self, range: Range<usize>, regions: &[Region]) -> WordFeatures {
        let SearchSpace { symbols, language, edits, .. } = self.search_space;
        let settings = &self.models.settings.quality;
        let draft = best_text(symbols, range.clone(), regions);
        let mut context_before = self.context;
        let costs = Vec::from_iter(draft.iter().map(|&c| language.advance(&mut self.context, c)));
        let total_cost: f32 = costs.iter().sum();

        let (mut errors, mut probability) = (0.0, 0.0);
        if !regions.is_empty() {
            let observed = String::from_iter(symbols.without_layout(range));
            let observed_cost: f32 =
                observed.chars().map(|c| language.advance(&mut context_before, c)).sum();
            let undone = regions.iter().flat_map(|region| &region.readings[0].edits);
            let channel_cost = channel_cost(self.search_space.settings, edits, undone);
            let log_odds = observed_cost - total_cost - channel_cost;
            errors = levenshtein(&observed, &String::from_iter(&draft)) as f32;
            probability =
                1.0 / (1.0 + ((settings.even_log_odds - log_odds) / settings.temperature).exp());
        }
        let unknown_words = words(&draft)
            .filter(|word| word[0].is_lowercase() && !self.models.knows_word(hash_folded(word)));
        let is_number = draft.iter().any(char::is_ascii_digit)
            && draft.iter().all(|c| c.is_ascii_digit() || " ,.".contains(*c));
        let costs = if is_number { &[] } else { &costs[..] };
        let costs =
            || costs.iter().map(|cost| (cost / self.cost_scale).min(settings.max_symbol_cost));
        let excess = |threshold: f32| costs().map(move |cost| cost - threshold);
        WordFeatures {
            likely_errors: errors * probability,
            doubtful_errors: errors * (1.0 - probability),
            unknown_words: unknown_words.count() as f32,
            improbable_symbols: excess(settings.symbol_cost_threshold)
                .map(|cost| cost.max(0.0))
                .sum(),
            unusual_word: excess(settings.unusual_word_threshold).sum::<f32>().max(0.0),
            junk: excess(settings.junk_threshold).sum::<f32>().max(0.0),
        }
    }
}
