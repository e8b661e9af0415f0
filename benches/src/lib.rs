//! Workloads with checked answers. Criterion times our side of each, and `compare` times it beside
//! its rivals. `docs/performance.md` has the method.

mod inputs;
mod pair_hmm;
mod peers;
mod plain;
mod suites;
mod workload;

pub use suites::{PYTHON_CASES, cases};
pub use workload::{Agreement, Case, Contender, Rival, Run, Workload};
