//! Makes from the estimated truth what the rest of training would take from real pairs.
//!
//! The estimated truth cannot simply stand in for the real one. The corrector will be given the very text
//! that it was estimated from, and a model that had been trained on it would take every error left in it for
//! right.

use std::collections::BTreeMap;

use dvhmm::Dvhmm;
use edit_core::engine::characters::is_unspaced_script;
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

use crate::settings::{PairSettings, SyntheticSettings};
use crate::text::Symbols;
use crate::train::segment_pairs::{SegmentPair, cut};

/// Returns by how much the prior log-odds of an error are lower in the synthetic pairs than in the noisy text.
///
/// EM finds only some of the errors in a noisy text, and the estimated truth has the rest as if they were
/// right. In a nearly clean text the reverse holds, since much of what it finds is no error.
pub(in crate::train) fn prior_shift(
    estimated: &[SegmentPair],
    settings: &SyntheticSettings,
) -> f32 {
    let [least, greatest] = settings.prior_shift_range;
    let errors: usize = estimated.iter().map(|pair| pair.errors).sum();
    let characters: usize = estimated.iter().map(|pair| pair.truth.chars().count()).sum();
    ((errors + 1) as f32 / (characters + 1) as f32 / settings.balanced_error_rate)
        .ln()
        .clamp(least, greatest)
}

/// Returns pairs of the estimated truth and a copy of it with errors that are drawn from `channel`.
///
/// The reranker learns from them that the collection's names and spellings are right, which it could not
/// learn from the clean text.
pub(in crate::train) fn synthetic_pairs(
    estimated: &[SegmentPair],
    channel: &Dvhmm,
    seed: u64,
    settings: &PairSettings,
) -> Vec<SegmentPair> {
    let mut sampler = channel.sampler(seed);
    let mut pairs = Vec::new();
    for line in estimated.split_inclusive(|pair| pair.truth.ends_with('\n')) {
        let truth = String::from_iter(line.iter().map(|pair| &pair.truth[..]));
        if let Some(observed) = sampler.sample(truth.trim_end()) {
            pairs.extend(cut(&truth, &observed, 1.0, settings));
        }
    }
    pairs
}

/// Returns a text of the words that recur in the estimated truth, with their punctuation, in random order.
/// A word that occurs `n` times is listed about `log₂ n` times.
pub(in crate::train) fn vocabulary(
    estimated: &[SegmentPair],
    seed: u64,
    settings: &SyntheticSettings,
) -> String {
    let symbols = Symbols::new(&String::from_iter(estimated.iter().map(|pair| &pair.truth[..])));
    let text = String::from_iter(symbols.without_layout(0..symbols.len()));
    let mut counts = BTreeMap::new();
    for word in text.split_inclusive(|c| c == ' ' || is_unspaced_script(c)) {
        *counts.entry(word).or_insert(0u32) += 1;
    }
    let recurring = counts.into_iter().filter(|&(_, count)| count >= settings.min_word_count);
    let mut words = Vec::from_iter(
        recurring.flat_map(|(word, count)| std::iter::repeat_n(word, count.ilog2() as usize)),
    );
    words.shuffle(&mut ChaCha8Rng::seed_from_u64(seed));
    words.concat()
}
