//! The word tree against the suffix tree: the paper's equation 11, for the cells that can matter.
//!
//! `N(W, S, q)` is the best cost of emitting the word prefix `W` with the stretch `S`, and being
//! about to enter `q`. The walk goes down the suffix tree and keeps one column of `N` for each node
//! of the current path. A cell is dropped if its cost, plus the least that any word below `W` can
//! still cost with any text, is past that word's bound. No match has such a cell on its best path.

mod column;
mod footprint;
mod graph;
mod walk;

pub(crate) use graph::Graph;
pub(crate) use walk::{Hit, walk};
