//! The index for searches that allow only a few edits.
//!
//! | Job | File |
//! |---|---|
//! | What a metric tells the index | `edit_bound` |
//! | The search, and the choice between the index and a scan | `index` |
//! | Entries grouped by length, and when their tables are built | `groups` |
//! | The three filters, in order | `segments`, `signatures`, `screen` |
//! | Running them | `candidates` |
//!
//! The filters see only the low byte of each symbol. Merging symbols never increases a distance, so they
//! serve any alphabet.
//!
//! Throughout, an entry has `n` symbols, the query has `m`, and they may be `k` edits apart. *Work* is
//! an estimate of time, in units of about a nanosecond. It chooses between methods, and never affects
//! a result.

mod candidates;
mod edit_bound;
mod groups;
mod index;
mod screen;
mod segments;
mod signatures;
#[cfg(test)]
mod tests;

pub(crate) use edit_bound::{EditBound, EditSet, Work};
pub(crate) use index::PartitionIndex;
