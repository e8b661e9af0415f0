//! Tests of the public interface.

mod documents;
mod tables;
mod text;
