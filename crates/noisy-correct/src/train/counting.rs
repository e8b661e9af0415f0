//! Learns the in-domain models from the pairs.

use dvhmm::{Corpus, Dvhmm};

use super::alignment::Alignment;
use super::segment_pairs::SegmentPair;
use crate::channel::EditTable;
use crate::language::{CountTable, NgramModel, VariantShares, WordCounts, estimate, fold_digit};
use crate::model::InDomain;
use crate::rerank::word_error_hashes;
use crate::settings::{LanguageSettings, TrainingSettings};
use crate::text::{Symbols, dehyphenated};

/// Returns those of `pairs` that the channel learns from.
pub(super) fn corpus_of<'a>(
    pairs: impl IntoIterator<Item = &'a SegmentPair>,
) -> Result<Corpus, dvhmm::Error> {
    let aligned = pairs.into_iter().filter(|pair| !pair.is_misaligned);
    let as_line = |text: &str| text.replace('\n', " ");
    Corpus::from_pairs(
        aligned.map(|pair| (as_line(&pair.truth), as_line(&pair.observed), pair.weight)),
    )
}

/// Returns `-ln` of the share of the places between two letters at which `truth` is hyphenated within a line.
pub(super) fn hyphenation_cost(truth: &Symbols) -> f32 {
    let hyphenations = (0..truth.len()).filter(|&at| truth.is_hyphenation(at)).count();
    let places =
        truth.chars.windows(2).filter(|pair| pair.iter().all(|c| c.is_alphabetic())).count();
    ((places + hyphenations + 1) as f32 / (hyphenations as f32 + 0.5)).ln()
}

fn word_errors(pairs: &[&SegmentPair], settings: &LanguageSettings) -> CountTable {
    let mut hashes = Vec::new();
    for pair in pairs {
        let [truth, observed] = [&pair.truth, &pair.observed].map(|text| Symbols::new(text).chars);
        let alignment = Alignment::new(&truth, &observed);
        for edits in alignment.word_pairs(&truth) {
            let [truth_range, observed_range] = alignment.sides(edits);
            let [truth, observed] = [&truth[truth_range], &observed[observed_range]]
                .map(|text| Vec::from_iter(dehyphenated(text)));
            hashes.push(word_error_hashes(&observed, &truth)[1]);
        }
    }
    CountTable::new(hashes, settings.in_domain_words)
}

/// Returns the language models of the truth of `pairs` and of `vocabulary`.
pub(super) fn language_of(
    pairs: &[&SegmentPair],
    vocabulary: &str,
    settings: &LanguageSettings,
) -> (NgramModel, WordCounts) {
    let truths = pairs.iter().map(|pair| &pair.truth[..]);
    let truth = Symbols::new(&String::from_iter(truths.chain([vocabulary])));
    let text = Vec::from_iter(truth.without_layout(0..truth.len()));
    let folded = Vec::from_iter(text.iter().copied().map(fold_digit));
    (
        estimate(&folded, settings.in_domain_order, settings.in_domain_ngrams),
        WordCounts::new(&text, settings.in_domain_words),
    )
}

/// Counts `pairs`, and the noisy text whose truth is `estimated`. Of the words of the latter, only the
/// `vocabulary` is learned. `channel` is the DVHMM that was trained on both.
pub(super) fn learn(
    pairs: &[&SegmentPair],
    estimated: &[SegmentPair],
    vocabulary: &str,
    channel: &Dvhmm,
    settings: &TrainingSettings,
) -> InDomain {
    let all = || pairs.iter().copied().chain(estimated);
    let truth = Symbols::new(&String::from_iter(all().map(|pair| &pair.truth[..])));
    let errors: usize = all().filter(|pair| !pair.is_misaligned).map(|pair| pair.errors).sum();
    let (characters, words) = language_of(pairs, vocabulary, &settings.language);
    InDomain {
        error_rate: ((errors + 1) as f32 / truth.len() as f32).min(1.0),
        characters,
        words,
        variant_shares: VariantShares::new(&truth.chars),
        hyphenation_cost: hyphenation_cost(&truth),
        edits: EditTable::of(channel, &truth.chars, &settings.channel),
        word_errors: word_errors(pairs, &settings.language),
    }
}
