//! The Levenshtein distance and edit script of two normalised texts, by words.

use std::ops::Range;

use edit_core::{Levenshtein, Metric, Script, Symbol};
use foldhash::{HashMap, HashMapExt};

use super::script_counts::ALWAYS_ALIGNABLE;
use crate::text::Words;

/// The table of words starts with room for at most this many.
const MAX_INITIAL_VOCABULARY: usize = 4096;

/// Splits both texts. Returns the byte range of each word, and a number for it that equal words share.
fn intern_words(texts: [&str; 2], rule: Words) -> [(Vec<Range<usize>>, Vec<Symbol>); 2] {
    let mut numbers = HashMap::with_capacity((texts[0].len() / 4).min(MAX_INITIAL_VOCABULARY));
    texts.map(|text| {
        let words = rule.split(text);
        let intern = |word: &Range<usize>| {
            let unused = numbers.len() as Symbol;
            *numbers.entry(&text[word.clone()]).or_insert(unused)
        };
        let symbols = words.iter().map(intern).collect();
        (words, symbols)
    })
}

/// Converts a range of word indices into a byte range. `words` holds the byte range of each word. An
/// empty range is placed at the end of the preceding word.
fn byte_range(words: &[Range<usize>], indices: &Range<usize>) -> Range<usize> {
    let end = indices.end.checked_sub(1).map_or(0, |last| words[last].end);
    let start = if indices.is_empty() { end } else { words[indices.start].start };
    start..end
}

/// Returns a minimum-cost edit script, with ranges in bytes.
pub(super) fn align_words(truth: &str, observed: &str, rule: Words) -> Script {
    let [(truth_words, truth), (observed_words, observed)] = intern_words([truth, observed], rule);
    let mut script =
        Metric::<str>::kernel(&Levenshtein).align(&truth, &observed).expect(ALWAYS_ALIGNABLE);
    for edit in script.edits_mut() {
        edit.truth = byte_range(&truth_words, &edit.truth);
        edit.observed = byte_range(&observed_words, &edit.observed);
    }
    script
}

/// Returns the number of errors and the number of words in the truth.
pub(crate) fn word_distance(truth: &str, observed: &str, rule: Words) -> (usize, usize) {
    let [(_, truth), (_, observed)] = intern_words([truth, observed], rule);
    let distance = Metric::<str>::kernel(&Levenshtein).distance(&truth, &observed, f64::INFINITY);
    (distance.expect(ALWAYS_ALIGNABLE) as usize, truth.len())
}
