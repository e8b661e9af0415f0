//! `cargo xtask bench`: our kernels beside their rivals, with the answers checked.

mod measure;
mod table;

use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use clap::Parser;
use noisy_benches::Case;
use noisy_data::files;

/// Time our kernels beside their peers, with the answers checked
#[derive(Debug, Parser)]
#[command(bin_name = "cargo xtask bench")]
struct Options {
    /// Run only the workloads whose name contains one of these
    #[arg(value_name = "FILTER")]
    filters: Vec<String>,
    /// Name the workloads, and run none
    #[arg(long)]
    list: bool,
    /// Time our side alone, which needs no peer
    #[arg(long)]
    ours_only: bool,
}

fn chosen(filters: &[String]) -> Result<Vec<Case>> {
    let mut cases = noisy_benches::cases();
    for filter in filters {
        let known = cases.iter().any(|case| case.name.contains(filter));
        ensure!(known, "no workload has {filter:?} in its name: --list names them");
    }
    cases.retain(|case| filters.is_empty() || filters.iter().any(|f| case.name.contains(f)));
    Ok(cases)
}

fn run(options: &Options) -> Result<ExitCode> {
    let cases = chosen(&options.filters)?;
    if options.list {
        cases.iter().for_each(|case| println!("{}", case.name));
        return Ok(ExitCode::SUCCESS);
    }
    let mut rows = Vec::new();
    for (number, case) in (1..).zip(&cases) {
        eprintln!("[{number}/{}] {}", cases.len(), case.name);
        rows.push(measure::measure(case, !options.ours_only).context(case.name)?);
    }
    println!("{}", table::ratios(&rows));
    files::write(&files::target().join("bench/latest.json"), serde_json::to_string_pretty(&rows)?)?;
    Ok(ExitCode::SUCCESS)
}

fn main() -> ExitCode {
    run(&Options::parse()).unwrap_or_else(|error| {
        eprintln!("error: {error:#}");
        ExitCode::from(2)
    })
}
