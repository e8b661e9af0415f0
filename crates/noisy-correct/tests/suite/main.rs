//! Tests of the public interface.

mod correcting;
mod storage;
mod streaming;
mod support;
mod training;
