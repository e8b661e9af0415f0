//! A rule-based tokeniser that follows the Penn Treebank's conventions, but never rewrites a token.

use std::ops::Range;

use unicode_properties::{GeneralCategoryGroup, UnicodeGeneralCategory};
use unicode_segmentation::UnicodeSegmentation;

use super::punctuation::is_punctuation;
use super::words::non_space_runs;

/// Abbreviations whose full stop is part of the token. They are matched case-insensitively.
const ABBREVIATIONS: &str = "mr mrs ms messrs dr prof rev hon st mt capt col gen lt maj sgt gov sen jr sr esq \
    vs etc viz cf approx dept vol vols pp ch chap figs eq inc ltd co corp bros ave rd \
    jan feb apr aug sept oct nov dec ibid oz lb lbs ft yds";

/// Words that are abbreviations only before a number, as in `No. 5`.
const ABBREVIATIONS_BEFORE_NUMBERS: [&str; 6] = ["no", "nos", "p", "fig", "art", "sec"];

/// Word endings that become tokens of their own.
const CLITICS: [&str; 7] = ["n't", "'s", "'m", "'d", "'ll", "'re", "'ve"];

/// Contractions that are split into two tokens after their third letter, as in `can` `not`.
const CONTRACTIONS: [&str; 6] = ["cannot", "gonna", "gotta", "wanna", "lemme", "gimme"];

/// Returns `true` for scripts that are written without spaces: Thai, Lao, Tibetan, Burmese, Khmer,
/// kana and Han.
fn is_unspaced_script(c: char) -> bool {
    matches!(u32::from(c), 0xe00..=0x109f | 0x1780..=0x17ff | 0x3000..=0x30ff | 0x3400..=0x9fff | 0xf900..=0xfaff | 0x20000..=0x3ffff)
}

/// Returns `true` for punctuation and symbols, except the underscore, which counts as a letter.
fn is_punctuation_or_symbol(c: char) -> bool {
    if c.is_ascii() {
        c.is_ascii_punctuation() && c != '_'
    } else {
        is_punctuation(c) || c.general_category_group() == GeneralCategoryGroup::Symbol
    }
}

/// Returns `true` if the full stop after `word` belongs to it. `following` is the text after that stop.
fn is_abbreviation(word: &str, following: &str) -> bool {
    let equals_word = |listed: &str| word.eq_ignore_ascii_case(listed);
    let is_letters = |part: &str, max_len| {
        part.graphemes(true).all(|letter| letter.starts_with(char::is_alphabetic))
            && (1..=max_len).contains(&part.graphemes(true).count())
    };
    // The first two cases are an initial, such as `J`, and a dotted form, such as `p.m` or `Ph.D`.
    (is_letters(word, 1) && word != "I" && word.starts_with(char::is_uppercase))
        || (word.contains('.') && word.split('.').all(|part| is_letters(part, 2)))
        || ABBREVIATIONS.split(' ').any(equals_word)
        || (ABBREVIATIONS_BEFORE_NUMBERS.into_iter().any(equals_word)
            && following.trim_start().starts_with(char::is_numeric))
}

/// Returns the length in bytes of the word at the start of `text`. A word can contain punctuation,
/// as in `well-fed` and `3,000.50`.
fn word_length(text: &str) -> usize {
    let mut before = ' ';
    let mut characters = text.char_indices().peekable();
    while let Some((at, c)) = characters.next() {
        let after = characters.peek().map_or('.', |next| next.1);
        let is_in_word = match c {
            '-' | '‐' | '\'' | '’' | '.' | '/' | '&' | '@' => !is_punctuation_or_symbol(after),
            ',' | ':' => before.is_numeric() && after.is_numeric(),
            _ => !is_punctuation_or_symbol(c),
        };
        if !is_in_word {
            return at;
        }
        before = c;
    }
    text.len()
}

/// Returns the byte offset at which `word` splits into two tokens, if it is a contraction or ends
/// in a clitic.
fn contraction_split(word: &str) -> Option<usize> {
    if CONTRACTIONS.iter().any(|contraction| word.eq_ignore_ascii_case(contraction)) {
        return Some(3);
    }
    if !word.contains(['\'', '’']) {
        return None;
    }
    let fold_case_and_apostrophe = |c: char| if c == '’' { '\'' } else { c.to_ascii_lowercase() };
    CLITICS.iter().find_map(|clitic| {
        let (start, _) = word.char_indices().nth_back(clitic.len() - 1)?;
        (start > 0 && word[start..].chars().map(fold_case_and_apostrophe).eq(clitic.chars()))
            .then_some(start)
    })
}

/// Appends the tokens of `chunk`, which is a range of `text` without white space.
fn tokenize_chunk(text: &str, chunk: Range<usize>, tokens: &mut Vec<Range<usize>>) {
    let Range { mut start, end } = chunk;
    while let Some(first) = text[start..end].chars().next() {
        let unread = &text[start..end];
        let length = if matches!(first, '.' | '-' | '`') || unread.starts_with("''") {
            // A run of one of these characters is one token, as in `...` and `--`.
            unread.len() - unread.trim_start_matches(first).len()
        } else if is_punctuation_or_symbol(first) {
            unread.graphemes(true).next().map_or(unread.len(), str::len)
        } else {
            let (word, after) = unread.split_at(word_length(unread));
            let keeps_full_stop = after.starts_with('.')
                && !after.starts_with("..")
                && is_abbreviation(word, &text[start + word.len() + 1..]);
            let word_end = start + word.len() + usize::from(keeps_full_stop);
            if let Some(offset) = contraction_split(word) {
                tokens.push(start..start + offset);
                start += offset;
            }
            word_end - start
        };
        tokens.push(start..start + length);
        start += length;
    }
}

/// Returns the byte range of each token. Every character that is not white space is in exactly one
/// token.
pub(crate) fn tokenize(text: &str) -> Vec<Range<usize>> {
    let mut tokens = Vec::new();
    for chunk in non_space_runs(text) {
        if text[chunk.clone()].contains(is_unspaced_script) {
            let words = text[chunk.clone()].split_word_bound_indices();
            tokens.extend(words.map(|(at, word)| chunk.start + at..chunk.start + at + word.len()));
        } else {
            tokenize_chunk(text, chunk, &mut tokens);
        }
    }
    tokens
}
