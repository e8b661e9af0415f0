//! Corrects held-out pairs, to give the reranker its examples and to measure the result.
//!
//! Each fold is decoded three times: as it was observed, with most of its errors taken out, and as its
//! truth. From the last two, the reranker learns to hold back where a text is cleaner than the pairs.

use std::ops::Range;

use edit_core::{Levenshtein, Metric};

use super::pieces::{Alignment, Piece};
use super::report::HeldOut;
use crate::decode::{Reading, segments};
use crate::language::{Context, Mixture, Prediction};
use crate::model::Models;
use crate::passes::{CACHE_FOLDS, cache_model, decode};
use crate::rerank::{Decision, Example, Reranker, decide};
use crate::text::Symbols;

/// In the copy with fewer errors, one misread word in this many stays misread.
const THINNING_FACTOR: usize = 5;

/// A reading is compared with the truth together with this many symbols on each side, so that it does
/// not matter where exactly the alignment puts the region's ends.
const MARGIN: usize = 8;

/// The thresholds that training chooses from, in percent.
const THRESHOLDS: Range<usize> = 40..100;

/// The greatest share of the words of a correct text that the default threshold may change.
const MAX_CHANGES_TO_TRUTH: f64 = 0.002;

/// A higher threshold is preferred if it removes at least this share of what the best one removes.
const NEAR_BEST: f64 = 0.995;

/// A region of a held-out text, with what is known about its readings.
pub(super) struct Judged {
    range: Range<usize>,
    readings: Vec<Reading>,
    pub example: Example,
}

/// One held-out text, decoded.
pub(super) struct Trial {
    observed: Vec<char>,
    pub regions: Vec<Judged>,
}

/// The three trials of one fold.
pub(super) struct Fold {
    number: usize,
    truth: Vec<char>,
    pub noisy: Trial,
    pub thinned: Trial,
    pub clean: Trial,
}

fn side_of(pieces: &[Piece], side: fn(&Piece) -> &str) -> Symbols {
    Symbols::new(&String::from_iter(pieces.iter().map(side)))
}

/// Returns the segments of the truth of `pieces`, without layout.
pub(super) fn truth_segments(pieces: &[Piece]) -> Vec<Vec<char>> {
    let truth = side_of(pieces, |piece| &piece.truth);
    segments(&truth).into_iter().map(|segment| truth.without_layout(segment).collect()).collect()
}

/// Returns what the components of `language` and a cache model predict for the symbols of `texts`.
pub(super) fn predictions(language: Mixture, texts: &[Vec<char>]) -> Vec<Prediction> {
    // Two folds of the cache model give enough symbols for so few weights.
    let mut predictions = Vec::new();
    for fold in 0..2 {
        let cache = cache_model(texts, fold);
        let language = language.with_cache(&cache);
        for text in texts.iter().skip(fold).step_by(CACHE_FOLDS) {
            let mut context = Context::default();
            predictions.extend(text.iter().map(|&symbol| language.predict(&mut context, symbol)));
        }
    }
    predictions
}

impl Trial {
    fn new(models: Models, fold: usize, offset: f32, truth: &[char], observed: Symbols) -> Self {
        let alignment = Alignment::new(truth, &observed.chars);
        let truth_position = |at: usize| {
            alignment.positions[alignment.positions.partition_point(|position| position[1] < at)][0]
        };
        let regions = decode(models, &observed, |candidates| {
            let range = candidates.range;
            let window = range.start.saturating_sub(MARGIN)..observed.len().min(range.end + MARGIN);
            let truth =
                String::from_iter(&truth[truth_position(window.start)..truth_position(window.end)]);
            let errors = |text: &[char]| {
                let parts = [
                    &observed.chars[window.start..range.start],
                    text,
                    &observed.chars[range.end..window.end],
                ];
                Levenshtein.distance(&truth, String::from_iter(parts.concat())).unwrap_or(0.0)
                    as i32
            };
            let errors_before = errors(&observed.chars[range.clone()]);
            let gains =
                candidates.readings.iter().map(|reading| errors_before - errors(&reading.text));
            let example =
                Example { fold, offset, gains: gains.collect(), features: candidates.features };
            Some(Judged { range, readings: candidates.readings, example })
        });
        Self { observed: observed.chars, regions }
    }

    fn decisions(&self, reranker: &Reranker) -> Vec<(&Judged, Decision)> {
        let decided = self.regions.iter().filter_map(|region| {
            let probabilities =
                reranker.probabilities(&region.example.features, region.example.offset);
            Some((
                region,
                decide(&self.observed[region.range.clone()], &region.readings, &probabilities)?,
            ))
        });
        decided.collect()
    }
}

/// Returns `observed` with all but a few of its misread words replaced by their truth.
fn thin_errors(truth: &[char], observed: &[char]) -> String {
    let alignment = Alignment::new(truth, observed);
    let mut thinned = String::new();
    let mut misread_words = 0;
    for edits in alignment.word_pairs(truth) {
        let [truth_range, observed_range] = alignment.sides(edits);
        let [truth, observed] = [&truth[truth_range], &observed[observed_range]];
        misread_words += usize::from(truth != observed);
        thinned.extend(if misread_words % THINNING_FACTOR == 0 { observed } else { truth });
        thinned.push(' ');
    }
    thinned
}

impl Fold {
    /// Decodes `pieces`, which are fold number `fold` and which `models` have not seen. `offset` is that of
    /// its [examples](Example::offset).
    pub fn new(models: Models, fold: usize, pieces: &[Piece], offset: f32) -> Self {
        let clean = side_of(pieces, |piece| &piece.truth);
        let noisy = side_of(pieces, |piece| &piece.observed);
        let thinned = Symbols::new(&thin_errors(&clean.chars, &noisy.chars));
        let truth = clean.chars.clone();
        let [noisy, thinned, clean] = [noisy, thinned, clean]
            .map(|observed| Trial::new(models, fold, offset, &truth, observed));
        Self { number: fold, truth, noisy, thinned, clean }
    }

    pub fn examples(&self) -> impl Iterator<Item = &Example> {
        let trials = [&self.noisy, &self.thinned, &self.clean];
        trials.into_iter().flat_map(|trial| &trial.regions).map(|region| &region.example)
    }

    fn words(&self) -> usize {
        self.truth.iter().filter(|&&c| c == ' ').count() - 1
    }

    /// Returns whether each word of the truth is right in `text`, and the number of errors in `text`.
    fn right_words(&self, text: &[char]) -> (Vec<bool>, usize) {
        let alignment = Alignment::new(&self.truth, text);
        let mut is_right = vec![false; self.truth.len()];
        for edits in alignment.word_pairs(&self.truth) {
            if alignment.is_match[edits.clone()].iter().all(|&is_match| is_match) {
                is_right[alignment.positions[edits.start][0]] = true;
            }
        }
        (is_right, alignment.errors())
    }

    /// Applies `decisions` to the noisy trial, and adds the outcome to `report`.
    fn measure<'a>(
        &self,
        decisions: impl Iterator<Item = &'a (&'a Judged, Decision)>,
        report: &mut HeldOut,
    ) {
        let observed = &self.noisy.observed;
        let mut corrected = Vec::new();
        let mut copied = 0;
        for (region, decision) in decisions {
            corrected.extend(&observed[copied..region.range.start]);
            corrected.extend(&region.readings[decision.reading].text);
            copied = region.range.end;
        }
        corrected.extend(&observed[copied..]);
        let (was_right, errors_before) = self.right_words(observed);
        let (is_right, errors_after) = self.right_words(&corrected);
        report.characters += self.truth.len().saturating_sub(2);
        report.errors_before += errors_before;
        report.errors_after += errors_after;
        report.right_words += was_right.iter().filter(|&&was| was).count();
        report.right_words_broken +=
            was_right.iter().zip(is_right).filter(|&(&was, is)| was && !is).count();
    }
}

fn passes(decision: &Decision, threshold: f64) -> bool {
    f64::from(decision.confidence) > threshold
}

/// Returns the default threshold. Each fold is judged by the network of `reranker` that was not trained
/// on it.
pub(super) fn choose_threshold(folds: &[Fold], reranker: &Reranker) -> f64 {
    let decisions = |trial: fn(&Fold) -> &Trial| {
        Vec::from_iter(
            folds.iter().map(|fold| trial(fold).decisions(&reranker.member(fold.number))),
        )
    };
    let (noisy, clean) = (decisions(|fold| &fold.noisy), decisions(|fold| &fold.clean));
    let words: usize = folds.iter().map(Fold::words).sum();
    let changes_to_truth = |threshold: f64| {
        clean.iter().flatten().filter(|(_, decision)| passes(decision, threshold)).count()
    };
    let gain = |threshold: f64| -> f64 {
        let made = noisy.iter().flatten().filter(|(_, decision)| passes(decision, threshold));
        made.map(|(region, decision)| f64::from(region.example.gains[decision.reading])).sum()
    };
    // One change is always allowed, so that a tiny corpus does not force the highest threshold.
    let max_changes = (MAX_CHANGES_TO_TRUTH * words as f64).max(1.0) as usize;
    let safe = Vec::from_iter(
        THRESHOLDS
            .map(|percent| percent as f64 / 100.0)
            .filter(|&threshold| changes_to_truth(threshold) <= max_changes),
    );
    let best_gain = safe.iter().map(|&threshold| gain(threshold)).fold(0.0, f64::max);
    let near_best =
        safe.iter().copied().filter(|&threshold| gain(threshold) >= NEAR_BEST * best_gain);
    // Of those, take the lowest that is at least even odds, or else the highest.
    near_best
        .clone()
        .find(|&threshold| threshold >= 0.5)
        .or(near_best.clone().next_back())
        .unwrap_or(0.99)
}

/// Returns the figures that `threshold` gives on `folds`, each judged as by [`choose_threshold`].
pub(super) fn measure(folds: &[Fold], reranker: &Reranker, threshold: f64) -> HeldOut {
    let mut report = HeldOut::default();
    for fold in folds {
        let network = reranker.member(fold.number);
        let [noisy, clean] = [&fold.noisy, &fold.clean].map(|trial| {
            let mut decisions = trial.decisions(&network);
            decisions.retain(|(_, decision)| passes(decision, threshold));
            decisions
        });
        report.words += fold.words();
        report.changes_to_truth += clean.len();
        fold.measure(noisy.iter(), &mut report);
    }
    report
}
