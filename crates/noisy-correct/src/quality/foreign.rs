//! Recognises a segment in another language, which need not look like misread text at all.
//!
//! **Method.** Languages share many words, but few word bigrams. The number of a segment's bigrams
//! that training saw is taken to be Poisson distributed, with a much lower mean in another language.

use crate::model::Models;
use crate::text::{hash_folded, hash_pair, words};

/// Returns how many word bigrams `text` has, and how many of those training saw. A bigram that ends
/// with a capital or a digit is not counted, so that a list of names or numbers is no evidence.
pub(super) fn count_bigrams(models: Models, text: &[char]) -> [usize; 2] {
    let words = Vec::from_iter(words(text));
    let pairs =
        words.windows(2).filter(|pair| pair[1][0].is_alphabetic() && !pair[1][0].is_uppercase());
    pairs.fold([0, 0], |[total, known], pair| {
        let hash = hash_pair(hash_folded(pair[0]), hash_folded(pair[1]));
        [total + 1, known + usize::from(models.bigram_count(hash) > 0)]
    })
}

/// Returns the probability that `text` is in another language, if `usual_share` of the bigrams in correct
/// text are known.
pub(super) fn probability(models: Models, text: &[char], usual_share: f32) -> f32 {
    let settings = &models.settings.quality;
    let (native, foreign) = (settings.native_bigram_share, settings.foreign_bigram_share);
    let [total, known] = count_bigrams(models, text).map(|count| count as f32);
    let log_odds = settings.foreign_log_odds
        + known * (foreign / native).ln()
        + total * usual_share * (native - foreign);
    1.0 / (1.0 + (-log_odds).exp())
}
