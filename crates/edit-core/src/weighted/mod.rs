//! The weighted edit distance, in which each edit has its own cost.
//!
//! | Job | Files |
//! |---|---|
//! | Public interface | `table`, `builder`, `normalized` |
//! | Preparing a table | `closure`, `lower_bounds`, `quantization`, `unit_costs` |
//! | One pair | `pair` chooses a `band`, and `lattice` fills it with `row_window` and `multi_symbol` |
//! | Choice of algorithm for a dictionary | `kernel` |
//! | One query against many entries, in SIMD lanes | `difference_lanes`, `float_lanes`, `rule_lanes` |
//! | The textbook recurrences, for tests | `reference` |
//!
//! The costs themselves are [`Costs`](crate::engine::Costs). Throughout, the truth has `n` symbols and
//! labels the rows of the edit lattice (the dynamic programming matrix), and the observed text has `m`
//! symbols and labels its columns. A *gap* is an insertion or a deletion. A *rule* is an edit with more
//! than one symbol on either side, such as `m` → `rn`.

mod band;
mod builder;
mod closure;
mod difference_lanes;
mod float_lanes;
mod kernel;
mod lattice;
mod lower_bounds;
mod multi_symbol;
mod normalized;
mod pair;
mod quantization;
mod reference;
mod row_window;
mod rule_lanes;
mod table;
pub(crate) mod unit_costs;

pub use builder::CostTableBuilder;
pub use normalized::Normalized;
pub use table::CostTable;
