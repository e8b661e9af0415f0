//! constrained-gt through its public interface.

mod channel;
mod counts;
mod cutoffs;
mod distances;
mod real_data;
mod recognition;
mod support;
