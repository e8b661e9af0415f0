//! The private extension module `noisy_text._native`.
//!
//! The public interface is the Python code in `python/noisy_text`, which wraps these classes.
//! `_native.pyi` in that folder declares their types, and must be kept in step with this crate.

mod comparison;
mod convert;
mod corrector;
mod dictionary;
mod document;
mod errors;
mod evaluation;
mod evaluator;
mod finder;
mod join;
mod metric;
mod model;
mod page;
mod pair;
mod text_pair;
mod training;
mod worker;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::{
        comparison::Comparison,
        corrector::{Corrector, CorrectorTrainer, NoisySample},
        dictionary::Dictionary,
        document::{Document, documents_under, pair_folders, summarize_warnings},
        evaluation::Evaluation,
        evaluator::Evaluator,
        finder::{Finder, HitsPage},
        join::Join,
        metric::Metric,
        model::Model,
        page::Page,
        pair::{distance, similarity},
        text_pair::{TextPair, speaker_of, start_with_ids},
        training::{Corpus, Counts, Trainer},
    };
}
