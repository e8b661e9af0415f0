//! One module for each subcommand, with its `Args` and its `run` function.

pub mod compare;
pub mod correct;
pub mod corrupt;
pub mod distance;
pub mod eval;
pub mod find;
pub mod inspect;
pub mod join;
pub mod matching;
pub mod pairs;
pub mod quality;
pub mod text;
pub mod train;
