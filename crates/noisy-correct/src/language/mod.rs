//! The language model: character n-gram models, their interpolation, and word counts.

mod counts;
mod estimate;
mod folding;
mod memo;
mod mixture;
mod ngram;

pub(crate) use counts::{CountTable, WordCounts};
pub(crate) use estimate::estimate;
pub(crate) use folding::{VariantShares, fold_digit, fold_variant};
pub(crate) use memo::Memoised;
pub(crate) use mixture::{COMPONENTS, Context, Mixture, MixtureWeights, Prediction};
pub(crate) use ngram::NgramModel;
