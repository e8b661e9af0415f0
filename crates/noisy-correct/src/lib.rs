//! Correct running text from OCR, and leave right text alone.
//!
//! A [`Corrector`] learns from pairs of a correct text (the *truth*) and its noisy copy (the *observed*
//! text), and from any clean text in the same language.
//!
//! ```
//! use noisy_correct::Corrector;
//!
//! let truths = [
//!     "the harbour master walked home through the rain with the other men",
//!     "when the tide turned the ships left the harbour one behind another",
//!     "she watched them from the hill until the light had gone from the sea",
//! ];
//! let misread = |line: usize, truth: &str| truth.replacen("th", "tb", line % 3 + 1);
//! let pairs = (0..30).map(|line| (truths[line % 3], misread(line / 3, truths[line % 3])));
//! let (corrector, report) = Corrector::trainer().text("They left in the rain.").train(pairs)?;
//! assert!(report.held_out.is_some_and(|figures| figures.errors_removed() > 0.5));
//!
//! let observed = "  tbe ships left tbe har-\nbour in 1848";
//! assert_eq!(corrector.correct(observed), "  the ships left the har-\nbour in 1848");
//! let change = &corrector.changes(observed)[0];
//! assert_eq!((change.range.start, &change.observed[..], &change.corrected[..]), (2, "tbe", "the"));
//! # Ok::<(), noisy_correct::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | train, with clean text and a word list | [`Trainer`], which returns a [`Report`] |
//! | train with no truth, on the noisy text itself | [`Trainer::noisy`], with a [`NoisySample`] |
//! | estimate a text's error rate | [`Corrector::quality`], [`Corrector::line_qualities`] |
//! | correct a text, or list its changes | [`Corrector::correct`], [`Corrector::changes`] |
//! | correct many texts, or a very long one | [`Corrector::stream`] |
//! | change less, or protect words | [`Corrector::with_min_confidence`], [`Corrector::keep`] |
//! | save a corrector | `Corrector::save`, with the `serde` feature |
//! | train and query a character language model alone | [`LanguageModel`] |
//!
//! The method is the noisy-channel model. The channel is a [`dvhmm::Dvhmm`], and the language model
//! interpolates character n-gram models of the clean text, of the truth, and of the text that is being
//! corrected. A beam search proposes readings of each word, and a small neural network reranks them. The
//! beam search is approximate. Results do not depend on the number of threads.
//!
//! # Spans of text
//!
//! The source has four words for them. A block is divided into segments, and a segment into regions.
//!
//! | Word | Meaning | Size |
//! |---|---|---|
//! | block | Consecutive text that is kept in memory as a unit. The corrector adapts to one block at a time, and a sample of training text keeps or drops whole blocks | 250 kB in correction |
//! | segment | Text that is decoded, or aligned with its truth, independently of the rest | A line or a few |
//! | region | Text for which the decoder proposes *readings* (candidate corrections), one of which may become a [`Change`] | A word or a few |
//! | [`Part`] | What one text has in one block, which is what a [`Stream`] returns | Up to a block |

// To read the source, start with `passes`, which calls `decode` and then `rerank`.
mod change;
mod channel;
mod corrector;
mod decode;
mod error;
mod language;
mod model;
mod named_features;
mod passes;
mod quality;
mod rerank;
#[doc(hidden)]
pub mod settings;
#[cfg(feature = "serde")]
mod store;
mod stream;
mod text;
mod train;

pub use change::{Alternative, Change};
pub use corrector::Corrector;
pub use dvhmm::{self, Pair};
pub use error::Error;
pub use language::{History, LanguageModel, LanguageModelTrainer};
pub use quality::Quality;
pub use stream::{Part, Stream};
pub use train::{HeldOut, NoisySample, NoisyText, Outcome, Progress, Report, Spelling, Trainer};
