//! Serialisation of models and counts. `docs/model-file.md` describes the formats.
//!
//! The names and the order of the fields of the `Stored…` types are part of those formats, and must not change.

mod convert;
mod counts;
mod model;
