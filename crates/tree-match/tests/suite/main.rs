//! The crate as its users call it.

mod exactness;
mod options;
mod real_data;
