//! Learn an edit distance from pairs of strings.
//!
//! Training takes pairs of a correct string (the *truth*) and its noisy form (the *observed* text).
//! It estimates the probability of each insertion, deletion and substitution by
//! expectation-maximisation (EM). The model then scores pairs and searches dictionaries.
//!
//! ```
//! use transducer_em::{Conditional, Metric};
//!
//! let pairs = [("hello", "he11o"), ("old", "o1d"), ("hand", "hand"), ("lend", "1end")];
//! let model = Conditional::train(&pairs)?;
//!
//! // Both words are one edit away, but the model has learned that l is often read as 1.
//! let words = ["head", "held"];
//! let best = model.dictionary(&words).nearest("he1d").unwrap();
//! assert_eq!(words[best.index], "held");
//! # Ok::<(), transducer_em::Error>(())
//! ```
//!
//! # Where to go next
//!
//! | To | Use |
//! |---|---|
//! | score, align and search | [`Metric`], which every [`Transducer`] implements |
//! | weight pairs, or learn over words or graphemes | [`Corpus`] |
//! | control training and read its report | [`Trainer`] |
//! | run the E-step on shards of a corpus separately | [`Counts`] |
//! | learn from labelled strings, and classify | [`Pairing`], [`Classifier`] |
//! | generate noisy text | [`Sampler`] |
//! | store a model | `Transducer::save` and `to_json`, with the `serde` feature |
//!
//! The [`Joint`] model is from Ristad and Yianilos (1998), and the [`Conditional`] one from Oncina
//! and Sebban (2006). Their input string is our truth, and their output our observed text.

mod classify;
mod corpus;
mod counts;
mod em;
#[doc(hidden)]
pub mod engine;
mod error;
mod expect;
mod extended_float;
mod forward;
mod marginal;
mod maximize;
mod model;
mod pairing;
mod reference;
mod report;
mod sample;
#[cfg(feature = "serde")]
mod store;
mod table;
mod trainer;

pub mod kind;

pub use classify::{Classifier, Vote};
pub use corpus::{Corpus, Pair};
pub use counts::Counts;
pub use edit_core::{
    self, Alphabet, Dictionary, Edit, EditKind, Keep, Match, Metric, Script, Unit,
};
pub use error::Error;
pub use marginal::Marginal;
pub use model::{Conditional, Joint, Operation, Transducer};
pub use pairing::Pairing;
pub use report::{Pass, Report, SkipReason, Skipped, Stop};
pub use sample::Sampler;
pub use table::MAX_SYMBOLS;
pub use trainer::{DEFAULT_SMOOTHING, Trainer};
