//! A text as sentences of tokens.

use std::ops::Range;

use crate::text::{sentences, tokens};
use crate::{Error, Normalization};

/// A word or a punctuation mark.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Token {
    /// What is aligned. A tokeniser may have changed it from what the source has.
    pub text: String,
    /// Its bytes in the document's text.
    pub range: Range<usize>,
    /// Its part of speech, or any other label.
    pub tag: Option<String>,
}

impl Token {
    /// A token with no tag and no place yet.
    pub fn new(text: impl Into<String>) -> Self {
        Self { text: text.into(), range: 0..0, tag: None }
    }

    /// With this tag.
    #[must_use]
    pub fn tagged(self, tag: impl Into<String>) -> Self {
        Self { tag: Some(tag.into()), ..self }
    }

    /// At these bytes of its source.
    #[must_use]
    pub fn at(self, range: Range<usize>) -> Self {
        Self { range, ..self }
    }
}

impl From<&str> for Token {
    fn from(text: &str) -> Self {
        Self::new(text)
    }
}

/// A text and its tag.
impl From<(&str, &str)> for Token {
    fn from((text, tag): (&str, &str)) -> Self {
        Self::new(text).tagged(tag)
    }
}

/// A text, and what a pipeline made of it.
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
    /// Splits raw text into sentences, and those into tokens in the manner of the Penn Treebank.
    ///
    /// Abbreviations and clitics are those of English, and quotation marks stay as they are. Scripts
    /// without spaces are cut at Unicode word boundaries. A line end is white space like any other.
    pub fn from_text(text: impl Into<String>) -> Self {
        let text = text.into();
        let tokens: Vec<Token> = tokens(&text)
            .into_iter()
            .map(|range| Token::new(&text[range.clone()]).at(range))
            .collect();
        Self { sentences: sentences(&tokens), tokens, text }
    }

    /// A pipeline's output with no source. The text is the tokens with a space between them, and a
    /// sentence to a line.
    pub fn from_tokens(
        sentences: impl IntoIterator<Item: IntoIterator<Item: Into<Token>>>,
    ) -> Result<Self, Error> {
        let (mut text, mut placed) = (String::new(), Vec::new());
        for sentence in sentences {
            let mut tokens: Vec<Token> = sentence.into_iter().map(Into::into).collect();
            for (number, token) in tokens.iter_mut().enumerate() {
                if !text.is_empty() {
                    text.push(if number == 0 { '\n' } else { ' ' });
                }
                token.range = text.len()..text.len() + token.text.len();
                text += &token.text;
            }
            placed.push(tokens);
        }
        Self::new(text, placed)
    }

    /// A pipeline's output, with each token [`at`](Token::at) its place in `text`. Tokens may share a
    /// place or have an empty one, but each needs a text. A sentence with no tokens is not a sentence.
    pub fn new(
        text: impl Into<String>,
        sentences: impl IntoIterator<Item: IntoIterator<Item = Token>>,
    ) -> Result<Self, Error> {
        let mut document = Self { text: text.into(), ..Self::default() };
        for (sentence, tokens) in sentences.into_iter().enumerate() {
            let first = document.tokens.len();
            for (number, token) in tokens.into_iter().enumerate() {
                let refuse =
                    |problem| Err(Error::InvalidToken { sentence, token: number, problem });
                if token.text.is_empty() {
                    return refuse("is empty");
                } else if document.text.get(token.range.clone()).is_none() {
                    return refuse("has a range that is outside the text, or cuts a character");
                } else if document
                    .tokens
                    .last()
                    .is_some_and(|last| token.range.start < last.range.start)
                {
                    return refuse("starts before the token before it");
                }
                document.tokens.push(token);
            }
            document
                .sentences
                .extend(Some(first..document.tokens.len()).filter(|range| !range.is_empty()));
        }
        Ok(document)
    }

    /// The source.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The tokens of all the sentences.
    pub fn tokens(&self) -> &[Token] {
        &self.tokens
    }

    /// Each sentence, as places in [`tokens`](Self::tokens).
    pub fn sentences(&self) -> &[Range<usize>] {
        &self.sentences
    }

    /// The tokens of one sentence, or none if there is no such sentence.
    pub fn sentence(&self, number: usize) -> &[Token] {
        self.sentences.get(number).map_or(&[], |range| &self.tokens[range.clone()])
    }

    /// With each token normalised, and left out if nothing remains of it.
    pub(crate) fn normalized(self, normalization: &Normalization) -> Self {
        let (Self { text, tokens, sentences }, mut document) = (self, Self::default());
        let mut tokens = tokens.into_iter();
        for sentence in sentences {
            let first = document.tokens.len();
            let normal = tokens
                .by_ref()
                .take(sentence.len())
                .map(|token| Token { text: normalization.apply(&token.text), ..token });
            document.tokens.extend(normal.filter(|token| !token.text.is_empty()));
            document
                .sentences
                .extend(Some(first..document.tokens.len()).filter(|range| !range.is_empty()));
        }
        Self { text, ..document }
    }
}
