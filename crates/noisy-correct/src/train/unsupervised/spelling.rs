//! Tells the engine's errors from the collection's own spelling.
//!
//! The decoder proposes to undo every difference between the collection and the clean text. But an engine
//! reads a word right more often than wrong, so the corrected form of an error is found elsewhere in the
//! collection. The modern form of an old spelling is not.
//!
//! **Method.** A difference is looked up with a few symbols of context on each side, in the longest
//! context that occurs elsewhere. Its *attestation* is the share of those occurrences that have the
//! corrected form. A difference is rejected if its own attestation is low, or if the mean attestation of
//! its kind is. The second test covers the rare words of a spelling rule, which occur only once. A
//! difference that the pairs have is an error, however consistent it is.
//!
//! **Complexity.** `O(n log n)` to sort the suffixes of `n` symbols, and `O(log n)` for each look-up.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use edit_core::engine::characters::is_word_character;

use crate::channel::EditTable;
use crate::decode::Reading;
use crate::settings::SpellingSettings;
use crate::train::alignment::Alignment;
use crate::train::report::Spelling;
use crate::train::segment_pairs::SegmentPair;

/// A longer pattern is cut to this length before it is counted.
const MAX_PATTERN_LEN: usize = 24;

/// Consecutive symbols of the observed text, and what the decoder would write in their place.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Difference {
    pub range: Range<usize>,
    pub truth: Vec<char>,
}

/// Returns the differences that `reading` makes to `text`. Adjacent edits are joined, and symbols that an
/// edit leaves unchanged at its ends are not included.
pub(super) fn differences(text: &[char], reading: &Reading, edits: &EditTable) -> Vec<Difference> {
    let mut differences: Vec<Difference> = Vec::new();
    for &(at, id) in &reading.edits {
        let edit = edits.get(id);
        let range = at..at + edit.observed.len();
        match differences.last_mut().filter(|last| last.range.end == at) {
            Some(last) => {
                last.range.end = range.end;
                last.truth.extend(edit.truth.iter());
            }
            None => differences.push(Difference { range, truth: edit.truth.to_vec() }),
        }
    }
    for Difference { range, truth } in &mut differences {
        while range.start < range.end && truth.last() == Some(&text[range.end - 1]) {
            truth.pop();
            range.end -= 1;
        }
        while range.start < range.end && truth.first() == Some(&text[range.start]) {
            truth.remove(0);
            range.start += 1;
        }
    }
    differences.retain(|difference| !(difference.range.is_empty() && difference.truth.is_empty()));
    differences
}

/// The truth side and the observed side of a difference. If either is empty, also whether a word
/// character precedes it and whether one follows it. So a space before a semicolon is another kind than a
/// space within a word.
type Kind = (String, String, Option<[bool; 2]>);

#[derive(Default)]
struct KindStatistics {
    count: usize,
    /// The number of differences that have an attestation, and the sum of their attestations.
    attested: usize,
    total_attestation: f64,
}

/// The observed text of the collection, with its suffixes in order.
pub(super) struct Collection<'a> {
    text: &'a [char],
    suffixes: Vec<u32>,
    /// The truth side and the observed side of each error in the pairs.
    known_errors: BTreeSet<[Vec<char>; 2]>,
    settings: &'a SpellingSettings,
}

/// Returns the two sides of each run of errors in `pair`.
fn errors_of(pair: &SegmentPair) -> Vec<[Vec<char>; 2]> {
    let [truth, observed] = [&pair.truth, &pair.observed].map(|text| Vec::from_iter(text.chars()));
    let alignment = Alignment::new(&truth, &observed);
    let mut end = 0;
    let runs = alignment.is_match.chunk_by(|a, b| a == b).filter_map(|run| {
        end += run.len();
        let [truth_range, observed_range] = alignment.sides(end - run.len()..end);
        (!run[0]).then(|| [truth[truth_range].to_vec(), observed[observed_range].to_vec()])
    });
    runs.collect()
}

impl<'a> Collection<'a> {
    pub fn new(text: &'a [char], pairs: &[SegmentPair], settings: &'a SpellingSettings) -> Self {
        let prefix = |at: u32| &text[at as usize..text.len().min(at as usize + MAX_PATTERN_LEN)];
        let mut suffixes = Vec::from_iter(0..text.len() as u32);
        suffixes.sort_unstable_by_key(|&at| prefix(at));
        // Almost any symbol is inserted or deleted somewhere in the pairs, so that proves nothing.
        let errors = pairs.iter().flat_map(errors_of);
        let known_errors =
            errors.filter(|sides| sides.iter().all(|side| !side.is_empty())).collect();
        Self { text, suffixes, known_errors, settings }
    }

    fn count(&self, pattern: &[char]) -> usize {
        let pattern = &pattern[..pattern.len().min(MAX_PATTERN_LEN)];
        let prefix =
            |at: u32| &self.text[at as usize..self.text.len().min(at as usize + pattern.len())];
        self.suffixes.partition_point(|&at| prefix(at) <= pattern)
            - self.suffixes.partition_point(|&at| prefix(at) < pattern)
    }

    /// Returns how often the corrected form and the observed form of `difference` occur elsewhere.
    fn attestation(&self, Difference { range, truth }: &Difference) -> Option<[usize; 2]> {
        self.settings.context_lens.iter().find_map(|&len| {
            let window = range.start.saturating_sub(len)..self.text.len().min(range.end + len);
            let corrected =
                [&self.text[window.start..range.start], truth, &self.text[range.end..window.end]];
            let counts = [self.count(&corrected.concat()), self.count(&self.text[window]) - 1];
            (counts[0] + counts[1] >= self.settings.min_occurrences).then_some(counts)
        })
    }

    fn kind(&self, Difference { range, truth }: &Difference) -> Kind {
        let neighbours = [range.start - 1, range.end].map(|at| is_word_character(self.text[at]));
        let has_empty_side = range.is_empty() || truth.is_empty();
        let observed = String::from_iter(&self.text[range.clone()]);
        (String::from_iter(truth), observed, has_empty_side.then_some(neighbours))
    }

    /// Judges all the `differences` that the decoder found in the collection. Returns whether each is an
    /// error of the engine, and the common kinds that are the collection's spelling.
    pub fn judge(&self, differences: &[Difference]) -> (Vec<bool>, Vec<Spelling>) {
        let attestations = Vec::from_iter(differences.iter().map(|d| self.attestation(d)));
        let mut kinds: BTreeMap<Kind, KindStatistics> = BTreeMap::new();
        for (difference, attestation) in differences.iter().zip(&attestations) {
            let statistics = kinds.entry(self.kind(difference)).or_default();
            statistics.count += 1;
            if let &Some([corrected, observed]) = attestation {
                statistics.attested += 1;
                statistics.total_attestation += corrected as f64 / (corrected + observed) as f64;
            }
        }
        let is_known_error = |(truth, observed, _): &Kind| {
            self.known_errors.contains(&[truth, observed].map(|side| side.chars().collect()))
        };
        let spellings = BTreeMap::from_iter(kinds.into_iter().filter(|(kind, statistics)| {
            statistics.total_attestation
                < statistics.attested as f64 * self.settings.min_mean_attestation
                && !is_known_error(kind)
        }));
        let is_error = differences.iter().zip(attestations).map(|(difference, attestation)| {
            let kind = self.kind(difference);
            let recurs = attestation.is_some_and(|[corrected, observed]| observed > corrected);
            is_known_error(&kind) || !(recurs || spellings.contains_key(&kind))
        });
        let is_error = is_error.collect();

        let mut common = Vec::from_iter(spellings);
        common.retain(|(_, statistics)| statistics.count >= self.settings.min_reported_count);
        common.sort_by_key(|(_, statistics)| Reverse(statistics.count));
        (is_error, common.into_iter().map(|((from, to, _), _)| Spelling { from, to }).collect())
    }
}
