//! Aligns the training pairs, and cuts them into short pieces.
//!
//! Pieces make the folds of cross-validation independent of how long the pairs are. They also isolate
//! passages that one side lacks altogether, which would teach the channel that anything can be lost.

use std::ops::Range;

use edit_core::{EditKind, Levenshtein, Metric};

use crate::text::Symbols;

/// A piece ends at the first safe place after this many symbols.
const MIN_PIECE_LEN: usize = 40;

/// A piece of this many symbols need not end at a space.
const LONG_PIECE_LEN: usize = 200;

/// A place is safe if this many symbols match on each side of it.
const ANCHOR_LEN: usize = 2;

/// A piece is misaligned if it has more than this many errors with no anchor among them.
const MAX_BURST_LEN: usize = 12;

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

/// A part of a pair. Both sides end with the white space that follows it, if there is any.
pub(super) struct Piece {
    pub truth: String,
    pub observed: String,
    pub weight: f64,
    pub errors: usize,
    pub is_misaligned: bool,
}

/// Returns the symbols of `text` with a space after them. Line breaks become spaces, except within a
/// script that has none.
fn flatten(text: &str) -> Vec<char> {
    let symbols = Symbols::new(text);
    (1..symbols.len())
        .filter(|&at| !symbols.is_unspaced_line_break(at))
        .map(|at| symbols.chars[at])
        .collect()
}

/// Cuts a pair into pieces. The last of them ends with a line break.
pub(super) fn cut(truth: &str, observed: &str, weight: f64) -> Vec<Piece> {
    let texts = [flatten(truth), flatten(observed)];
    let alignment = Alignment::new(&texts[0], &texts[1]);
    let is_match = &alignment.is_match;
    let mut pieces = Vec::new();
    let (mut start, mut burst, mut longest_burst) = (0, 0, 0);
    for end in 1..=is_match.len() {
        let around = end.saturating_sub(ANCHOR_LEN)..is_match.len().min(end + ANCHOR_LEN);
        let is_anchor = is_match[around].iter().all(|&is_match| is_match);
        burst = if is_anchor { 0 } else { burst + usize::from(!is_match[end - 1]) };
        longest_burst = longest_burst.max(burst);
        let follows_space = is_anchor && texts[0][alignment.positions[end][0] - 1] == ' ';
        let is_last = end == is_match.len();
        let min_len = if follows_space { MIN_PIECE_LEN } else { LONG_PIECE_LEN };
        if is_last || (is_anchor && end - start >= min_len) {
            let sides = alignment.sides(start..end);
            let [truth, observed] = [0, 1].map(|side| {
                let text = String::from_iter(&texts[side][sides[side].clone()]);
                if is_last { text.trim_end().to_owned() + "\n" } else { text }
            });
            let errors = is_match[start..end].iter().filter(|&&is_match| !is_match).count();
            let is_misaligned = longest_burst > MAX_BURST_LEN;
            pieces.push(Piece { truth, observed, weight, errors, is_misaligned });
            (start, longest_burst) = (end, 0);
        }
    }
    pieces
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pieces_cover_the_pair_and_isolate_a_missing_passage() {
        let start = "It was the best of times, it was the worst of times, ";
        let missing = "NOTHING OF THIS WAS READ: ";
        let end =
            "it was the age of wisdom, it was the age of foolishness, it was the epoch of belief";
        let pieces = cut(&[start, missing, end].concat(), &[start, end].concat(), 1.0);
        let observed = String::from_iter(pieces.iter().map(|piece| &piece.observed[..]));
        assert_eq!(observed, [start, end, "\n"].concat());
        let misaligned = Vec::from_iter(pieces.iter().map(|piece| piece.is_misaligned));
        assert_eq!(misaligned[..3], [false, true, false]);
    }
}
