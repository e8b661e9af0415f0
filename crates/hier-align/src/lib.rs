//! Character and word error rates, and an alignment that shows how recognition errors affect
//! sentences, tokens and tags.
//!
//! ```
//! let truth = "Look at the crowds there. They wait.";
//! let observed = "Look at the. crowds th re. They wait.";
//! let evaluation = hier_align::evaluate(truth, observed)?;
//!
//! let scores = &evaluation.scores;
//! assert_eq!((scores.characters.errors, scores.characters.truth), (2, 36));
//! assert_eq!(scores.words.rate(), Some(3.0 / 7.0));
//! assert_eq!((scores.sentence_changes.splits, scores.token_changes.splits), (1, 1));
//! assert_eq!(scores.sentences.precision(), Some(2.0 / 3.0));
//! # Ok::<(), hier_align::Error>(())
//! ```
//!
//! The alignment is the hierarchical edit distance of Lopresti (2005). The cost of pairing
//! sentences is the cost of aligning their tokens, and the cost of pairing tokens is the edit
//! distance between their characters. At each level, one unit may be split into several, or several
//! merged into one.
//!
//! | To | Use |
//! |---|---|
//! | get one error rate of many utterances | [`Evaluator::wer`], [`Evaluator::cer`] |
//! | count substitutions, deletions and insertions, with or without the edit scripts | [`Evaluator::compare`], [`Evaluator::rates`] |
//! | test whether one system is better than another | [`Difference`] |
//! | evaluate a text of many megabytes | [`pieces()`] |
//! | define characters and words, or ignore some differences | [`Evaluator`], [`Normalization`] |
//! | score the output of your own splitter, tokeniser or tagger | [`Document`], [`Evaluator::evaluate_documents`] |
//! | choose costs and limits, and inspect the aligned groups | [`Aligner`], [`Alignment`] |
//! | aggregate the scores and errors of many pages | [`Summary`], [`Confusions`] |
//! | get pairs to train a model on | [`Comparison::pairs`] |

mod align;
mod document;
mod error;
mod evaluator;
mod pieces;
mod score;
mod text;

pub use align::{Aligner, Alignment, Method, SentenceGroup, Shape, TokenGroup};
pub use document::Document;
pub use edit_core::{self, CostTable, Edit, EditKind, Script, Unit};
pub use error::Error;
pub use evaluator::{Evaluator, evaluate};
pub use pieces::pieces;
pub use score::{
    Agreement, Changes, Comparison, Confusion, Confusions, Difference, ErrorRate, Estimate,
    Evaluation, Pairs, Rates, Scores, Summary, Tally,
};
pub use text::{Form, Normalization, Token, WhiteSpace, Words};
