//! A document as one array of symbols, with its token and sentence boundaries.

use std::ops::Range;

use edit_core::{Alphabet, Symbol};

use crate::document::Document;
use crate::error::Error;

/// The maximum number of symbols in a token.
pub(super) const MAX_TOKEN_LEN: usize = 20_000;

/// A document whose tokens have been interned.
///
/// Token boundary `t` is the position before token `t`. The last boundary is the end of the document,
/// so there is one more boundary than there are tokens.
pub(super) struct InternedDocument<'a> {
    pub document: &'a Document,
    /// The symbols of all tokens, concatenated without separators.
    pub symbols: Vec<Symbol>,
    /// The offset in `symbols` of each token boundary.
    pub token_starts: Vec<usize>,
    /// The index of each token's sentence, followed by the number of sentences.
    pub sentence_of: Vec<usize>,
}

impl<'a> InternedDocument<'a> {
    /// Interns `document`. `side` is "truth" or "observed", and is used in the error for a long token.
    pub fn new(
        side: &'static str,
        document: &'a Document,
        alphabet: &mut Alphabet,
    ) -> Result<Self, Error> {
        let mut symbols = Vec::with_capacity(document.text().chars().count());
        let mut token_starts = Vec::with_capacity(document.tokens().len() + 1);
        token_starts.push(0);
        for token in document.tokens() {
            let start = symbols.len();
            alphabet.intern_into(&token.text, &mut symbols);
            let length = symbols.len() - start;
            if length > MAX_TOKEN_LEN {
                let byte = token.range.start;
                return Err(Error::LongToken { side, byte, length, most: MAX_TOKEN_LEN });
            }
            token_starts.push(symbols.len());
        }
        let sentences = document.sentences();
        let sentence_of = (sentences.iter().enumerate())
            .flat_map(|(sentence, tokens)| std::iter::repeat_n(sentence, tokens.len()))
            .chain([sentences.len()])
            .collect();
        Ok(Self { document, symbols, token_starts, sentence_of })
    }

    pub fn token_count(&self) -> usize {
        self.token_starts.len() - 1
    }

    /// Returns the concatenated symbols of a range of tokens.
    #[inline]
    pub fn symbols_of(&self, tokens: Range<usize>) -> &[Symbol] {
        &self.symbols[self.token_starts[tokens.start]..self.token_starts[tokens.end]]
    }

    /// Returns `true` if a sentence starts or ends at this token boundary.
    #[inline]
    pub fn is_sentence_boundary(&self, boundary: usize) -> bool {
        boundary == 0 || self.sentence_of[boundary] != self.sentence_of[boundary - 1]
    }
}
