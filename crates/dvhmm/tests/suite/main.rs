//! The crate as its users call it.

mod real_data;
mod scores;
mod search;
#[cfg(feature = "serde")]
mod storage;
mod support;
mod training;
