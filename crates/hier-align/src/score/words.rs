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

/// Returns two texts without the words that both start or end with, as far as spaces show those.
fn trim_common_words([truth, observed]: [&str; 2]) -> [&str; 2] {
    let common = truth.bytes().zip(observed.bytes()).take_while(|(a, b)| a == b).count();
    let start = truth.as_bytes()[..common].iter().rposition(|&byte| byte == b' ').unwrap_or(0);
    let [truth, observed] = [&truth[start..], &observed[start..]];
    let common =
        truth.bytes().rev().zip(observed.bytes().rev()).take_while(|(a, b)| a == b).count();
    let suffix = &truth.as_bytes()[truth.len() - common..];
    let suffix_len = suffix.iter().position(|&byte| byte == b' ').map_or(0, |space| common - space);
    [truth, observed].map(|text| &text[..text.len() - suffix_len])
}

/// Returns the number of errors and the number of words in the truth.
pub(crate) fn word_distance(truth: &str, observed: &str, rule: Words) -> (usize, usize) {
    let texts = match rule {
        _ if truth == observed => return (0, rule.count(truth)),
        Words::WhiteSpace => trim_common_words([truth, observed]),
        _ => [truth, observed],
    };
    let [truth_words, observed_words] = texts.map(|text| rule.split(text));
    let [x, y] = intern_words(texts, [&truth_words, &observed_words]);
    let distance = Metric::<str>::kernel(&Levenshtein).distance(&x, &y, f64::INFINITY);
    let length = if texts[0].len() == truth.len() { x.len() } else { rule.count(truth) };
    (distance.expect(ALWAYS_ALIGNABLE) as usize, length)
}
