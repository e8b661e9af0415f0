//! What the second release adds to the Rust libraries, as their users see them.
//!
//! This folder is never edited; see `compatibility/README.md`.

// A later deprecation, lint or style must not force an edit.
#![cfg_attr(rustfmt, rustfmt::skip)]
#![allow(warnings, clippy::all, clippy::pedantic)]

/// Fails to compile unless a type implements the given traits.
macro_rules! implements {
    ($type:ty: $($traits:tt)+) => {
        const _: () = {
            const fn check<T: ?Sized + $($traits)+>() {}
            check::<$type>();
        };
    };
}

/// The folder of the inputs and model files.
const STORED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/v0_2/stored");

#[track_caller]
fn assert_close(actual: f64, expected: f64) {
    assert!((actual - expected).abs() <= 1e-6, "{actual} is not {expected}");
}

/// These modules only have to compile. Each function has the signature that a public function had
/// in the release, and calls it; others name the fields, variants and traits of each type.
#[rustfmt::skip]
mod api {
    mod edit_core;
    mod hier_align;
    mod noisy_correct;
    mod noisy_io;
}
#[rustfmt::skip]
mod correction;
#[rustfmt::skip]
mod distances;
#[rustfmt::skip]
mod documents;
#[rustfmt::skip]
mod evaluation;
#[rustfmt::skip]
mod serialized;
#[rustfmt::skip]
mod stored_models;
#[rustfmt::skip]
mod training;
