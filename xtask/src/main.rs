//! The project's tasks, one module each. Run them with `cargo xtask`.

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
    Experiment(experiment::Options),
    /// Time our kernels beside their peers, with the answers checked
    #[command(disable_help_flag = true)]
    Bench(bench::Options),
    /// Get the public data, check it and cache it
    Data(data::Options),
}

fn main() -> ExitCode {
    let result = match Task::parse() {
        Task::Experiment(options) => experiment::run(&options),
        Task::Bench(options) => bench::run(&options),
        Task::Data(options) => data::run(&options),
    };
    result.unwrap_or_else(|error| {
        eprintln!("error: {error:#}");
        ExitCode::from(2)
    })
}
