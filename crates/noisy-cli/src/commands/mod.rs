//! A module for each command.

pub mod corrupt;
pub mod distance;
pub mod eval;
pub mod find;
pub mod inspect;
pub mod matching;
pub mod pairs;
pub mod train;
