//! Development tasks, run with `cargo xtask`. Each subcommand has its own module.

mod ablate;
mod bench;
mod data;
mod experiment;
mod report;

use std::process::ExitCode;

use clap::Parser;

/// Experiments, benchmarks and data for noisy-text
#[derive(Debug, Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Repeat the papers' experiments, and write a page with their tables and plots
    Experiment(experiment::Arguments),
    /// Turn each heuristic of the corrector off in turn, and report accuracy and harm
    Ablate(ablate::Arguments),
    /// Benchmark our libraries against others, and check that the answers agree
    #[command(disable_help_flag = true)]
    Bench(bench::Options),
    /// Download, verify and cache the public data, or regenerate the files in data/
    Data(data::Options),
}

fn main() -> ExitCode {
    let result = match Task::parse() {
        Task::Experiment(arguments) => experiment::run(&arguments),
        Task::Ablate(arguments) => ablate::run(&arguments),
        Task::Bench(options) => bench::run(&options),
        Task::Data(options) => data::run(&options),
    };
    result.unwrap_or_else(|error| {
        eprintln!("error: {error:#}");
        ExitCode::from(2)
    })
}
