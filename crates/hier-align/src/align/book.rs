//! Long documents: cut where the cheapest script of their letters passes, and align each stretch.
//!
//! That script knows nothing of sentences, so running heads, front matter and missing pages are only
//! gaps to it. An anchor is a place on it where both sides end a sentence, amid matching text.

use edit_core::engine::parallel;
use edit_core::{Edit, EditKind, Levenshtein, Metric};

use super::{Problem, Step};
use crate::Error;

/// An anchor has so many matches on each side, and is so many edits past the last cut.
const SUPPORT: usize = 8;
const SPACING: usize = 300;

/// With no anchor, a stretch is cut once it has so many edits, or once both sides are so long
/// and it has so many errors or more sentences than a group may. That keeps the work on unlike texts
/// in proportion to their length.
const LONGEST: usize = 8000;
const MOST_ERRORS: usize = 400;
const SHORT: usize = 600;

/// A pair of token boundaries, at or just past an edit of the script.
#[derive(Clone, Copy)]
struct Cut {
    edit: usize,
    tokens: [usize; 2],
}

impl Problem<'_> {
    /// The first anchor after `from`, or else the best place before the stretch grows too large.
    fn next_cut(&self, edits: &[Edit], from: Cut) -> Option<Cut> {
        let (sides, start) = ([&self.truth, &self.observed], edits.get(from.edit)?);
        let (mut tokens, mut errors, mut best) = (from.tokens, 0, None);
        for (at, edit) in edits.iter().enumerate().skip(from.edit + 1) {
            let places = [edit.truth.start, edit.observed.start];
            for side in 0..2 {
                while sides[side].starts[tokens[side]] < places[side] {
                    tokens[side] += 1;
                }
            }
            let (cut, length) = (Cut { edit: at, tokens }, at - from.edit);
            if length >= SPACING
                && (0..2).all(|side| sides[side].starts[tokens[side]] == places[side])
            {
                let matches = |edit: &&Edit| edit.kind == EditKind::Match;
                let before = edits[..at].iter().rev().take(SUPPORT).take_while(matches).count();
                let support =
                    before.min(edits[at..].iter().take(SUPPORT).take_while(matches).count());
                let quality = ((0..2).all(|side| sides[side].is_boundary(tokens[side])), support);
                if quality == (true, SUPPORT) {
                    return Some(cut);
                }
                best = best.filter(|(better, _)| *better > quality).or(Some((quality, cut)));
            }
            errors += usize::from(edit.kind != EditKind::Match);
            let shorter = (places[0] - start.truth.start).min(places[1] - start.observed.start);
            let passed = [0, 1].map(|side| {
                sides[side].sentence_of[tokens[side]] - sides[side].sentence_of[from.tokens[side]]
            });
            let hard = errors > MOST_ERRORS
                || passed[0] >= self.sentences.0
                || passed[1] >= self.sentences.1;
            if length > LONGEST || (hard && shorter > SHORT) {
                return Some(best.map_or(cut, |best| best.1));
            }
        }
        None
    }

    /// An alignment, and whether no other can cost less.
    pub(super) fn book(&self) -> Result<(Vec<Step>, bool), Error> {
        let script =
            Metric::<str>::kernel(&Levenshtein).align(&self.truth.symbols, &self.observed.symbols);
        let script = script.expect("any two texts have a script");
        let cuts = std::iter::successors(Some(Cut { edit: 0, tokens: [0; 2] }), |&cut| {
            self.next_cut(script.edits(), cut)
        });
        let cuts: Vec<[usize; 2]> =
            cuts.map(|cut| cut.tokens).chain([[self.truth.len(), self.observed.len()]]).collect();
        let least = self.prices.per_edit * script.cost() as i64;
        drop(script);

        let stretches = parallel::map(cuts.len() - 1, |at| {
            self.search(cuts[at][0]..cuts[at + 1][0], cuts[at][1]..cuts[at + 1][1])
        });
        let steps = stretches.into_iter().collect::<Result<Vec<_>, _>>()?.concat();
        let proven = cuts.len() == 2 || steps.iter().map(|step| step.cost).sum::<i64>() == least;
        Ok((steps, proven))
    }
}
