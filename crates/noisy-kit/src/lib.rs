//! Code shared by the `noisy` command and the Python package.
//!
//! The library crates choose metrics and models at compile time, through generics. This crate makes
//! the same choices at run time, from a user's options. Each job has a plain struct of options that
//! builds the object which does the work:
//!
//! | Job | Options | Result |
//! |---|---|---|
//! | Compare two strings | [`MetricOptions`] | [`AnyMetric`] |
//! | Rank the entries of a word list | [`MetricOptions`] | [`AnyDictionary`] |
//! | Join two lists | [`Join`] | [`JoinedPair`]s |
//! | Find words in running text | [`FinderOptions`] | [`tree_match::Finder`] |
//! | Train an error model | [`TrainingOptions`] | [`AnyModel`] |
//! | Correct running text | [`AnyModel::corrector`] | [`noisy_correct::Corrector`] |
//! | Measure error rates | [`EvaluatorOptions`] | [`hier_align::Evaluator`] |
//!
//! A page's result is a [`PageEvaluation`], [`PooledScores`] sums many pages, and [`report`] renders
//! them. Throughout, the *truth* is the correct text and the *observed* text is its noisy copy.
//!
//! ```
//! use noisy_kit::MetricOptions;
//!
//! let costs = vec![("rn".into(), "m".into(), 0.5)];
//! let metric = MetricOptions { costs: Some(costs), ..MetricOptions::default() }.build()?;
//! assert_eq!(metric.distance("modern", "modem", f64::INFINITY)?, Some(0.5));
//! # Ok::<(), noisy_kit::Error>(())
//! ```
//!
//! This crate has no stable interface. Other programs should depend on the library crates.

mod choices;
mod error;
mod escape;
mod evaluation;
mod excerpt;
mod file;
mod limits;
mod model;
pub mod report;
mod scan;
mod scoring;
mod warnings;

pub use choices::{UNITS, parse_choice};
pub use error::{Error, Result};
pub use escape::{edit_label, escape_controls};
pub use evaluation::{
    AccuracyRow, AlignedWords, Contents, Detail, EvaluatorOptions, GroupScores, PageEvaluation,
    PageKind, PageReport, PageScores, Pairing, PairingOptions, PooledScores, RateDifference,
    Source, Statistic, System, SystemComparison, TextPair, UtteranceCounts, looks_like_id,
    speaker_of, totals_by_group,
};
pub use file::{OutputFile, names_gzip, write_atomically, write_document};
pub use limits::{
    MAX_SAMPLED_LENGTH, MAX_SCORED_LENGTH, MAX_THREADS, MIN_RELIABLE_EDITS, check_length,
};
pub use model::{
    AnyModel, ExpectedCounts, LearnedError, ModelKind, TrainingOptions, corrector_warnings,
};
pub use scoring::{
    AnyDictionary, AnyMetric, EditConstraints, FinderOptions, Hit, HitStream, Join, JoinedPair,
    MetricOptions, NamedMetric, RunningTextDetector, TextEdit, similarity_of,
};
pub use warnings::{WarningCounter, summarize_warnings};
