//! The Levenshtein distance and edit script of two normalised texts, by words.

use std::ops::Range;

use edit_core::{Levenshtein, Metric, Script, Symbol};
use foldhash::{HashMap, HashMapExt};

use super::script_counts::ALWAYS_ALIGNABLE;
use crate::text::Words;

/// The table of words starts with room for at most this many.
const MAX_INITIAL_VOCABULARY: usize = 4096;

/// Returns a number for each of the `words` of both `texts`, which equal words share.
fn intern_words(texts: [&str; 2], words: [&[Range<usize>]; 2]) -> [Vec<Symbol>; 2] {
    let mut numbers =
        HashMap::with_capacity((words[0].len() + words[1].len()).min(MAX_INITIAL_VOCABULARY));
    [0, 1].map(|side| {
        let intern = |word: &Range<usize>| {
            let unused = numbers.len() as Symbol;
            *numbers.entry(&texts[side].as_bytes()[word.clone()]).or_insert(unused)
        };
        words[side].iter().map(intern).collect()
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
    let [truth_words, observed_words] = [truth, observed].map(|text| rule.split(text));
    let [truth, observed] = intern_words([truth, observed], [&truth_words, &observed_words]);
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
    let truth_words = rule.split(truth);
    if truth == observed {
        return (0, truth_words.len());
    }
    let observed_words = rule.split(observed);
    // The words that both texts start or end with change no distance, and need not be interned.
    let are_equal =
        |(a, b): &(&Range<usize>, &Range<usize>)| truth[(*a).clone()] == observed[(*b).clone()];
    let prefix = truth_words.iter().zip(&observed_words).take_while(are_equal).count();
    let words = [&truth_words[prefix..], &observed_words[prefix..]];
    let suffix = words[0].iter().rev().zip(words[1].iter().rev()).take_while(are_equal).count();
    let [x, y] = intern_words([truth, observed], words.map(|words| &words[..words.len() - suffix]));
    let distance = Metric::<str>::kernel(&Levenshtein).distance(&x, &y, f64::INFINITY);
    (distance.expect(ALWAYS_ALIGNABLE) as usize, truth_words.len())
}
