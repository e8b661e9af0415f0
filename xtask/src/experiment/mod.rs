//! `cargo xtask experiment`: the list of experiments, and running them.

mod correction;
mod detection;
mod digits;
mod pipeline;
mod progress;
mod recovery;
mod subsequences;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use clap::builder::PossibleValuesParser;
use noisy_data::files;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use crate::report::{self, Report};

#[derive(Debug, clap::Args)]
pub struct Options {
    /// The experiments to run [default: all]
    #[arg(value_name = "NAME", value_parser = PossibleValuesParser::new(ALL.map(|e| e.name)))]
    names: Vec<String>,
    /// Name the experiments, and run none
    #[arg(long)]
    list: bool,
    /// Follow the papers' whole protocols, which takes much longer
    #[arg(long)]
    full: bool,
    /// Add the sets in this folder (docs/experiments.md has its layout)
    #[arg(long, value_name = "DIR")]
    data: Option<PathBuf>,
    /// The seed of every random choice
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Where to write the page and the JSON [default: target/experiments]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Exit with status 1 if a claim fails
    #[arg(long)]
    check: bool,
}

impl Options {
    /// One of many independent generators.
    fn rng(&self, stream: usize) -> ChaCha8Rng {
        let mut rng = ChaCha8Rng::seed_from_u64(self.seed);
        rng.set_stream(stream as u64);
        rng
    }
}

struct Experiment {
    name: &'static str,
    title: &'static str,
    run: fn(&Options) -> Result<Report>,
}

const ALL: [Experiment; 6] = [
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
];

pub fn run(options: &Options) -> Result<ExitCode> {
    if options.list {
        for Experiment { name, title, .. } in ALL {
            println!("{name:14}{title}");
        }
        return Ok(ExitCode::SUCCESS);
    }
    let folder = options.out.clone().unwrap_or_else(|| files::target().join("experiments"));
    let mut reports = Vec::new();
    for &Experiment { name, title, run, .. } in chosen(options)? {
        let start = Instant::now();
        let report = run(options).with_context(|| format!("in the experiment {name}"))?;
        let report = Report { name, title, seed: options.seed, full: options.full, ..report };
        println!("{}", report::terminal(&report));
        eprintln!("{name} took {:.0} s", start.elapsed().as_secs_f64());
        files::write(&folder.join(format!("{name}.json")), serde_json::to_string_pretty(&report)?)?;
        reports.push(report);
        files::write(&folder.join("index.html"), report::page(&reports)?)?;
    }
    println!("Plots and tables: {}", folder.join("index.html").display());
    let failed = reports.iter().flat_map(|report| &report.findings).any(|finding| !finding.holds);
    Ok(ExitCode::from(u8::from(options.check && failed)))
}

/// A set is there if its first file is, and must then be whole. There must be one.
fn check_sets(folder: &Path, sets: impl Iterator<Item = Vec<&'static str>>) -> Result<()> {
    let (there, absent): (Vec<_>, Vec<_>) = sets.partition(|set| folder.join(set[0]).exists());
    let names: Vec<&str> = absent.iter().map(|set| set[0]).collect();
    ensure!(!there.is_empty(), "--data {} has none of {}", folder.display(), names.join(", "));
    for file in there.concat() {
        ensure!(folder.join(file).exists(), "--data {} lacks {file}", folder.display());
    }
    names.iter().for_each(|name| eprintln!("--data has no {name}, so that set is left out"));
    Ok(())
}

/// The experiments to run. Options that cannot work are refused here, before any is started.
fn chosen(options: &Options) -> Result<Vec<&'static Experiment>> {
    if let Some(folder) = &options.data {
        ensure!(folder.is_dir(), "--data {} is not a folder", folder.display());
        check_sets(
            folder,
            correction::files().chain(
                [&subsequences::FILES[..], &detection::FILES, &pipeline::FILES].map(Vec::from),
            ),
        )?;
    }
    let named = |name| options.names.is_empty() || options.names.iter().any(|given| given == name);
    Ok(ALL.iter().filter(|experiment| named(experiment.name)).collect())
}
