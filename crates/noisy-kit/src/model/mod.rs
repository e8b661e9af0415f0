//! Loading, training and sampling an error model whose kind is chosen at run time.

mod any_model;
mod corrector_warnings;
mod kind;
mod learned_errors;
mod training;

pub use any_model::AnyModel;
pub use corrector_warnings::corrector_warnings;
pub use kind::ModelKind;
pub use learned_errors::LearnedError;
pub use training::{ExpectedCounts, TrainingOptions};
