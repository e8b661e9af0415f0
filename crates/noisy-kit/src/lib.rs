//! Turns a user's options and files into results, by the same rules for the `noisy` command and the Python package.
//!
//! The library crates choose metrics and models at compile time, through generics. This crate makes
//! the same choices at run time, from a user's options. Each job has a plain struct of options that
//! builds the object which does the work:
//!
//! | Job | Options | Result |
//! |---|---|---|
//! | Compare two strings | [`MetricOptions`] | [`AnyMetric`] |
//! | Rank the entries of a word list | [`MetricOptions`] | [`AnyDictionary`] |
//! | Join two lists | [`JoinOptions`] | [`Join`] |
//! | Find words in running text | [`FinderOptions`] | [`tree_match::Finder`] |
//! | Train an error model | [`TrainingOptions`] | [`AnyModel`] |
//! | Train a corrector | [`CorrectorInputs`] | [`AnyModel`] |
//! | Correct running text | [`AnyModel::corrector`] | [`noisy_correct::Corrector`] |
//! | Measure error rates | [`EvaluatorOptions`] | [`hier_align::Evaluator`] |
//!
//! A page's result is a [`PageEvaluation`], and [`PooledScores`] sums many pages. Throughout, the *truth* is
//! the correct text and the *observed* text is its noisy copy.
//!
//! Nothing here lays out a result, which `noisy-report` does, or spells an option. A warning is a
//! [`Diagnostic`](noisy_io::diagnostic::Diagnostic), and [`Error::diagnostic`] turns an error into one.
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
mod context;
mod correction;
mod error;
mod evaluation;
mod input_files;
mod join;
mod limits;
mod model;
mod output_file;
mod scoring;

pub use choices::{UNITS, parse_choice};
pub use context::{context_after, context_before};
pub use correction::{CorrectorInputs, NoisyInput, corrector_warnings, rate_lines};
pub use error::{Error, Result};
pub use evaluation::{
    AlignedWords, Contents, Detail, EmptySide, EvaluatorOptions, Figure, GroupScores, Grouping,
    PageEvaluation, PageKind, PageReport, PageScores, Pairing, PairingOptions, PooledScores,
    RateDifference, RenderSections, Section, Source, Statistic, System, SystemComparison, TextPair,
    UtteranceCounts, WordRun, starts_with_id, totals_by_group,
};
pub use input_files::{Buffering, TextReader, documents_at};
pub use join::{
    ColumnName, DefaultRule, Join, JoinOptions, JoinedPair, NameClash, Trimming, join_key,
    make_distinct, rename_columns,
};
pub use limits::{
    MAX_SAMPLED_LENGTH, MAX_SCORED_LENGTH, MAX_THREADS, MIN_RELIABLE_EDITS, check_length,
};
pub use model::{AnyModel, ExpectedCounts, LearnedError, ModelKind, Sampler, TrainingOptions};
pub use output_file::{OutputFile, names_gzip, write_atomically, write_document};
pub use scoring::{
    AnyDictionary, AnyMetric, Cutoff, EditConstraints, FinderOptions, Hit, HitStream,
    MetricOptions, NamedMetric, RunningTextDetector, TextEdit, similarity_of,
};
