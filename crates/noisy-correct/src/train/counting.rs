//! Learns the in-domain models from pieces of the pairs.

use dvhmm::{Corpus, Dvhmm};

use super::pieces::{Alignment, Piece};
use crate::channel::EditTable;
use crate::language::{CountTable, NgramModel, VariantShares, WordCounts, estimate, fold_digit};
use crate::model::InDomain;
use crate::rerank::word_error_hashes;
use crate::text::{Symbols, dehyphenated};

const ORDER: usize = 7;
const MAX_NGRAMS: usize = 1_000_000;
const MAX_WORDS: usize = 200_000;

/// Returns the pieces that the channel learns from.
pub(super) fn corpus_of<'a>(
    pieces: impl IntoIterator<Item = &'a Piece>,
) -> Result<Corpus, dvhmm::Error> {
    let aligned = pieces.into_iter().filter(|piece| !piece.is_misaligned);
    let as_line = |text: &str| text.replace('\n', " ");
    Corpus::from_pairs(
        aligned.map(|piece| (as_line(&piece.truth), as_line(&piece.observed), piece.weight)),
    )
}

/// Returns `-ln` of the share of the places between two letters at which `truth` is hyphenated within a line.
pub(super) fn hyphenation_cost(truth: &Symbols) -> f32 {
    let hyphenations = (0..truth.len()).filter(|&at| truth.is_hyphenation(at)).count();
    let places =
        truth.chars.windows(2).filter(|pair| pair.iter().all(|c| c.is_alphabetic())).count();
    ((places + hyphenations + 1) as f32 / (hyphenations as f32 + 0.5)).ln()
}

fn word_errors(pieces: &[&Piece]) -> CountTable {
    let mut hashes = Vec::new();
    for piece in pieces {
        let [truth, observed] =
            [&piece.truth, &piece.observed].map(|text| Symbols::new(text).chars);
        let alignment = Alignment::new(&truth, &observed);
        for edits in alignment.word_pairs(&truth) {
            let [truth_range, observed_range] = alignment.sides(edits);
            let [truth, observed] = [&truth[truth_range], &observed[observed_range]]
                .map(|text| Vec::from_iter(dehyphenated(text)));
            hashes.push(word_error_hashes(&observed, &truth)[1]);
        }
    }
    CountTable::new(hashes, MAX_WORDS)
}

/// Returns the language models of the truth of `pairs` and of `vocabulary`.
pub(super) fn language_of(pairs: &[&Piece], vocabulary: &str) -> (NgramModel, WordCounts) {
    let truths = pairs.iter().map(|piece| &piece.truth[..]);
    let truth = Symbols::new(&String::from_iter(truths.chain([vocabulary])));
    let text = Vec::from_iter(truth.without_layout(0..truth.len()));
    let folded = Vec::from_iter(text.iter().copied().map(fold_digit));
    (estimate(&folded, ORDER, MAX_NGRAMS), WordCounts::new(&text, MAX_WORDS))
}

/// Counts `pairs`, and the noisy text whose truth is `estimated`. Of the words of the latter, only the
/// `vocabulary` is learned. `channel` is the DVHMM that was trained on both.
pub(super) fn learn(
    pairs: &[&Piece],
    estimated: &[Piece],
    vocabulary: &str,
    channel: &Dvhmm,
) -> InDomain {
    let pieces = || pairs.iter().copied().chain(estimated);
    let truth = Symbols::new(&String::from_iter(pieces().map(|piece| &piece.truth[..])));
    let errors: usize =
        pieces().filter(|piece| !piece.is_misaligned).map(|piece| piece.errors).sum();
    let (characters, words) = language_of(pairs, vocabulary);
    InDomain {
        error_rate: ((errors + 1) as f32 / truth.len() as f32).min(1.0),
        characters,
        words,
        variant_shares: VariantShares::new(&truth.chars),
        hyphenation_cost: hyphenation_cost(&truth),
        edits: EditTable::of(channel, &truth.chars),
        word_errors: word_errors(pairs),
    }
}
