//! Tests of the public interface.

mod correcting;
mod language_model;
mod quality;
mod real_data;
mod storage;
mod streaming;
mod support;
mod training;
mod unsupervised;
