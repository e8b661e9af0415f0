//! `cargo xtask bench --against`: this tree beside another commit, on one machine.

mod build;
mod instructions;
mod measure;
mod process;
mod ratios;
mod report;
mod selection;

use std::path::Path;

use anyhow::{Context, Result, ensure};
use noisy_benches::Case;
use noisy_data::files;
use serde_json::json;

use self::build::Build;
use self::measure::Row;
use self::process::Job;
pub use self::selection::DEFAULT_SET;

/// The percentage of extra time that counts as a regression by default. It is about half way to the
/// slowdown of 15% that must be caught.
pub const DEFAULT_TOLERANCE: u32 = 7;

/// Compares `cases` with those of `revision`, and writes the results to the folder `out`. Returns true if
/// any is slower by more than `tolerance` percent.
pub fn run(
    revision: &str,
    cases: &[Case],
    data: Option<&Path>,
    tolerance: u32,
    out: &Path,
) -> Result<bool> {
    let commit = build::resolve(files::workspace(), revision)?;
    let builds = [Build::of_commit(&commit)?, Build::of_this_tree()?];
    let limit = 1.0 + f64::from(tolerance) / 100.0;
    let mut rows = Vec::new();
    for (number, &Case { name, .. }) in (1..).zip(cases) {
        eprintln!("[{number}/{}] {name}", cases.len());
        let outcome = measure::compare(&builds, Job { name, data }, limit).context(name)?;
        rows.push(Row { name, outcome });
    }
    let page = report::page(&rows, &commit, limit);
    println!("{}", page.markdown());
    page.write(out, &json!({ "against": commit, "tolerance": tolerance, "workloads": rows }))?;

    let compared = Vec::from_iter(rows.iter().filter_map(Row::comparison));
    ensure!(!compared.is_empty(), "none of these workloads can be compared with {revision}");
    let regressions = compared.iter().filter(|comparison| comparison.regressed).count();
    println!("{regressions} of the {} workloads that were compared have regressed", compared.len());
    Ok(regressions > 0)
}
