//! `noisy_text._native`. The package's own interface is in `python/noisy_text`.

mod evaluation;
mod finder;
mod model;
mod scoring;
mod support;
mod work;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::{
        evaluation::{Document, Evaluation, pair_folders},
        finder::Finder,
        model::{Corpus, Counts, Model, Training},
        scoring::{Dictionary, Scoring, distance},
    };
}
