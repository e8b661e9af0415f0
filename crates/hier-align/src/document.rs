//! A text that is divided into sentences and tokens.

use std::ops::Range;

use crate::error::Error;
use crate::text::{Normalization, Token, split_sentences, tokenize};

/// A text with its sentences, its tokens and their optional tags.
///
/// ```
/// use hier_align::Document;
///
/// let document = Document::from_text("Dr. Lee can't come. Why?");
/// let first: Vec<&str> = document.sentence(0).iter().map(|token| &token.text[..]).collect();
/// assert_eq!(first, ["Dr.", "Lee", "ca", "n't", "come", "."]);
///
/// let tagged = Document::from_tokens([[("Look", "VB"), ("!", ".")]])?;
/// assert_eq!(tagged.text(), "Look !");
/// # Ok::<(), hier_align::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Document {
    text: String,
    tokens: Vec<Token>,
    sentences: Vec<Range<usize>>,
}

impl Document {
    /// Splits raw text into sentences and tokens, following the conventions of the Penn Treebank.
    ///
    /// The lists of abbreviations and clitics are English, and quotation marks are not rewritten.
    /// Scripts without spaces are split at Unicode word boundaries. A line break counts as ordinary
    /// white space.
    pub fn from_text(text: impl Into<String>) -> Self {
        let text = text.into();
        let tokens: Vec<Token> = tokenize(&text)
            .into_iter()
            .map(|range| Token::new(&text[range.clone()]).at(range))
            .collect();
        Self { sentences: split_sentences(&tokens), tokens, text }
    }

    /// Creates a document from sentences of tokens whose source text is not available. The text is
    /// built from the tokens, with a space between tokens and one sentence on each line.
    ///
    /// # Errors
    ///
    /// Returns [`Error::InvalidToken`] if a token's text is empty.
    pub fn from_tokens(
        sentences: impl IntoIterator<Item: IntoIterator<Item: Into<Token>>>,
    ) -> Result<Self, Error> {
        let mut text = String::new();
        let mut located_sentences = Vec::new();
        for sentence in sentences {
            let mut tokens: Vec<Token> = sentence.into_iter().map(Into::into).collect();
            for (number, token) in tokens.iter_mut().enumerate() {
                if !text.is_empty() {
                    text.push(if number == 0 { '\n' } else { ' ' });
                }
                token.range = text.len()..text.len() + token.text.len();
                text += &token.text;
            }
            located_sentences.push(tokens);
        }
        Self::new(text, located_sentences)
    }

    /// Creates a document from a text and your own sentences of tokens. Give each token its byte
    /// range in `text` with [`Token::at`]. Ranges may coincide or be empty. Sentences without
    /// tokens are dropped.
    ///
    /// # Errors
    ///
    /// Returns [`Error::InvalidToken`] if a token's text is empty, if its range is not a valid
    /// slice of `text`, or if it starts before the previous token.
    pub fn new(
        text: impl Into<String>,
        sentences: impl IntoIterator<Item: IntoIterator<Item = Token>>,
    ) -> Result<Self, Error> {
        let mut document = Self { text: text.into(), ..Self::default() };
        for (sentence, tokens) in sentences.into_iter().enumerate() {
            let first_token = document.tokens.len();
            for (number, token) in tokens.into_iter().enumerate() {
                let invalid =
                    |problem| Err(Error::InvalidToken { sentence, token: number, problem });
                let previous_start = document.tokens.last().map_or(0, |last| last.range.start);
                if token.text.is_empty() {
                    return invalid("is empty: remove it");
                } else if document.text.get(token.range.clone()).is_none() {
                    return invalid(
                        "has a range that is outside the text or splits a character: \
                         give byte offsets into the text",
                    );
                } else if token.range.start < previous_start {
                    return invalid("starts before the previous token: list tokens in text order");
                }
                document.tokens.push(token);
            }
            document.end_sentence(first_token);
        }
        Ok(document)
    }

    /// Records the tokens from `first_token` on as a sentence, unless there are none.
    fn end_sentence(&mut self, first_token: usize) {
        if first_token < self.tokens.len() {
            self.sentences.push(first_token..self.tokens.len());
        }
    }

    /// Returns the source text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Returns the tokens of all sentences, in order.
    pub fn tokens(&self) -> &[Token] {
        &self.tokens
    }

    /// Returns each sentence as a range of indices into [`tokens`](Self::tokens).
    pub fn sentences(&self) -> &[Range<usize>] {
        &self.sentences
    }

    /// Returns the tokens of sentence `number` (from 0), or an empty slice if there is no such
    /// sentence.
    pub fn sentence(&self, number: usize) -> &[Token] {
        self.sentences.get(number).map_or(&[], |range| &self.tokens[range.clone()])
    }

    /// Normalises the text of each token, and drops the tokens and sentences that become empty.
    pub(crate) fn normalized(self, normalization: &Normalization) -> Self {
        if self.tokens.iter().all(|token| normalization.leaves_unchanged(&token.text)) {
            return self;
        }
        let mut document = Self { text: self.text, ..Self::default() };
        let mut tokens = self.tokens.into_iter();
        for sentence in self.sentences {
            let first_token = document.tokens.len();
            let normalized = tokens
                .by_ref()
                .take(sentence.len())
                .map(|token| Token { text: normalization.apply(&token.text), ..token });
            document.tokens.extend(normalized.filter(|token| !token.text.is_empty()));
            document.end_sentence(first_token);
        }
        document
    }
}
