//! `cargo xtask bench`: our kernels beside their rivals, with the answers checked.

mod baseline;
mod measure;
mod memory;
mod table;

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use clap::Parser;
use noisy_benches::Case;

/// Time our kernels beside their peers, with the answers checked
#[derive(Debug, Parser)]
#[command(bin_name = "cargo xtask bench")]
struct Options {
    /// Run only the workloads whose name contains one of these
    #[arg(value_name = "FILTER")]
    filters: Vec<String>,
    /// List the workloads without running them
    #[arg(long)]
    list: bool,
    /// Time only our own code, without installing any peer
    #[arg(long)]
    ours_only: bool,
    /// Add the workloads that read the data sets in this folder (docs/experiments.md has its layout)
    #[arg(long, value_name = "DIR")]
    data: Option<PathBuf>,
    /// Save the results as a baseline with this name
    #[arg(long, value_name = "NAME", default_value = "latest")]
    save: String,
    /// Compare with this baseline, and exit with status 1 on a regression
    #[arg(long, value_name = "NAME")]
    baseline: Option<String>,
    /// How much more time or memory counts as a regression
    #[arg(long, value_name = "PERCENT", default_value_t = 20, requires = "baseline")]
    tolerance: u32,
    #[arg(long, hide = true)]
    peak_of: Option<String>,
}

fn chosen(Options { filters, data, ours_only, .. }: &Options) -> Result<Vec<Case>> {
    let mut cases = noisy_benches::cases(data.as_deref());
    cases.extend(noisy_benches::python_cases().into_iter().filter(|_| !ours_only));
    for filter in filters {
        let known = cases.iter().any(|case| case.name.contains(filter));
        ensure!(
            known,
            "no workload has {filter:?} in its name: --list names them, and --data adds more"
        );
    }
    cases.retain(|case| filters.is_empty() || filters.iter().any(|f| case.name.contains(f)));
    Ok(cases)
}

fn run(options: &Options) -> Result<ExitCode> {
    let cases = chosen(options)?;
    if options.list {
        for case in &cases {
            println!("{}", case.name);
        }
        return Ok(ExitCode::SUCCESS);
    }
    if let Some(name) = &options.peak_of {
        memory::report(cases.iter().find(|case| case.name == name).context("no such workload")?)?;
        return Ok(ExitCode::SUCCESS);
    }
    baseline::path(&options.save)?;
    let before = options.baseline.as_deref().map(baseline::load).transpose()?;
    let mut rows = Vec::new();
    for (number, case) in (1..).zip(&cases) {
        eprintln!("[{number}/{}] {}", cases.len(), case.name);
        rows.push(measure::measure(case, !options.ours_only).context(case.name)?);
    }
    println!("{}", table::ratios(&rows));
    baseline::save(&options.save, &rows)?;
    let mut regressed = false;
    if let Some(before) = before {
        println!();
        for row in &rows {
            let (line, worse) = baseline::compare(row, &before, f64::from(options.tolerance));
            println!("{line}");
            regressed |= worse;
        }
    }
    Ok(ExitCode::from(u8::from(regressed)))
}

fn main() -> ExitCode {
    run(&Options::parse()).unwrap_or_else(|error| {
        eprintln!("error: {error:#}");
        ExitCode::from(2)
    })
}
