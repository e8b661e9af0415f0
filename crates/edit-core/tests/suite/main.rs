//! Tests of edit-core through its public interface.

mod classics;
mod cutoffs;
mod dictionaries;
mod find;
mod multi_symbol;
mod random_tables;
mod similarities;
mod support;
mod symbols;
mod tables;
