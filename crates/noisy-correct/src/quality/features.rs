//! The features of a line from which its number of errors is estimated.
//!
//! They are computed for the draft of each word, and summed. They are, in order:
//!
//! 1. the errors that the draft corrects, times the probability that it is right;
//! 2. those errors, times the probability that it is not;
//! 3. the unknown words in lower case that remain;
//! 4. the language model's cost of each symbol, above a threshold;
//! 5. its cost of the whole word, above a threshold for each symbol;
//! 6. the same with a higher threshold, which little but junk exceeds.
//!
//! A number has none of the last three, because the language model finds every number surprising.

use std::ops::Range;

use edit_core::engine::characters::is_unspaced_script;
use edit_core::engine::parallel;
use edit_core::levenshtein;

use super::baseline::Baseline;
use super::foreign;
use crate::decode::{Problem, Region, best_text, segments};
use crate::language::Context;
use crate::model::Models;
use crate::passes::{draft_regions, shortlists};
use crate::text::{Symbols, count_line_ends, count_lines, hash_folded, words};

pub(super) const FEATURES: usize = 6;

/// A text is decoded in blocks of about this many bytes, which bounds the memory.
const BLOCK_BYTES: usize = 256 << 10;

/// A block is extended by at most this many characters, to end with a line or a word.
const SEARCH_LEN: usize = 16 << 10;

/// The thresholds of features 4 to 6, in nats.
const SYMBOL_COST_THRESHOLD: f32 = 8.0;
const MEAN_COST_THRESHOLDS: [f32; 2] = [2.0, 3.5];

/// A symbol's cost is capped at this, so that one foreign symbol is not taken for many errors.
const MAX_SYMBOL_COST: f32 = 14.0;

/// The decoder is overconfident: at these log-odds, a correction is as often wrong as right.
const EVEN_LOG_ODDS: f32 = 3.0;

/// In a script without spaces, this many symbols are taken for a word.
const UNSPACED_WORD_LEN: usize = 4;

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

/// Returns the length of the first block of `text`.
fn block_len(text: &str) -> usize {
    let places = || (BLOCK_BYTES..text.len()).filter(|&at| text.is_char_boundary(at));
    let after = |c: char| places().take(SEARCH_LEN).find(|&at| text[..at].ends_with(c));
    after('\n')
        .or_else(|| after('\r'))
        .or_else(|| after(' '))
        .or_else(|| places().next())
        .unwrap_or(text.len())
}

/// Returns the features of each of the lines of `text`. A hyphenated word counts for its first line.
pub(crate) fn line_features(models: Models, baseline: Baseline, mut text: &str) -> Vec<Features> {
    let mut lines = vec![Features::default(); count_lines(text)];
    let mut line = 0;
    while !text.is_empty() {
        let block_onward = text;
        let block;
        (block, text) = text.split_at(block_len(text));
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
        if block.ends_with(' ') && !text.is_empty() && lines[line].characters > 0 {
            lines[line].characters += 1;
        }
    }
    lines
}

/// Returns the features of each symbol but the first. The features of a word are at its first symbol.
fn symbol_features(models: Models, baseline: Baseline, symbols: &Symbols) -> Vec<Features> {
    let segments = segments(symbols);
    let shortlists = shortlists(models, symbols);
    let features = parallel::map(segments.len(), |index| {
        let problem = models.problem(symbols, segments[index].clone(), &shortlists);
        let regions = draft_regions(&problem);
        let mut extractor = Extractor {
            models,
            cost_scale: baseline.cost_scale,
            problem: &problem,
            context: problem.initial_context(),
        };
        let draft = best_text(symbols, problem.segment.clone(), &regions);
        let foreign = foreign::probability(models, &draft, baseline.known_bigrams);
        let mut features = vec![
            Features { characters: 1, values: [0.0; FEATURES], foreign };
            problem.segment.len()
        ];
        let (mut start, mut regions) = (problem.segment.start, &regions[..]);
        while start < problem.segment.end {
            let (end, region_count) = word_end(&problem, start, regions);
            features[start - problem.segment.start].values =
                extractor.extract(start..end, &regions[..region_count]);
            (start, regions) = (end, &regions[region_count..]);
        }
        features
    });
    features.concat()
}

/// Returns the end of the word at `start`, after its separator, and how many of `regions` are in it. A
/// region is never divided.
fn word_end(problem: &Problem, start: usize, regions: &[Region]) -> (usize, usize) {
    let symbols = problem.symbols;
    let (mut last, mut region_count) = (start, 0);
    loop {
        if let Some(region) = regions.get(region_count).filter(|region| region.range.start == last)
        {
            last = region.range.end;
            region_count += 1;
        }
        let ends_word = match symbols.chars[last] {
            ' ' => !symbols.is_hyphenation(last - 1),
            symbol => is_unspaced_script(symbol) && last + 1 - start >= UNSPACED_WORD_LEN,
        };
        last += 1;
        if ends_word || last == problem.segment.end {
            return (last, region_count);
        }
    }
}

/// Reads the words of a segment in order.
struct Extractor<'a> {
    models: Models<'a>,
    cost_scale: f32,
    problem: &'a Problem<'a>,
    /// The state of the language model after the draft so far.
    context: Context,
}

impl Extractor<'_> {
    /// Returns the features of the word in `range`, in which the draft changes `regions`.
    fn extract(&mut self, range: Range<usize>, regions: &[Region]) -> [f32; FEATURES] {
        let Problem { symbols, language, edits, bursts, .. } = self.problem;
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
            let channel_cost = bursts.channel_cost(edits, undone);
            let log_odds = observed_cost - total_cost - channel_cost;
            errors = levenshtein(&observed, &String::from_iter(&draft)) as f32;
            probability = 1.0 / (1.0 + ((EVEN_LOG_ODDS - log_odds) / 2.0).exp());
        }
        let unknown_word_share = words(&draft)
            .filter(|word| word[0].is_lowercase() && !self.models.knows_word(hash_folded(word)));
        let is_number = draft.iter().any(char::is_ascii_digit)
            && draft.iter().all(|c| c.is_ascii_digit() || " ,.".contains(*c));
        let costs = if is_number { &[] } else { &costs[..] };
        let costs = || costs.iter().map(|cost| (cost / self.cost_scale).min(MAX_SYMBOL_COST));
        let [unusual, junk] = MEAN_COST_THRESHOLDS
            .map(|threshold| costs().map(|cost| cost - threshold).sum::<f32>().max(0.0));
        [
            errors * probability,
            errors * (1.0 - probability),
            unknown_word_share.count() as f32,
            costs().map(|cost| (cost - SYMBOL_COST_THRESHOLD).max(0.0)).sum(),
            unusual,
            junk,
        ]
    }
}
