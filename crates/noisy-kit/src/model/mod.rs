//! Loading, training and sampling an error model whose kind is chosen at run time.

mod any_model;

mod kind;
mod learned_errors;
mod sampler;
mod training;

pub use any_model::AnyModel;
pub use kind::ModelKind;
pub use learned_errors::LearnedError;
pub use sampler::Sampler;
pub use training::{ExpectedCounts, TrainingOptions};
