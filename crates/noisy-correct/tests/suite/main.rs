//! Tests of the public interface.

mod correcting;
mod real_data;
mod storage;
mod streaming;
mod support;
mod training;
