//! Text processing before alignment: normalisation, and splitting into words, tokens and sentences.

mod normalize;
mod phrases;
mod punctuation;
mod sentences;
mod token;
mod tokenize;
mod words;

pub use normalize::{Form, Normalization, WhiteSpace};
pub(crate) use punctuation::is_punctuation;
pub(crate) use sentences::split_sentences;
pub use token::Token;
pub(crate) use tokenize::tokenize;
pub use words::Words;
