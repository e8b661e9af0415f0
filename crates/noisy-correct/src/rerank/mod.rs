//! Reranks the decoder's readings of each region, and decides what to change.
//!
//! The decoder trusts its models, and so takes an unknown name for an error. The reranker also sees whole
//! words, how noisy the surrounding text is, and what recurs in it. It is trained on held-out pairs.

mod decision;
mod features;
mod fit;
mod network;
mod statistics;
#[cfg(feature = "serde")]
mod stored;

pub(crate) use decision::{Decision, decide};
pub(crate) use features::{Candidates, FEATURE_GROUPS, extract_features, word_error_hashes};
pub(crate) use fit::{Example, fit};
pub(crate) use network::Reranker;
pub(crate) use statistics::BlockStatistics;
#[cfg(feature = "serde")]
pub(crate) use stored::StoredReranker;
