//! Workloads with checked answers. Criterion times our implementation of each, and the `compare`
//! program times it beside its rivals. `benches/README.md` has the method.

mod inputs;
mod pair_hmm;
mod peers;
mod plain;
mod suites;
mod workload;

pub use suites::{cases, python_cases};
pub use workload::{Case, Rival, Run, Runner, Tolerance, Workload};
