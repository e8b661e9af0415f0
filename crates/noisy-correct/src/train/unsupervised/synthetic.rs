//! Makes from the estimated truth what the rest of training would take from real pairs.
//!
//! The estimated truth cannot simply stand in for the real one. The corrector will be given the very text
//! that it was estimated from, and a model that knew it by heart would vouch for every error left in it.

use std::collections::BTreeMap;

use dvhmm::Dvhmm;
use edit_core::engine::characters::is_unspaced_script;
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

use crate::text::Symbols;
use crate::train::pieces::{Piece, cut};

/// A word is part of the collection's vocabulary if it occurs at least this often.
const MIN_WORD_COUNT: u32 = 3;

/// At this rate of errors found, the false negatives and the false positives about cancel out.
const BALANCED_ERROR_RATE: f32 = 0.003;

/// Returns by how much the prior log-odds of an error are lower in the synthetic pairs than in the noisy text.
///
/// EM finds only some of the errors in a noisy text, and the estimated truth has the rest as if they were
/// right. In a nearly clean text the reverse holds, since much of what it finds is no error.
pub(in crate::train) fn prior_shift(estimated: &[Piece]) -> f32 {
    let errors: usize = estimated.iter().map(|piece| piece.errors).sum();
    let characters: usize = estimated.iter().map(|piece| piece.truth.chars().count()).sum();
    ((errors + 1) as f32 / (characters + 1) as f32 / BALANCED_ERROR_RATE).ln().clamp(-2.0, 1.0)
}

/// Returns pairs of the estimated truth and a copy of it with errors that are drawn from `channel`.
///
/// The reranker learns from them that the collection's names and spellings are right, which it could not
/// learn from the clean text.
pub(in crate::train) fn synthetic_pieces(
    estimated: &[Piece],
    channel: &Dvhmm,
    seed: u64,
) -> Vec<Piece> {
    let mut sampler = channel.sampler(seed);
    let mut pieces = Vec::new();
    for passage in estimated.split_inclusive(|piece| piece.truth.ends_with('\n')) {
        let truth = String::from_iter(passage.iter().map(|piece| &piece.truth[..]));
        if let Some(observed) = sampler.sample(truth.trim_end()) {
            pieces.extend(cut(&truth, &observed, 1.0));
        }
    }
    pieces
}

/// Returns a text of the words that recur in the estimated truth, with their punctuation, in random order.
/// A word that occurs `n` times is listed about `log₂ n` times.
pub(in crate::train) fn vocabulary(estimated: &[Piece], seed: u64) -> String {
    let symbols = Symbols::new(&String::from_iter(estimated.iter().map(|piece| &piece.truth[..])));
    let text = String::from_iter(symbols.without_layout(0..symbols.len()));
    let mut counts = BTreeMap::new();
    for word in text.split_inclusive(|c| c == ' ' || is_unspaced_script(c)) {
        *counts.entry(word).or_insert(0u32) += 1;
    }
    let recurring = counts.into_iter().filter(|&(_, count)| count >= MIN_WORD_COUNT);
    let mut words = Vec::from_iter(
        recurring.flat_map(|(word, count)| std::iter::repeat_n(word, count.ilog2() as usize)),
    );
    words.shuffle(&mut ChaCha8Rng::seed_from_u64(seed));
    words.concat()
}
