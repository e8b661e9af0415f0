//! The stochastic edit distance, computed by the forward algorithm.
//!
//! | Module | Job |
//! |---|---|
//! | `scaled` | One pair in `f64`, by a scaled recurrence. Read this first |
//! | `extended` | One pair with extended exponents, when the scaled recurrence overflows |
//! | `cutoff` | The bound with which those two abandon a pair early |
//! | `lanes` | The scaled recurrence for a batch of dictionary entries, in SIMD lanes |
//! | `lookahead` | The bound with which `lanes` abandons a batch early |
//! | `kernel` | The adapter to edit-core's `Kernel` trait |

mod cutoff;
mod kernel;
mod lanes;
mod lookahead;
mod scaled;

pub(crate) mod extended;

pub(crate) use kernel::ForwardKernel;
pub(crate) use scaled::{INITIAL_VALUE, PreparedTable};
