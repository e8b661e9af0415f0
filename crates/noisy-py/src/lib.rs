//! The private extension module `noisy_text._native`.
//!
//! The public interface is the Python code in `python/noisy_text`, which wraps these classes.
//! `_native.pyi` in that folder declares their types, and must be kept in step with this crate. Options
//! are keyword-only arguments.

mod comparison;
mod convert;
mod corrector;
mod corrector_training;
mod cutoff;
mod diagnostics;
mod dictionary;
mod document;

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
        corrector::Corrector,
        corrector_training::{CorrectorTrainer, NoisySample},
        cutoff::{Cutoff, similarities},
        diagnostics::Note,
        dictionary::Dictionary,
        document::{Document, Reading, documents_at, pair_folders},
        evaluation::Evaluation,
        evaluator::Evaluator,
        finder::{Finder, HitsPage},
        join::{Join, blank_keys, join_keys, rename_columns},
        metric::Metric,
        model::Model,
        page::Page,
        pair::{distance, similarity},
        text_pair::{TextPair, start_with_ids},
        training::{Corpus, Counts, Trainer},
    };
}
