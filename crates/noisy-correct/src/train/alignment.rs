//! The alignment of a truth with its observed text, symbol by symbol.

use std::ops::Range;

use edit_core::{EditKind, Levenshtein, Metric};

/// A Levenshtein alignment of two sequences of symbols.
pub(super) struct Alignment {
    /// For each edit, its position in the truth and in the observed text. One more entry holds the ends.
    pub positions: Vec<[usize; 2]>,
    pub is_match: Vec<bool>,
}

impl Alignment {
    pub fn new(truth: &[char], observed: &[char]) -> Self {
        let script = Levenshtein.align(String::from_iter(truth), String::from_iter(observed));
        let mut alignment = Self { positions: vec![[0, 0]], is_match: Vec::new() };
        let [mut i, mut j] = [0, 0];
        for edit in script.iter().flat_map(|script| script.edits()) {
            i += usize::from(!edit.truth.is_empty());
            j += usize::from(!edit.observed.is_empty());
            alignment.positions.push([i, j]);
            alignment.is_match.push(edit.kind == EditKind::Match);
        }
        alignment
    }

    pub fn errors(&self) -> usize {
        self.is_match.iter().filter(|&&is_match| !is_match).count()
    }

    /// Returns the ranges of the truth and of the observed text that `edits` cover.
    pub fn sides(&self, edits: Range<usize>) -> [Range<usize>; 2] {
        [0, 1].map(|side| self.positions[edits.start][side]..self.positions[edits.end][side])
    }

    /// Returns the ranges of edits between the matched spaces. Each is a word, unless words were split or
    /// merged. Both texts must end with a space.
    pub fn word_pairs(&self, truth: &[char]) -> impl Iterator<Item = Range<usize>> {
        let mut start = 0;
        (0..self.is_match.len())
            .filter(|&edit| self.is_match[edit] && truth[self.positions[edit][0]] == ' ')
            .map(move |space| std::mem::replace(&mut start, space + 1)..space)
            .filter(|edits| !edits.is_empty())
    }
}
