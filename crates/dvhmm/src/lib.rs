//! Learn errors that turn `n` symbols into `m`, such as `rn` read as `m`, from unaligned pairs
//! of a correct text (the *truth*) and its noisy copy (the *observed* text).
//!
//! ```
//! use dvhmm::{Dvhmm, Metric};
//!
//! let pairs = [("corn", "com"), ("barn", "bam"), ("turned", "tumed"), ("run", "run"), ("came", "came")];
//! let model = Dvhmm::train(&pairs)?;
//!
//! let error = &model.errors()[0];
//! assert_eq!((&error.from[..], &error.to[..]), ("rn", "m"));
//!
//! // Levenshtein would choose "bump", one edit away.
//! let words = ["bump", "burn"];
//! assert_eq!(model.dictionary(&words).nearest("bum").unwrap().index, 1);
//! # Ok::<(), dvhmm::Error>(())
//! ```
//!
//! The model is Takasu's dual variable-length hidden Markov model (DVHMM, 2006). It is a pair HMM in
//! which each state has fixed *lengths* `(i, j)`, and emits `i` truth symbols together with `j` observed
//! symbols. Those two strings are the *truth side* and the *observed side* of the emission. A transition
//! depends on the previous state, so the model also learns that errors come in bursts.
//!
//! | To | Use |
//! |---|---|
//! | score, align and search | [`Metric`], which a [`Dvhmm`] implements |
//! | weight words by their frequency | [`Dvhmm::dictionary_with_frequencies`] |
//! | use the paper's score, the joint probability, or the best path | [`Scorer`] |
//! | choose the states, and control training | [`Topology`], [`Trainer`] |
//! | count the shards of a corpus separately | [`Counts`] |
//! | see what was learned | [`Dvhmm::errors`], [`Dvhmm::cost_table`] |
//! | generate noisy text | [`Sampler`] |
//! | save a model | `Dvhmm::save` and `to_json`, with the `serde` feature |

// To read the source, start with `hmm`, which defines the notation, then `emissions` and `lattice`.
mod cutoff;
mod emissions;
#[doc(hidden)]
pub mod engine;
mod gram;
mod hmm;
mod inspect;
mod lattice;
mod limits;
mod marginal;
mod matrix;
mod mixture;
mod model;
mod objective;
mod reference;
mod sample;
mod scaled;
mod score;
mod scorer;
mod search;
#[cfg(feature = "serde")]
mod store;
mod topology;
mod train;
mod validate;

pub use edit_core::{
    self, Alphabet, Dictionary, Edit, EditKind, Keep, Match, Metric, Script, Unit,
};
pub use inspect::Confusion;
pub use limits::{MAX_LENGTH, MAX_STATES, MAX_SYMBOLS};
pub use model::Dvhmm;
pub use objective::Objective;
pub use sample::Sampler;
pub use scorer::Scorer;
pub use topology::{State, Topology};
pub use train::{Counts, DEFAULT_SMOOTHING, Trainer};
pub use transducer_em::{self, Corpus, Error, Pair, Pass, Report, SkipReason, Skipped, Stop};
