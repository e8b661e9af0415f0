//! The language model: character n-gram models, their interpolation, and word counts.

mod counts;
mod estimate;
mod folding;
mod memo;
mod mixture;
mod model;
mod ngram;
#[cfg(test)]
mod reference;

pub(crate) use counts::{CountTable, WordCounts};
pub(crate) use estimate::estimate;
pub(crate) use folding::{VariantShares, fold_digit, fold_variant};
pub(crate) use memo::Memoised;
pub(crate) use mixture::{COMPONENTS, Context, Mixture, MixtureWeights, Prediction};
pub use model::{History, LanguageModel, LanguageModelTrainer};
#[cfg(feature = "serde")]
pub(crate) use ngram::MAX_ORDER;
pub(crate) use ngram::NgramModel;
