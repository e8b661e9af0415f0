//! An empty crate whose manifest turns on every third-party feature that any of our programs needs.
//!
//! Cargo resolves features for each command separately, and compiles a crate again whenever a feature
//! of one of its dependencies differs. Without this crate, the experiments, the benchmarks and the
//! Python wheel would each compile all the libraries. Nothing that users build depends on it.
//!
//! If the libraries are compiled twice again, compare the output of
//! `cargo tree --package NAME --prefix none --format '{p} {f}'` for the two programs, and add the
//! features that differ to the manifest.
