//! End-to-end tests that run the `noisy` binary.

mod commands;
mod comparing;
mod correcting;
mod cutoffs;
mod diagnostics;
mod matching;
mod ocr_files;
mod real_data;
mod robustness;
mod running_text;
mod speech;
mod support;
mod tutorial;
mod unsupervised;
