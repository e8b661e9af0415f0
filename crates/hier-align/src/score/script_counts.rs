//! The counts that are read off a unit-cost edit script, of characters or of words.

use std::ops::AddAssign;

use edit_core::{EditKind, Script};
use foldhash::HashMap;

use super::counts::ErrorRate;

pub(super) const ALWAYS_ALIGNABLE: &str = "unit costs allow an edit script between any two strings";

/// Counts the errors of each kind, and the lengths of the two sides.
pub(super) fn count_edits(script: &Script) -> ErrorRate {
    let mut rate = ErrorRate::default();
    for edit in script.edits() {
        rate.substitutions += usize::from(edit.kind == EditKind::Substitute);
        rate.deletions += usize::from(edit.kind == EditKind::Delete);
        rate.insertions += usize::from(edit.kind == EditKind::Insert);
    }
    ErrorRate {
        truth: script.edits().len() - rate.insertions,
        observed: script.edits().len() - rate.deletions,
        errors: rate.substitutions + rate.deletions + rate.insertions,
        ..rate
    }
}

/// For each character or word, its count in the truth minus its count in the observed text.
#[derive(Default)]
pub(super) struct Surplus<'a>(HashMap<&'a str, isize>);

impl<'a> Surplus<'a> {
    /// Counts only the errors of `script`, because its matches cancel.
    pub fn of(script: &Script, truth: &'a str, observed: &'a str) -> Self {
        let mut counts = HashMap::default();
        for edit in script.errors() {
            *counts.entry(&truth[edit.truth.clone()]).or_default() += 1;
            *counts.entry(&observed[edit.observed.clone()]).or_default() -= 1;
        }
        counts.remove("");
        Self(counts)
    }

    /// Returns the errors if order is ignored, for texts of the lengths in `ordered`. Their number is the
    /// bag distance, which is a lower bound on the Levenshtein distance.
    pub fn error_rate(&self, ordered: &ErrorRate) -> ErrorRate {
        let missing: usize = self.0.values().map(|&count| count.max(0) as usize).sum();
        let extra = missing + ordered.observed - ordered.truth;
        let substitutions = missing.min(extra);
        ErrorRate {
            errors: missing.max(extra),
            substitutions,
            deletions: missing - substitutions,
            insertions: extra - substitutions,
            ..*ordered
        }
    }
}

impl AddAssign for Surplus<'_> {
    fn add_assign(&mut self, other: Self) {
        for (symbol, count) in other.0 {
            *self.0.entry(symbol).or_default() += count;
        }
    }
}
