//! The similarity join of two tables, or of one table with itself.
//!
//! `keys` gives the text by which a row is matched, `search` finds the pairs of rows, and `columns` names the
//! columns of the result.

mod columns;
mod keys;
mod search;

pub use columns::{ColumnName, NameClash, make_distinct, rename_columns};
pub use keys::{Trimming, join_key};
pub use search::{DefaultRule, Join, JoinOptions, JoinedPair};
