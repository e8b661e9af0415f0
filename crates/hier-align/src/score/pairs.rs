//! Extraction of line-sized training pairs from two whole texts.
//!
//! **Method.** The character edit script is split into pieces after each matched white-space character,
//! so a piece is about one word. The Viterbi algorithm labels each piece as corresponding or unrelated:
//! a corresponding piece costs its number of errors, an unrelated piece costs a fixed amount for each
//! operation, and a change of label costs a penalty. Runs of corresponding pieces become the pairs.
//!
//! **Complexity.** Linear in the length of the script.
//!
//! **Invariant.** After each piece, the cost kept for each label is the minimum over all labellings that
//! end in that label, so the traceback gives a labelling of minimum cost.

use edit_core::{Edit, EditKind};

use super::comparison::Comparison;

/// The cost of each script operation in an unrelated piece, and so the error rate above which text is
/// left out. Unrelated texts have about 0.8 errors per operation, and the worst readable OCR about 0.4.
const UNRELATED_ERROR_RATE: f64 = 0.55;

/// The cost, in errors, of changing the label between two pieces.
const SWITCH_PENALTY: f64 = 2.0;

/// A pair ends with the first piece that takes it beyond this many script operations.
const TARGET_PAIR_LEN: usize = 60;

/// A piece with more script operations than this, as in text without spaces, is subdivided.
const MAX_PIECE_LEN: usize = 200;

/// The length of the parts into which an overlong piece is subdivided.
const SUBDIVIDED_PIECE_LEN: usize = TARGET_PAIR_LEN / 3;

/// Training pairs, and the text that was left out of them. [`Comparison::pairs`] creates it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Pairs<'a> {
    /// The `(truth, observed)` pairs, each about one line long. Pairs without errors are included,
    /// because a model also learns how often text is correct.
    pub pairs: Vec<(&'a str, &'a str)>,
    /// The `(truth, observed)` passages that do not correspond, such as running heads and missing
    /// pages.
    pub left_out: Vec<(&'a str, &'a str)>,
}

/// Returns the minimum-cost label of each piece: `true` if its two sides correspond, and `false` if they
/// are unrelated.
fn label_pieces(pieces: &[&[Edit]]) -> Vec<bool> {
    // Arrays of two are indexed by label: 0 is unrelated, and 1 is corresponding.
    let mut costs = [0.0; 2];
    // For each piece and each of its labels, the best label of the previous piece.
    let mut back_pointers = Vec::with_capacity(pieces.len());
    for piece in pieces {
        let errors = piece.iter().filter(|edit| edit.kind != EditKind::Match).count();
        let piece_costs = [UNRELATED_ERROR_RATE * piece.len() as f64, errors as f64];
        let keeps_label = [0, 1].map(|label| costs[label] <= costs[1 - label] + SWITCH_PENALTY);
        back_pointers.push([!keeps_label[0], keeps_label[1]]);
        costs = [0, 1].map(|label| {
            f64::min(costs[label], costs[1 - label] + SWITCH_PENALTY) + piece_costs[label]
        });
    }
    let mut labels = vec![true; pieces.len()];
    let mut label = costs[1] <= costs[0];
    for (index, previous_labels) in back_pointers.iter().enumerate().rev() {
        labels[index] = label;
        label = previous_labels[usize::from(label)];
    }
    labels
}

impl Comparison {
    /// Splits the texts into short `(truth, observed)` pairs for training a model. The cuts are at
    /// white space that the edit script matches. Passages in which more than about 55% of the
    /// script's operations are errors are left out.
    ///
    /// ```
    /// let truth = "the tide allows a ship to float";
    /// let observed = "the tidc allows 12 A HISTORY OF HARBOURS a ship to f1oat";
    /// let comparison = hier_align::Evaluator::new().compare(truth, observed);
    /// let cut = comparison.pairs();
    /// assert_eq!(cut.pairs.last(), Some(&("a ship to float", "a ship to f1oat")));
    /// assert!(cut.left_out[0].1.contains("HISTORY"));
    /// ```
    pub fn pairs(&self) -> Pairs<'_> {
        let edits = self.characters.edits();
        let is_matched_space = |edit: &Edit| {
            edit.kind == EditKind::Match
                && self.truth[edit.truth.clone()].starts_with(char::is_whitespace)
        };
        let pieces: Vec<&[Edit]> = edits
            .split_inclusive(is_matched_space)
            .flat_map(|word| {
                let is_overlong = word.len() > MAX_PIECE_LEN;
                word.chunks(if is_overlong { SUBDIVIDED_PIECE_LEN } else { MAX_PIECE_LEN })
            })
            .collect();
        let labels = label_pieces(&pieces);

        let mut result = Pairs::default();
        // The operations of the pair that is being built.
        let mut current = 0..0;
        for (index, piece) in pieces.iter().enumerate() {
            current.end += piece.len();
            let corresponds = labels[index];
            let label_ends = labels.get(index + 1) != Some(&corresponds);
            if label_ends || (corresponds && current.len() > TARGET_PAIR_LEN) {
                // The space at which the texts are cut belongs to neither pair.
                let pair_edits = match &edits[current.clone()] {
                    [before @ .., last] if is_matched_space(last) => before,
                    all => all,
                };
                if let Some((first, last)) = pair_edits.first().zip(pair_edits.last()) {
                    let list = if corresponds { &mut result.pairs } else { &mut result.left_out };
                    list.push((
                        &self.truth[first.truth.start..last.truth.end],
                        &self.observed[first.observed.start..last.observed.end],
                    ));
                }
                current.start = current.end;
            }
        }
        result
    }
}
