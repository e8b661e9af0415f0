//! The Rust code of the READMEs and the manual, as tests.

#[cfg(test)]
include!(concat!(env!("OUT_DIR"), "/blocks.rs"));
