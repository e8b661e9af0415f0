//! The number of edits of each kind in a script.

use edit_core::{EditKind, Script};

/// The number of edits of each kind in a script.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct EditCounts {
    /// Observed symbols that are not in the truth.
    pub insertions: usize,
    /// Truth symbols that are not observed.
    pub deletions: usize,
    /// Symbols observed as a different symbol, outside transpositions.
    pub substitutions: usize,
    /// Pairs of adjacent symbols that were exchanged.
    pub transpositions: usize,
    /// Symbols observed unchanged, outside transpositions.
    pub matches: usize,
}

impl EditCounts {
    /// Counts the edits of `script`. An edit of several symbols that is not a transposition counts
    /// as one substitution.
    pub fn of(script: &Script) -> Self {
        let mut counts = Self::default();
        for edit in script.edits() {
            let count = match edit.kind {
                EditKind::Insert => &mut counts.insertions,
                EditKind::Delete => &mut counts.deletions,
                EditKind::Transpose => &mut counts.transpositions,
                EditKind::Match => &mut counts.matches,
                _ => &mut counts.substitutions,
            };
            *count += 1;
        }
        counts
    }
}
