//! Learning from noisy text whose truth is not known.
//!
//! | Module | Holds |
//! |---|---|
//! | `sample` | The seeded sample of a large collection |
//! | `known` | What the clean text and the pairs know: words, symbols, and so the language |
//! | `em` | EM with the truth hidden, which gives the channel and an estimate of the truth |
//! | `candidates` | The edits that EM tries before it has learned them |
//! | `decoding` | The search for the likeliest truth in one pass of EM |
//! | `spelling` | The test that tells the engine's errors from the collection's own spelling |
//! | `synthetic` | The synthetic pairs and the vocabulary, which replace real pairs in the rest of training |

mod candidates;
mod decoding;
mod em;
mod known;
mod sample;
mod spelling;
mod synthetic;

pub(super) use em::learn;
pub(super) use known::Known;
pub use sample::NoisySample;
pub(super) use synthetic::{prior_shift, synthetic_pairs, vocabulary};
