//! The Rust libraries of release 0.1.0, as their users see them.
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

/// These modules only have to compile. Each function has the signature that a public function had
/// in the release, and calls it; others name the fields, variants and traits of each type.
#[rustfmt::skip]
mod api {
    mod constrained_gt;
    mod dvhmm;
    mod edit_core;
    mod hier_align;
    mod noisy_io;
    mod transducer_em;
    mod tree_match;
    mod user_types;
}
#[rustfmt::skip]
mod examples;
#[rustfmt::skip]
mod serialized;
#[rustfmt::skip]
mod stored_models;
