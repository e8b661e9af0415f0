//! transducer-em through its public interface.

mod classes;
mod probabilities;
mod real_data;
mod sampling;
#[cfg(feature = "serde")]
mod storage;
mod support;
mod training;
