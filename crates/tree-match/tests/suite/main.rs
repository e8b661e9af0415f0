//! Integration tests of the public API.

mod cutoffs;
mod exactness;
mod options;
mod real_data;
