//! `cargo xtask bench`: our kernels beside their rivals, with the answers checked.

mod against;
mod baseline;
mod measure;
mod memory;
mod page;
mod report;
mod table;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use clap::{ArgGroup, Parser};
use noisy_benches::Case;
use noisy_data::files;

/// Time our kernels beside their peers or beside another commit, with the answers checked
#[derive(Debug, Parser)]
#[command(bin_name = "cargo xtask bench", group = ArgGroup::new("reference"))]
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
    /// Add the workloads that read the data sets in this folder (xtask/README.md has its layout)
    #[arg(long, value_name = "DIR")]
    data: Option<PathBuf>,
    /// Save the results as a baseline with this name
    #[arg(long, value_name = "NAME", default_value = "latest")]
    save: String,
    /// Compare with this baseline, and exit with status 1 on a regression
    #[arg(long, value_name = "NAME", group = "reference")]
    baseline: Option<String>,
    /// Build this commit, time it in turn with this tree, and exit with status 1 on a regression.
    /// With no FILTER, this runs one or two workloads for each kernel
    #[arg(long, value_name = "REV", group = "reference", conflicts_with = "save")]
    against: Option<String>,
    /// How much more counts as a regression [default: 7 of time with --against, and 20 of time or
    /// memory with --baseline]
    #[arg(long, value_name = "PERCENT", requires = "reference")]
    tolerance: Option<u32>,
    /// The folder for the HTML page and the JSON file [default: target/bench/report]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[arg(long, hide = true)]
    peak_of: Option<String>,
}

fn chosen(Options { filters, data, ours_only, against, .. }: &Options) -> Result<Vec<Case>> {
    let mut cases = noisy_benches::cases(data.as_deref());
    cases.extend(
        noisy_benches::python_cases().into_iter().filter(|_| !ours_only && against.is_none()),
    );
    for filter in filters {
        let known = cases.iter().any(|case| case.name.contains(filter));
        ensure!(
            known,
            "no workload has {filter:?} in its name: --list names them, --data adds more, and \
             --ours-only and --against leave out those of Python"
        );
    }
    cases.retain(|case| filters.is_empty() || filters.iter().any(|f| case.name.contains(f)));
    if against.is_some() && filters.is_empty() {
        cases.retain(|case| against::DEFAULT_SET.contains(&case.name));
    }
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
    let out = options.out.clone().unwrap_or_else(|| files::target().join("bench/report"));
    let regressed = match &options.against {
        Some(revision) => {
            let tolerance = options.tolerance.unwrap_or(against::DEFAULT_TOLERANCE);
            against::run(revision, &cases, options.data.as_deref(), tolerance, &out)?
        }
        None => beside_rivals(options, &cases, &out)?,
    };
    Ok(ExitCode::from(u8::from(regressed)))
}

/// Times `cases` beside their rivals. Returns true if one is worse than in the baseline.
fn beside_rivals(options: &Options, cases: &[Case], out: &Path) -> Result<bool> {
    baseline::path(&options.save)?;
    let before = options.baseline.as_deref().map(baseline::load).transpose()?;
    let mut rows = Vec::new();
    for (number, case) in (1..).zip(cases) {
        eprintln!("[{number}/{}] {}", cases.len(), case.name);
        rows.push(measure::measure(case, !options.ours_only).context(case.name)?);
    }
    let page = report::page(&rows);
    println!("{}", page.markdown());
    baseline::save(&options.save, &rows)?;
    page.write(out, &rows)?;
    let mut regressed = false;
    if let Some(before) = before {
        let tolerance = options.tolerance.unwrap_or(baseline::DEFAULT_TOLERANCE);
        println!();
        for row in &rows {
            let (line, worse) = baseline::compare(row, &before, f64::from(tolerance));
            println!("{line}");
            regressed |= worse;
        }
    }
    Ok(regressed)
}

fn main() -> ExitCode {
    run(&Options::parse()).unwrap_or_else(|error| {
        eprintln!("error: {error:#}");
        ExitCode::from(2)
    })
}
