//! Error rates and accuracy of pages or utterances: one by one, pooled, and compared between systems.
//!
//! `pairing` turns two files into [`TextPair`]s, and `page` evaluates each. A *page* here is whatever is
//! scored as one unit, so an utterance or a line is a page too.

mod aligned_words;
mod comparison;
mod detect;
mod figure;
mod groups;
mod kaldi;
mod options;
mod page;
mod page_scores;
mod pairing;
mod pooled;
mod source;
mod suspected_format;
mod system;
mod text_pair;

pub use aligned_words::{AlignedWords, WordRun};
pub use comparison::{RateDifference, SystemComparison};
pub use figure::Figure;
pub use groups::{GroupScores, Grouping, totals_by_group};
pub use kaldi::starts_with_id;
pub use options::EvaluatorOptions;
pub use page::{Detail, PageEvaluation, PageReport, RenderSections, Section};
pub use page_scores::{EmptySide, PageScores};
pub use pairing::{Pairing, PairingOptions};
pub use pooled::{PooledScores, Statistic, UtteranceCounts};
pub use source::Source;
pub use system::System;
pub use text_pair::{Contents, PageKind, TextPair};
