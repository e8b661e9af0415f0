//! The private extension module `noisy_text._native`.
//!
//! The public interface is the Python code in `python/noisy_text`, which wraps these classes.
//! `_native.pyi` in that folder declares their types, and must be kept in step with this crate.

mod convert;
mod corrector;
mod dictionary;
mod document;
mod errors;
mod evaluation;
mod finder;
mod metric;
mod model;
mod page;
mod training;
mod worker;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::{
        corrector::{Corrector, CorrectorTrainer, NoisySample},
        dictionary::Dictionary,
        document::{Document, documents_under, pair_folders, summarize_warnings},
        evaluation::Evaluation,
        finder::{Finder, HitsPage},
        metric::{Metric, distance},
        model::Model,
        page::Page,
        training::{Corpus, Counts, Trainer},
    };
}
