//! From two whole texts to short pairs that a model can learn from.

use std::ops::Range;

use edit_core::{Edit, EditKind};

use crate::Comparison;

/// Unrelated texts have about 0.8 errors an edit, and the worst readable OCR about 0.4.
const UNRELATED: f64 = 0.55;

/// What it takes, in errors, to decide that the texts stop corresponding or start again.
const SWITCH: f64 = 2.0;

/// A pair is ended at the first shared space after so many edits, and anywhere after the second.
const LINE: usize = 60;
const LONGEST: usize = 200;

/// Training pairs, and what was left out. Made by [`Comparison::pairs`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Pairs<'a> {
    /// `(truth, observed)`, each about a line long. Those without errors matter to a model too.
    pub pairs: Vec<(&'a str, &'a str)>,
    /// The stretches that do not correspond, such as running heads and missing pages.
    pub left_out: Vec<(&'a str, &'a str)>,
}

/// Whether each piece corresponds, by the cheapest labelling of them all.
fn corresponding(pieces: &[&[Edit]]) -> Vec<bool> {
    // By label: the best cost, and for each piece the label of the one before.
    let (mut costs, mut before) = ([0.0; 2], Vec::with_capacity(pieces.len()));
    for piece in pieces {
        let errors = piece.iter().filter(|edit| edit.kind != EditKind::Match).count();
        let stays = [0, 1].map(|label| costs[label] <= costs[1 - label] + SWITCH);
        let own = [UNRELATED * piece.len() as f64, errors as f64];
        costs = [0, 1].map(|label| f64::min(costs[label], costs[1 - label] + SWITCH) + own[label]);
        before.push([!stays[0], stays[1]]);
    }
    let (mut label, mut labels) = (costs[1] <= costs[0], vec![true; pieces.len()]);
    for (own, before) in labels.iter_mut().zip(before).rev() {
        (*own, label) = (label, before[usize::from(label)]);
    }
    labels
}

impl Comparison {
    /// Cuts both texts at white space that they share.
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
        let shared = |edit: &Edit| {
            edit.kind == EditKind::Match
                && self.truth[edit.truth.clone()].starts_with(char::is_whitespace)
        };
        let words = edits.split_inclusive(shared);
        let pieces: Vec<&[Edit]> = words
            .flat_map(|word| word.chunks(if word.len() > LONGEST { LINE / 3 } else { LONGEST }))
            .collect();

        let (labels, mut cut, mut open) = (corresponding(&pieces), Pairs::default(), 0..0);
        for (at, piece) in pieces.iter().enumerate() {
            open.end += piece.len();
            if labels.get(at + 1) != Some(&labels[at]) || (labels[at] && open.len() > LINE) {
                let Range { start, end } = open;
                let stretch = edits[start..end]
                    .split_last()
                    .filter(|(last, _)| shared(last))
                    .map_or(&edits[start..end], |rest| rest.1);
                if let Some((first, last)) = stretch.first().zip(stretch.last()) {
                    let pair = (
                        &self.truth[first.truth.start..last.truth.end],
                        &self.observed[first.observed.start..last.observed.end],
                    );
                    if labels[at] { &mut cut.pairs } else { &mut cut.left_out }.push(pair);
                }
                open = end..end;
            }
        }
        cut
    }
}
