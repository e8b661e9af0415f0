//! edit-core through its public interface.

mod dictionaries;
mod support;
mod symbols;
mod tables;
