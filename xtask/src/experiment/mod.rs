//! `cargo xtask experiment`: runs the selected experiments and writes their reports.

mod correction;
mod detection;
mod digits;
mod floors;
mod options;
mod pipeline;
mod progress;
mod recovery;
pub mod running_text;
mod subsequences;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use clap::builder::PossibleValuesParser;
use noisy_data::files;

use self::options::Options;
use crate::report::{self, Report};

#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// The experiments to run [default: all]
    #[arg(value_name = "NAME", value_parser = PossibleValuesParser::new(EXPERIMENTS.map(|e| e.name)))]
    names: Vec<String>,
    /// List the experiments without running them
    #[arg(long)]
    list: bool,
    #[command(flatten)]
    options: Options,
    /// The folder for the HTML page and the JSON files [default: target/experiments]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Exit with status 1 if a claim fails, or an accuracy is worse than its floor
    #[arg(long)]
    check: bool,
}

struct Experiment {
    name: &'static str,
    title: &'static str,
    run: fn(&Options) -> Result<Report>,
}

const EXPERIMENTS: [Experiment; 7] = [
    Experiment {
        name: "recovery",
        title: "Recovering a known transducer from its samples (Oncina and Sebban)",
        run: recovery::run,
    },
    Experiment {
        name: "digits",
        title: "Classifying handwritten digits with a learned distance (Oncina and Sebban)",
        run: digits::run,
    },
    Experiment {
        name: "subsequences",
        title: "Recognising a line from a noisy subsequence of it (Oommen and Loke)",
        run: subsequences::run,
    },
    Experiment {
        name: "correction",
        title: "Correcting OCR errors and misspellings with a learned model (Takasu)",
        run: correction::run,
    },
    Experiment {
        name: "detection",
        title: "Finding many words at once in noisy text (Takasu)",
        run: detection::run,
    },
    Experiment {
        name: "pipeline",
        title: "What OCR errors do to sentences, tokens and tags (Lopresti)",
        run: pipeline::run,
    },
    Experiment {
        name: "running-text",
        title: "Correcting running text with a channel and a language model",
        run: running_text::run,
    },
];

pub fn run(arguments: &Arguments) -> Result<ExitCode> {
    if arguments.list {
        for Experiment { name, title, .. } in EXPERIMENTS {
            println!("{name:14}{title}");
        }
        return Ok(ExitCode::SUCCESS);
    }
    let options = &arguments.options;
    if let Some(folder) = &options.data {
        check_data_folder(folder)?;
    }
    let folder = arguments.out.clone().unwrap_or_else(|| files::target().join("experiments"));
    let mut reports = Vec::new();
    for Experiment { name, title, run } in EXPERIMENTS {
        if !arguments.names.is_empty() && !arguments.names.iter().any(|given| given == name) {
            continue;
        }
        let start = Instant::now();
        let report = run(options).with_context(|| format!("in the experiment {name}"))?;
        let mut report = Report { name, title, seed: options.seed, full: options.full, ..report };
        floors::check(&mut report)?;
        println!("{}", report::terminal(&report));
        eprintln!("{name} took {:.0} s", start.elapsed().as_secs_f64());
        files::write(&folder.join(format!("{name}.json")), serde_json::to_string_pretty(&report)?)?;
        reports.push(report);
        files::write(&folder.join("index.html"), report::page(&reports)?)?;
    }
    print!("{}", report::headlines(&reports));
    println!("Plots and tables: {}", folder.join("index.html").display());
    let mut failed = false;
    for Report { name, findings, .. } in &reports {
        for finding in findings.iter().filter(|finding| !finding.holds) {
            eprintln!("{name}: this claim fails: {} Here: {}", finding.claim, finding.measured);
            failed = true;
        }
    }
    Ok(ExitCode::from(u8::from(arguments.check && failed)))
}

/// Checks the `--data` folder before any experiment starts.
///
/// A data set counts as present if its first file exists, and then all its files must exist. At
/// least one data set must be present.
fn check_data_folder(folder: &Path) -> Result<()> {
    const HINT: &str = "xtask/README.md gives the layout of the folder";
    let shown = folder.display();
    ensure!(folder.is_dir(), "--data {shown} is not a folder");
    let datasets = correction::required_files()
        .chain(running_text::required_files())
        .chain([&subsequences::FILES[..], &detection::FILES, &pipeline::FILES].map(Vec::from));
    let (present, absent): (Vec<_>, Vec<_>) =
        datasets.partition(|files| folder.join(files[0]).exists());
    let absent: Vec<&str> = absent.iter().map(|files| files[0]).collect();
    ensure!(!present.is_empty(), "--data {shown} has none of {}; {HINT}", absent.join(", "));
    for file in present.concat() {
        ensure!(folder.join(file).exists(), "--data {shown} lacks {file}; {HINT}");
    }
    for file in absent {
        eprintln!("--data has no {file}, so the results that need it are left out");
    }
    Ok(())
}
