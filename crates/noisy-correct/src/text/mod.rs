//! Text as the decoder sees it: symbols with their places in the source, and words.

mod blocks;
mod protected;
mod symbols;
mod words;

pub(crate) use blocks::block_len;
pub(crate) use protected::ProtectedWords;
pub(crate) use symbols::{Role, Symbols, dehyphenated, is_hyphenation};
pub(crate) use words::{hash_chars, hash_folded, hash_pair, words};
