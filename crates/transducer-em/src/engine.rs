//! Internals that the other crates of this workspace share with the transducers: the EM loop, the
//! interned training pairs, argument checks and the model file format.
//!
//! This module is not part of the stable interface.

pub use crate::corpus::Pairs;
pub use crate::em::{Em, Expectation};
pub use crate::error::{
    check_amount, check_frequencies, check_unit, invalid_option, too_many_symbols,
};
#[cfg(feature = "serde")]
pub use crate::store::common as store;
