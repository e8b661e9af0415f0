//! Corrects held-out pairs, to give the reranker its examples and to measure the result.
//!
//! Each fold is decoded as it was observed, with most of its errors corrected, and as its truth. From the last two,
//! the reranker learns to make fewer changes where a text has fewer errors than the pairs.

use std::ops::Range;

use edit_core::{Levenshtein, Metric};

use super::alignment::Alignment;
use super::report::HeldOut;
use super::segment_pairs::SegmentPair;
use super::threshold::HeldOutChanges;
use crate::decode::{Reading, segments};
use crate::model::Models;
use crate::passes::decode;
use crate::rerank::{Decision, Example, Reranker, decide};
use crate::settings::{DecoderSettings, RerankerSettings, ValidationSettings};
use crate::text::Symbols;

/// A region of a held-out text, with what is known about its readings.
struct HeldOutRegion {
    range: Range<usize>,
    readings: Vec<Reading>,
    example: Example,
}

/// One held-out text, decoded.
struct HeldOutText {
    observed: Vec<char>,
    regions: Vec<HeldOutRegion>,
}

/// The three texts of one fold.
pub(super) struct Fold {
    number: usize,
    /// The symbols of the truth, with the space that [`Symbols`] adds at each end.
    truth: Vec<char>,
    /// The text as it was observed.
    as_observed: HeldOutText,
    /// The same with most of its misread words corrected.
    with_fewer_errors: Option<HeldOutText>,
    /// The truth, decoded as if it had been observed.
    without_errors: HeldOutText,
}

fn side_of(pairs: &[SegmentPair], side: fn(&SegmentPair) -> &str) -> Symbols {
    Symbols::new(&String::from_iter(pairs.iter().map(side)))
}

/// Returns the truth of `pairs` as the language model [sees it](Symbols::without_layout), in the
/// segments of the decoder.
pub(super) fn truth_segments(pairs: &[SegmentPair], settings: &DecoderSettings) -> Vec<Vec<char>> {
    let truth = side_of(pairs, |pair| &pair.truth);
    segments(&truth, settings)
        .into_iter()
        .map(|segment| truth.without_layout(segment).collect())
        .collect()
}

impl HeldOutText {
    fn new(
        models: Models,
        fold: usize,
        logit_offset: f32,
        truth: &[char],
        observed: Symbols,
        margin: usize,
    ) -> Self {
        let alignment = Alignment::new(truth, &observed.chars);
        let truth_position = |at: usize| {
            alignment.positions[alignment.positions.partition_point(|position| position[1] < at)][0]
        };
        let regions = decode(models, &observed, |candidates| {
            let range = candidates.range;
            let window = range.start.saturating_sub(margin)..observed.len().min(range.end + margin);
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
            let example = Example {
                fold,
                logit_offset,
                gains: gains.collect(),
                features: candidates.features,
            };
            Some(HeldOutRegion { range, readings: candidates.readings, example })
        });
        Self { observed: observed.chars, regions }
    }

    fn decisions(
        &self,
        reranker: &Reranker,
        settings: &RerankerSettings,
    ) -> Vec<(&HeldOutRegion, Decision)> {
        let decided = self.regions.iter().filter_map(|region| {
            let probabilities = reranker.probabilities(
                &region.example.features,
                region.example.logit_offset,
                settings,
            );
            Some((
                region,
                decide(
                    &self.observed[region.range.clone()],
                    &region.readings,
                    &probabilities,
                    settings,
                )?,
            ))
        });
        decided.collect()
    }
}

/// Returns `observed` with all but one in `factor` of its misread words replaced by their truth.
fn thin_errors(truth: &[char], observed: &[char], factor: usize) -> String {
    let alignment = Alignment::new(truth, observed);
    let mut with_fewer_errors = String::new();
    let mut misread_words = 0;
    for edits in alignment.word_pairs(truth) {
        let [truth_range, observed_range] = alignment.sides(edits);
        let [truth, observed] = [&truth[truth_range], &observed[observed_range]];
        misread_words += usize::from(truth != observed);
        with_fewer_errors.extend(if misread_words % factor == 0 { observed } else { truth });
        with_fewer_errors.push(' ');
    }
    with_fewer_errors
}

impl Fold {
    /// Decodes `pairs`, which are fold number `fold` and which `models` have not seen. `logit_offset` is that of
    /// its [examples](Example::logit_offset).
    pub fn new(
        models: Models,
        fold: usize,
        pairs: &[SegmentPair],
        logit_offset: f32,
        settings: &ValidationSettings,
    ) -> Self {
        let without_errors = side_of(pairs, |pair| &pair.truth);
        let as_observed = side_of(pairs, |pair| &pair.observed);
        let with_fewer_errors = (settings.thinning_factor).map(|factor| {
            Symbols::new(&thin_errors(&without_errors.chars, &as_observed.chars, factor))
        });
        let truth = without_errors.chars.clone();
        let decoded = |observed| {
            HeldOutText::new(models, fold, logit_offset, &truth, observed, settings.margin)
        };
        let (as_observed, with_fewer_errors, without_errors) =
            (decoded(as_observed), with_fewer_errors.map(decoded), decoded(without_errors));
        Self { number: fold, truth, as_observed, with_fewer_errors, without_errors }
    }

    /// Returns the examples that the reranker learns from.
    pub fn examples(&self, settings: &ValidationSettings) -> impl Iterator<Item = &Example> {
        let without_errors = settings.learns_from_truth.then_some(&self.without_errors);
        let texts = [Some(&self.as_observed), self.with_fewer_errors.as_ref(), without_errors];
        texts.into_iter().flatten().flat_map(|text| &text.regions).map(|region| &region.example)
    }

    fn words(&self) -> usize {
        self.truth.iter().filter(|&&c| c == ' ').count() - 1
    }

    /// Returns a flag for each position of the truth, which is set where a word starts that `text` has right.
    /// Also returns the number of character errors in `text`.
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

    /// Applies `decisions` to the observed text, and adds the outcome to `report`.
    fn measure<'a>(
        &self,
        decisions: impl Iterator<Item = &'a (&'a HeldOutRegion, Decision)>,
        report: &mut HeldOut,
    ) {
        let observed = &self.as_observed.observed;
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

/// The changes that are proposed in one fold, by the network of the reranker that was not trained on it.
pub(super) struct Proposals<'a> {
    fold: &'a Fold,
    on_observed: Vec<(&'a HeldOutRegion, Decision)>,
    /// The changes when the input is already correct, which are all false positives.
    on_truth: Vec<(&'a HeldOutRegion, Decision)>,
}

impl<'a> Proposals<'a> {
    pub fn new(fold: &'a Fold, reranker: &Reranker, settings: &RerankerSettings) -> Self {
        let network = reranker.member(fold.number);
        let [on_observed, on_truth] = [&fold.as_observed, &fold.without_errors]
            .map(|text| text.decisions(&network, settings));
        Self { fold, on_observed, on_truth }
    }
}

/// Returns the confidence and the effect of each change in `folds`.
pub(super) fn held_out_changes(folds: &[Proposals]) -> HeldOutChanges {
    let mut changes = HeldOutChanges::default();
    for Proposals { fold, on_observed, on_truth } in folds {
        changes.words += fold.words();
        changes.on_truth.extend(on_truth.iter().map(|(_, decision)| decision.confidence));
        changes.on_observed.extend(on_observed.iter().map(|(region, decision)| {
            (decision.confidence, region.example.gains[decision.reading])
        }));
    }
    changes
}

/// Returns the figures that `threshold` gives on `folds`.
pub(super) fn measure(folds: &[Proposals], threshold: f64) -> HeldOut {
    let is_made = |(_, decision): &&(_, Decision)| f64::from(decision.confidence) > threshold;
    let mut report = HeldOut::default();
    for Proposals { fold, on_observed, on_truth } in folds {
        report.words += fold.words();
        report.changes_to_truth += on_truth.iter().filter(is_made).count();
        fold.measure(on_observed.iter().filter(is_made), &mut report);
    }
    report
}
