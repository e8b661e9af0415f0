//! edit-core through its public interface.

mod classics;
mod dictionaries;
mod finding;
mod listed;
mod spans;
mod support;
mod symbols;
mod tables;
