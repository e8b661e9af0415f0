//! Where sentences end. The tokeniser has already told full stops from those of abbreviations.

use std::ops::Range;

use crate::Token;

/// Abbreviations that end a sentence when a capital follows.
const FINAL: [&str; 6] = ["etc.", "a.m.", "p.m.", "inc.", "ltd.", "esq."];

fn is_end_mark(c: char) -> bool {
    ".!?…。！？؟۔।॥։።".contains(c)
}

fn is_closer(c: char) -> bool {
    "\"'’”»«)]}」』）".contains(c)
}

pub(crate) fn sentences(tokens: &[Token]) -> Vec<Range<usize>> {
    let (mut sentences, mut start, mut end) = (Vec::new(), 0, 0);
    while let Some(token) = tokens.get(end) {
        end += 1;
        let abbreviation = FINAL.iter().any(|word| token.text.eq_ignore_ascii_case(word));
        if !abbreviation && !token.text.chars().all(is_end_mark) {
            continue;
        }
        while let Some(next) = tokens.get(end)
            && (next.text.chars().all(is_end_mark)
                || (next.text.chars().all(is_closer)
                    && next.range.start == tokens[end - 1].range.end))
        {
            end += 1;
        }
        let next = tokens.get(end).and_then(|next| next.text.chars().next()).unwrap_or(' ');
        // Only a full stop is trusted before a small letter: `"Why?" he asked`.
        let ends = match abbreviation {
            true => next.is_uppercase(),
            false => token.text == "." || !(next.is_lowercase() || ",;:".contains(next)),
        };
        if ends {
            sentences.push(std::mem::replace(&mut start, end)..end);
        }
    }
    sentences.extend((start < end).then_some(start..end));
    sentences
}
