//! One token of a document.

use std::ops::Range;

/// A word or a punctuation mark.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Token {
    /// The text that is aligned. It can differ from the source text, if a tokeniser rewrote it.
    pub text: String,
    /// The token's byte range in the document's text.
    pub range: Range<usize>,
    /// The token's part of speech, or any other label.
    pub tag: Option<String>,
}

impl Token {
    /// Creates a token with no tag and the empty range `0..0`.
    pub fn new(text: impl Into<String>) -> Self {
        Self { text: text.into(), range: 0..0, tag: None }
    }

    /// Sets the tag.
    #[must_use]
    pub fn tagged(self, tag: impl Into<String>) -> Self {
        Self { tag: Some(tag.into()), ..self }
    }

    /// Sets the token's byte range in the document's text.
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

/// Creates a token from `(text, tag)`.
impl From<(&str, &str)> for Token {
    fn from((text, tag): (&str, &str)) -> Self {
        Self::new(text).tagged(tag)
    }
}
