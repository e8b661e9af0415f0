//! Cuts two long texts into pairs of corresponding pieces, so that each pair can be aligned alone.
//!
//! **Method.** From the last cut, a stretch that is equal in both texts is a piece of its own. Otherwise the
//! next cut is an [`anchor`] about 32 kB on. If there is none, as where pages are missing, the distance is
//! doubled, and the text before the anchor that is then found is cut from its end. A piece that is still too long is divided in proportion to the lengths of its two sides.
//!
//! **Complexity.** Linear: the windows that are searched for one cut form a geometric series.
//!
//! **Invariant.** The cuts ascend in both texts, and the pieces join into the whole texts.

mod anchor;

use std::ops::Range;

use unicode_segmentation::GraphemeCursor;

use self::anchor::{find_anchor, floor_boundary};
use crate::document::Document;
use crate::text::{Words, is_punctuation};

/// The usual length of a piece in bytes.
const PIECE_LEN: usize = 32 << 10;

/// Neither side of a piece has many more bytes than this.
const MAX_PIECE_LEN: usize = 1 << 20;

/// The length of the parts into which a longer piece is divided. Its sides are unrelated, or one is much
/// longer, so aligning a part takes time that is quadratic in this length.
const DIVIDED_PIECE_LEN: usize = 256 << 10;

/// The number of bytes that are searched for a place that suits a cut.
const CUT_SEARCH_LEN: usize = 4 << 10;

/// Returns `true` if a text may be cut at a byte offset, which is a character boundary.
pub(crate) type CutRule<'a> = &'a dyn Fn(&str, usize) -> bool;

/// Cuts a truth and an observed text into `(truth, observed)` pieces that correspond, if possible between
/// sentences. Texts of up to 1 MiB are one piece, and no piece is much longer than that.
///
/// [`Evaluator::evaluate`](crate::Evaluator::evaluate) needs about 160 bytes for each character. Evaluate the
/// pieces one by one instead, and take the error rates from [`Evaluator::rates`](crate::Evaluator::rates),
/// which also counts the white space between the pieces.
///
/// ```
/// let truth = String::from_iter((0..50_000).map(|n| format!("Sentence number {n} follows. ")));
/// let observed = truth.replace("77 fol", "77 fo1");
/// let pieces = hier_align::pieces(&truth, &observed);
/// assert!(pieces.len() > 10);
/// assert!(pieces.iter().all(|(truth, observed)| truth.len() == observed.len()));
/// ```
pub fn pieces<'a>(truth: &'a str, observed: &'a str) -> Vec<(&'a str, &'a str)> {
    if truth.len().max(observed.len()) <= MAX_PIECE_LEN {
        return vec![(truth, observed)];
    }
    cut([truth, observed], &starts_sentence, &|text, at| Words::Mixed.allows_cut(text, at))
}

/// Returns `true` if, to judge by the characters around it, a sentence starts at byte `at` of `text`.
fn starts_sentence(text: &str, at: usize) -> bool {
    const CONTEXT_LEN: usize = 32;
    let start = floor_boundary(text, at.saturating_sub(CONTEXT_LEN));
    if !text[start..at].trim_end().ends_with(is_punctuation) {
        return false;
    }
    let context = Document::from_text(&text[start..floor_boundary(text, at + CONTEXT_LEN)]);
    context
        .sentences()
        .iter()
        .any(|sentence| start + context.tokens()[sentence.start].range.start == at)
}

/// Returns `true` if cutting `text` at byte `at` leaves its graphemes as they are.
pub(crate) fn is_grapheme_boundary(text: &str, at: usize) -> bool {
    GraphemeCursor::new(at, text.len(), true).is_boundary(text, 0) == Ok(true)
}

/// Returns the first of the offsets `candidates` at which `rule` allows a cut.
fn first_cut(text: &str, mut candidates: Range<usize>, rule: CutRule) -> Option<usize> {
    candidates.find(|&at| text.is_char_boundary(at) && rule(text, at))
}

/// Returns a cut within the common prefix of two texts, if that is longer than a piece.
fn cut_in_common_prefix(texts: [&str; 2], rules: [CutRule; 2]) -> Option<[usize; 2]> {
    let [truth, observed] = texts.map(|text| text.as_bytes().get(..PIECE_LEN + 2 * CUT_SEARCH_LEN));
    if truth? != observed? {
        return None;
    }
    let candidates = PIECE_LEN..PIECE_LEN + CUT_SEARCH_LEN;
    let at = rules.into_iter().find_map(|rule| first_cut(texts[0], candidates.clone(), rule))?;
    Some([at; 2])
}

/// Returns the end of the first piece in each text.
fn next_cut(texts: [&str; 2], rules: [CutRule; 2]) -> [usize; 2] {
    let ends = texts.map(str::len);
    let distances = std::iter::successors(Some(PIECE_LEN), |distance| distance.checked_mul(2));
    let mut distances =
        distances.take_while(|&distance| distance + PIECE_LEN < ends[0].max(ends[1]));
    let anchor = || distances.find_map(|distance| find_anchor(texts, distance, rules));
    cut_in_common_prefix(texts, rules).or_else(anchor).unwrap_or(ends)
}

/// Cuts the last piece off two texts that end at an anchor, if both are long enough and have another anchor there.
fn cut_last_piece<'a>(texts: &mut [&'a str; 2], rules: [CutRule; 2]) -> Option<(&'a str, &'a str)> {
    let start_of_window =
        |text: &str| Some(floor_boundary(text, text.len().checked_sub(2 * PIECE_LEN)?));
    let starts = [start_of_window(texts[0])?, start_of_window(texts[1])?];
    let anchor = find_anchor([0, 1].map(|side| &texts[side][starts[side]..]), PIECE_LEN, rules)?;
    let [truth, observed] = [0, 1].map(|side| texts[side].split_at(starts[side] + anchor[side]));
    *texts = [truth.0, observed.0];
    Some((truth.1, observed.1))
}

/// Appends a piece to `pieces`, in parts if it is too long.
fn push_divided<'a>(pieces: &mut Vec<(&'a str, &'a str)>, mut sides: [&'a str; 2], rule: CutRule) {
    let longer_len = sides[0].len().max(sides[1].len());
    let parts = if longer_len > MAX_PIECE_LEN { longer_len.div_ceil(DIVIDED_PIECE_LEN) } else { 1 };
    for parts_left in (1..=parts).rev() {
        let [truth, observed] = sides.each_mut().map(|side| {
            let end = first_cut(side, side.len() / parts_left..side.len(), rule);
            let part;
            (part, *side) = side.split_at(end.unwrap_or(side.len()));
            part
        });
        pieces.push((truth, observed));
    }
}

/// Cuts two texts at places that `preferred` allows, or failing that `allowed`. Where `allowed` is never
/// true, a piece can have any length.
pub(crate) fn cut<'a>(
    mut texts: [&'a str; 2],
    preferred: CutRule,
    allowed: CutRule,
) -> Vec<(&'a str, &'a str)> {
    let mut pieces = Vec::new();
    while texts != ["", ""] {
        let ends = next_cut(texts, [preferred, allowed]);
        let mut sides = [&texts[0][..ends[0]], &texts[1][..ends[1]]];
        let last_pieces =
            Vec::from_iter(std::iter::from_fn(|| cut_last_piece(&mut sides, [preferred, allowed])));
        push_divided(&mut pieces, sides, allowed);
        pieces.extend(last_pieces.into_iter().rev());
        texts = [&texts[0][ends[0]..], &texts[1][ends[1]..]];
    }
    pieces
}
