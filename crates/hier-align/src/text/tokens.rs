//! A tokeniser in the manner of the Penn Treebank's, which keeps the text of each token as it is.

use std::ops::Range;

use unicode_properties::{GeneralCategoryGroup, UnicodeGeneralCategory};
use unicode_segmentation::UnicodeSegmentation;

use super::is_punctuation;
use super::words::chunks;

/// These keep their full stop, in any case.
const ABBREVIATIONS: &str = "mr mrs ms messrs dr prof rev hon st mt capt col gen lt maj sgt gov sen jr sr esq \
    vs etc viz cf approx dept vol vols pp ch chap figs eq inc ltd co corp bros ave rd \
    jan feb apr aug sept oct nov dec ibid oz lb lbs ft yds";

/// These keep it before a number.
const BEFORE_NUMBERS: [&str; 6] = ["no", "nos", "p", "fig", "art", "sec"];

const CLITICS: [&str; 7] = ["n't", "'s", "'m", "'d", "'ll", "'re", "'ve"];

/// Each is cut after its third letter.
const FUSED: [&str; 6] = ["cannot", "gonna", "gotta", "wanna", "lemme", "gimme"];

/// Thai, Lao, Tibetan, Burmese, Khmer, kana and Han.
fn is_unspaced(c: char) -> bool {
    matches!(u32::from(c), 0xe00..=0x109f | 0x1780..=0x17ff | 0x3000..=0x30ff | 0x3400..=0x9fff | 0xf900..=0xfaff | 0x20000..=0x3ffff)
}

fn is_mark(c: char) -> bool {
    match c.is_ascii() {
        true => c.is_ascii_punctuation() && c != '_',
        false => is_punctuation(c) || c.general_category_group() == GeneralCategoryGroup::Symbol,
    }
}

fn keeps_stop(word: &str, after: &str) -> bool {
    let is = |listed: &str| word.eq_ignore_ascii_case(listed);
    let letters = |part: &str, most| {
        part.graphemes(true).all(|letter| letter.starts_with(char::is_alphabetic))
            && (1..=most).contains(&part.graphemes(true).count())
    };
    (letters(word, 1) && word != "I" && word.starts_with(char::is_uppercase))
        || (word.contains('.') && word.split('.').all(|part| letters(part, 2)))
        || ABBREVIATIONS.split(' ').any(is)
        || (BEFORE_NUMBERS.into_iter().any(is) && after.trim_start().starts_with(char::is_numeric))
}

/// The bytes of the word at the start of `text`. Some marks may stand inside one.
fn word_length(text: &str) -> usize {
    let (mut before, mut characters) = (' ', text.char_indices().peekable());
    while let Some((at, c)) = characters.next() {
        let after = characters.peek().map_or('.', |next| next.1);
        let inside = match c {
            '-' | '‐' | '\'' | '’' | '.' | '/' | '&' | '@' => !is_mark(after),
            ',' | ':' => before.is_numeric() && after.is_numeric(),
            _ => !is_mark(c),
        };
        if !inside {
            return at;
        }
        before = c;
    }
    text.len()
}

/// Where `word` comes apart, if it is two.
fn seam(word: &str) -> Option<usize> {
    if FUSED.iter().any(|fused| word.eq_ignore_ascii_case(fused)) {
        return Some(3);
    }
    word.contains(['\'', '’']).then_some(())?;
    let plain = |c: char| if c == '’' { '\'' } else { c.to_ascii_lowercase() };
    CLITICS.iter().find_map(|clitic| {
        let (start, _) = word.char_indices().nth_back(clitic.len() - 1)?;
        (start > 0 && word[start..].chars().map(plain).eq(clitic.chars())).then_some(start)
    })
}

fn cut(text: &str, Range { mut start, end }: Range<usize>, tokens: &mut Vec<Range<usize>>) {
    while let Some(first) = text[start..end].chars().next() {
        let rest = &text[start..end];
        let length = if matches!(first, '.' | '-' | '`') || rest.starts_with("''") {
            rest.len() - rest.trim_start_matches(first).len()
        } else if is_mark(first) {
            rest.graphemes(true).next().map_or(rest.len(), str::len)
        } else {
            let (word, after) = rest.split_at(word_length(rest));
            let stop = after.starts_with('.')
                && !after.starts_with("..")
                && keeps_stop(word, &text[start + word.len() + 1..]);
            let seam = seam(word).unwrap_or(0);
            tokens.extend((seam > 0).then_some(start..start + seam));
            start += seam;
            word.len() - seam + usize::from(stop)
        };
        tokens.push(start..start + length);
        start += length;
    }
}

/// Every character of `text` that is not white space is in one token.
pub(crate) fn tokens(text: &str) -> Vec<Range<usize>> {
    let mut tokens = Vec::new();
    for chunk in chunks(text) {
        if text[chunk.clone()].contains(is_unspaced) {
            let words = text[chunk.clone()].split_word_bound_indices();
            tokens.extend(words.map(|(at, word)| chunk.start + at..chunk.start + at + word.len()));
        } else {
            cut(text, chunk, &mut tokens);
        }
    }
    tokens
}
