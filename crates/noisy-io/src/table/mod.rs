//! Tables of pairs, costs and entries, in TSV, CSV or JSON Lines.
//!
//! `read`, `pairs`, `lists` and `keyed` have the public calls. Each describes the columns that it needs (`columns`),
//! and has the file's format and delimiter detected (`detect`). Then `json` or `delimited` returns the cells of
//! those columns. For delimited text, `rows` splits the cells and `header` finds the header row.

mod columns;
mod delimited;
mod detect;
mod header;
mod json;
mod keyed;
mod layout;
mod lists;
mod pairs;
mod read;
mod records;
mod rows;
mod word_counts;

pub use keyed::KeyedTable;
pub use layout::{Column, Layout};
pub use records::{Cost, Entry, LabeledPair, Pair, Table};
