//! A rule-based sentence splitter.
//!
//! It works on tokens. The tokeniser leaves the full stop of an abbreviation attached to its word, so a
//! full stop that is a token of its own ends a sentence.

use std::ops::Range;

use super::token::Token;

/// Abbreviations that end a sentence when a capital letter follows.
const SENTENCE_FINAL_ABBREVIATIONS: [&str; 6] = ["etc.", "a.m.", "p.m.", "inc.", "ltd.", "esq."];

fn is_terminator(c: char) -> bool {
    ".!?…。！？؟۔।॥։።".contains(c)
}

fn is_closing_quote_or_bracket(c: char) -> bool {
    "\"'’”»«)]}」』）".contains(c)
}

/// Returns the sentences as ranges of indices into `tokens`. Every token is in exactly one sentence.
pub(crate) fn split_sentences(tokens: &[Token]) -> Vec<Range<usize>> {
    let mut sentences = Vec::new();
    let mut start = 0;
    let mut end = 0;
    while let Some(token) = tokens.get(end) {
        end += 1;
        let is_abbreviation =
            SENTENCE_FINAL_ABBREVIATIONS.iter().any(|word| token.text.eq_ignore_ascii_case(word));
        if !is_abbreviation && !token.text.chars().all(is_terminator) {
            continue;
        }
        // The sentence includes further terminators, and closing marks that follow without a space.
        while let Some(next) = tokens.get(end)
            && (next.text.chars().all(is_terminator)
                || (next.text.chars().all(is_closing_quote_or_bracket)
                    && next.range.start == tokens[end - 1].range.end))
        {
            end += 1;
        }
        let next_char = tokens.get(end).and_then(|next| next.text.chars().next()).unwrap_or(' ');
        let ends_sentence = if is_abbreviation {
            next_char.is_uppercase()
        } else {
            // Only a full stop ends a sentence before a lower-case letter, so that
            // `"Why?" he asked` stays one sentence.
            token.text == "." || !(next_char.is_lowercase() || ",;:".contains(next_char))
        };
        if ends_sentence {
            sentences.push(start..end);
            start = end;
        }
    }
    if start < end {
        sentences.push(start..end);
    }
    sentences
}
