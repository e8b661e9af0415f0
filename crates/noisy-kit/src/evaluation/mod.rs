//! Error rates and accuracy of pages or utterances: one by one, pooled, and compared between systems.
//!
//! `pairing` turns two files into [`TextPair`]s, and `page` evaluates each. A *page* here is whatever is
//! scored as one unit, so an utterance or a line is a page too.

mod aligned_words;
mod detect;
mod groups;
mod kaldi;
mod options;
mod page;
mod page_scores;
mod pairing;
mod pooled;
mod source;
mod suspected_format;
mod systems;
mod text_pair;

pub use aligned_words::AlignedWords;
pub use groups::{GroupScores, speaker_of, totals_by_group};
pub use kaldi::looks_like_id;
pub use options::EvaluatorOptions;
pub use page::{Detail, PageEvaluation, PageReport};
pub use page_scores::PageScores;
pub use pairing::{Pairing, PairingOptions};
pub use pooled::{AccuracyRow, PooledScores, Statistic, UtteranceCounts};
pub use source::Source;
pub use systems::{RateDifference, System, SystemComparison};
pub use text_pair::{Contents, PageKind, TextPair};
