//! The readings that are never proposed, however probable the models find them.

use std::ops::Range;

use super::search_space::SearchSpace;
use crate::text::{Role, words};

/// Returns `true` if `text` may replace the symbols in `range`.
pub(super) fn is_allowed(search_space: &SearchSpace, range: &Range<usize>, text: &[char]) -> bool {
    let SearchSpace { symbols, settings, .. } = search_space;
    // Such a change would have the same offsets as one at the end of the previous text.
    let is_insertion_at_start =
        range.is_empty() && symbols.roles[range.start - 1] == Role::TextBoundary;
    !is_insertion_at_start
        && keeps_layout(&symbols.chars, range, text)
        && !garbles_number(&symbols.chars[range.clone()], text, settings.min_number_len)
}

/// Returns `false` if putting `text` in place of `range` would make two spaces adjacent. That would
/// change an indentation, or empty a line.
fn keeps_layout(chars: &[char], range: &Range<usize>, text: &[char]) -> bool {
    let following = text.iter().chain([&chars[range.end]]);
    let preceding = [&chars[range.start - 1]].into_iter().chain(text);
    !preceding.zip(following).any(|pair| pair == (&' ', &' '))
}

/// Returns `true` if `text` turns a number of `observed` into another, such as `848`, or into a mixture of
/// letters and digits, such as `l848`. A model that has seen few numbers would do that to every one.
fn garbles_number(observed: &[char], text: &[char], min_number_len: usize) -> bool {
    let lacks = |chars: &[char], word: &[char]| words(chars).all(|other| other != word);
    let is_number =
        |word: &[char]| word.len() >= min_number_len && word.iter().all(char::is_ascii_digit);
    let digits =
        |chars: &[char]| Vec::from_iter(chars.iter().copied().filter(char::is_ascii_digit));
    let is_garbled = |word: &[char]| {
        word.iter().any(char::is_ascii_digit)
            && (word.iter().any(|c| c.is_alphabetic()) || digits(text) != digits(observed))
    };
    words(observed).any(|word| is_number(word) && lacks(text, word))
        && words(text).any(|word| is_garbled(word) && lacks(observed, word))
}
