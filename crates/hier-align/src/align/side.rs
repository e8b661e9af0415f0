//! One document, interned.

use std::ops::Range;

use edit_core::{Alphabet, Symbol};

use crate::{Aligner, Document, Error};

pub(super) struct Side<'a> {
    pub document: &'a Document,
    /// Those of all the tokens, with nothing between them.
    pub symbols: Vec<Symbol>,
    /// For each token, and for the end: its first symbol, and its sentence.
    pub starts: Vec<usize>,
    pub sentence_of: Vec<usize>,
}

impl<'a> Side<'a> {
    pub fn new(
        side: &'static str,
        document: &'a Document,
        alphabet: &mut Alphabet,
    ) -> Result<Self, Error> {
        let (mut symbols, mut starts, most) = (Vec::new(), vec![0], Aligner::MAX_TOKEN);
        for token in document.tokens() {
            alphabet.intern_into(&token.text, &mut symbols);
            let length = symbols.len() - starts[starts.len() - 1];
            if length > most {
                return Err(Error::LongToken { side, byte: token.range.start, length, most });
            }
            starts.push(symbols.len());
        }
        let sentences = document.sentences().iter().enumerate();
        let sentence_of =
            sentences.flat_map(|(number, tokens)| tokens.clone().map(move |_| number));
        Ok(Self {
            document,
            symbols,
            starts,
            sentence_of: sentence_of.chain([document.sentences().len()]).collect(),
        })
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub fn letters(&self, tokens: Range<usize>) -> &[Symbol] {
        &self.symbols[self.starts[tokens.start]..self.starts[tokens.end]]
    }

    /// Whether a sentence starts or ends before `token`.
    #[inline]
    pub fn is_boundary(&self, token: usize) -> bool {
        token == 0 || self.sentence_of[token] != self.sentence_of[token - 1]
    }
}
