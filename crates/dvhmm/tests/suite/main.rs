//! Tests of the public interface.

mod real_data;
mod scores;
mod search;
#[cfg(feature = "serde")]
mod storage;
mod support;
mod training;
