//! An approximate hierarchical alignment for documents that are too long for the exact search.
//!
//! **Method.** Anchor-based divide and conquer. The concatenated symbols of the two documents are
//! aligned by plain Levenshtein distance. That edit script ignores sentences, so it passes over running
//! heads, front matter and missing pages as ordinary gaps. The documents are cut at *anchors*, which
//! are positions of the script that lie on a sentence boundary of both documents and have matching
//! symbols on both sides. Where no anchor comes soon enough, a cut is forced at a token boundary. The
//! segments between the cuts are aligned by [`exact`], in parallel.
//!
//! **Complexity.** One Levenshtein alignment of the whole documents, plus one exact search for each
//! segment. Segments have a bounded length, so the searches take time linear in the documents' length.
//!
//! **Invariant.** The cuts are in order in both documents, so every token is aligned exactly once. The
//! result is optimal among the alignments that pass through the cuts. It is reported as globally
//! optimal only if there was no cut, or if its cost equals the lower bound that the script gives.

use edit_core::engine::parallel;
use edit_core::{Edit, EditKind, Levenshtein, Metric};

use super::exact;
use super::group::GroupSpan;
use super::problem::Problem;
use crate::error::Error;

/// The number of consecutive matches that an anchor needs before it, and again after it.
const ANCHOR_CONTEXT: usize = 8;

/// The minimum distance from the previous cut to an anchor, in script operations (matches included).
const MIN_SEGMENT_LEN: usize = 300;

/// A cut is forced once a segment has more script operations than this.
const MAX_SEGMENT_LEN: usize = 8000;

/// A segment is *difficult* if it has more errors than this, or more sentences than one sentence group
/// may hold. Little is pruned in the search of such a segment, so it is cut early.
const DIFFICULT_ERRORS: usize = 400;

/// A cut is forced once a difficult segment has more symbols than this in both documents.
const MAX_DIFFICULT_SYMBOLS: usize = 600;

/// A position at which both documents are cut.
#[derive(Clone, Copy)]
struct Cut {
    /// The index of the first script operation after the cut.
    edit: usize,
    /// The first truth and observed token boundaries at or after the start of that operation.
    tokens: [usize; 2],
}

/// How suitable a pair of token boundaries is for a cut. Fields are compared in order, and greater is
/// better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct CutQuality {
    /// `true` if the cut is on a sentence boundary of both documents.
    between_sentences: bool,
    /// The length of the shorter run of matches next to the cut, up to [`ANCHOR_CONTEXT`].
    context: usize,
}

/// The highest quality, which makes a cut an anchor.
const ANCHOR: CutQuality = CutQuality { between_sentences: true, context: ANCHOR_CONTEXT };

/// Counts the matches at the start of `edits`, up to [`ANCHOR_CONTEXT`].
fn leading_matches<'a>(edits: impl Iterator<Item = &'a Edit>) -> usize {
    edits.take(ANCHOR_CONTEXT).take_while(|edit| edit.kind == EditKind::Match).count()
}

/// Returns the first anchor after `previous`. If the segment grows too large first, returns the best
/// cut seen so far. Returns `None` if the script ends before either happens.
fn next_cut(problem: &Problem, edits: &[Edit], previous: Cut) -> Option<Cut> {
    let documents = [&problem.truth, &problem.observed];
    let first_edit = edits.get(previous.edit)?;
    let mut tokens = previous.tokens;
    let mut errors = 0;
    let mut best: Option<(CutQuality, Cut)> = None;
    for (index, edit) in edits.iter().enumerate().skip(previous.edit + 1) {
        let offsets = [edit.truth.start, edit.observed.start];
        for side in 0..2 {
            while documents[side].token_starts[tokens[side]] < offsets[side] {
                tokens[side] += 1;
            }
        }
        let cut = Cut { edit: index, tokens };
        let segment_len = index - previous.edit;
        let is_between_tokens =
            |side: usize| documents[side].token_starts[tokens[side]] == offsets[side];
        if segment_len >= MIN_SEGMENT_LEN && (0..2).all(is_between_tokens) {
            let (before, after) = edits.split_at(index);
            let quality = CutQuality {
                between_sentences: (0..2)
                    .all(|side| documents[side].is_sentence_boundary(tokens[side])),
                context: leading_matches(before.iter().rev()).min(leading_matches(after.iter())),
            };
            if quality == ANCHOR {
                return Some(cut);
            }
            if best.is_none_or(|(best_quality, _)| quality >= best_quality) {
                best = Some((quality, cut));
            }
        }

        errors += usize::from(edit.kind != EditKind::Match);
        let [truth_sentences, observed_sentences] = [0, 1].map(|side| {
            let sentence_of = &documents[side].sentence_of;
            sentence_of[tokens[side]] - sentence_of[previous.tokens[side]]
        });
        let is_difficult = errors > DIFFICULT_ERRORS
            || truth_sentences >= problem.max_sentences.0
            || observed_sentences >= problem.max_sentences.1;
        let shorter_side =
            (offsets[0] - first_edit.truth.start).min(offsets[1] - first_edit.observed.start);
        if segment_len > MAX_SEGMENT_LEN || (is_difficult && shorter_side > MAX_DIFFICULT_SYMBOLS) {
            return Some(best.map_or(cut, |(_, best_cut)| best_cut));
        }
    }
    None
}

/// Returns the token groups of an alignment of the whole documents, and `true` if it is proven optimal.
pub(super) fn align(problem: &Problem) -> Result<(Vec<GroupSpan>, bool), Error> {
    let Problem { truth, observed, costs, .. } = problem;
    let script = Metric::<str>::kernel(&Levenshtein)
        .align(&truth.symbols, &observed.symbols)
        .expect("unit costs allow an edit script between any two strings");
    let start = Cut { edit: 0, tokens: [0; 2] };
    let cuts: Vec<[usize; 2]> =
        std::iter::successors(Some(start), |&cut| next_cut(problem, script.edits(), cut))
            .map(|cut| cut.tokens)
            .chain([[truth.token_count(), observed.token_count()]])
            .collect();
    let lower_bound = costs.min_cost_per_edit * script.cost() as i64;
    // A book's script is large, so it is freed before the searches allocate their tables.
    drop(script);

    let segment_count = cuts.len() - 1;
    let segments = parallel::map(segment_count, |segment| {
        let (start, end) = (cuts[segment], cuts[segment + 1]);
        exact::align(problem, start[0]..end[0], start[1]..end[1])
    });
    let spans = segments.into_iter().collect::<Result<Vec<_>, _>>()?.concat();
    let cost: i64 = spans.iter().map(|span| span.cost).sum();
    Ok((spans, segment_count == 1 || cost == lower_bound))
}
