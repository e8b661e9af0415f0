//! `cargo xtask ablate`: turns each heuristic of the corrector off in turn, and reports accuracy and harm.
//!
//! Only the training files are used, so that a decision that rests on these figures is not made on test data.

mod heuristics;
mod trial;

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use noisy_correct::settings::Settings;
use noisy_data::files;
use rayon::prelude::*;

use self::heuristics::{Heuristic, Training};
use self::trial::{FIGURES, Figures};
use crate::experiment::running_text::{self, Dataset};
use crate::report::{self, Report, Table};

#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// Try only the heuristics whose name has one of these [default: all]
    #[arg(value_name = "FILTER")]
    filters: Vec<String>,
    /// List the heuristics without trying them
    #[arg(long)]
    list: bool,
    /// Turn the selected heuristics off all at once
    #[arg(long, requires = "filters")]
    together: bool,
    /// Use the data sets in this folder, and not the embedded ones (xtask/README.md gives its layout)
    #[arg(long, value_name = "DIR")]
    data: Option<PathBuf>,
    /// The most characters of truth in each part of a split
    #[arg(long, value_name = "N", default_value_t = 60_000, value_parser = clap::value_parser!(u32).range(5000..))]
    characters: u32,
    /// The folder for the JSON file [default: target/ablation]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

fn selected(filters: &[String]) -> Result<Vec<Heuristic>> {
    let mut heuristics = heuristics::all();
    for filter in filters {
        let is_known = heuristics.iter().any(|heuristic| heuristic.name.contains(filter));
        ensure!(is_known, "no heuristic has {filter:?} in its name; --list names them");
    }
    heuristics.retain(|Heuristic { name, .. }| {
        filters.is_empty() || filters.iter().any(|filter| name.contains(filter))
    });
    Ok(heuristics)
}

/// Returns the name of a variant in which all of `heuristics` are off, and its settings.
fn variant(heuristics: &[&Heuristic]) -> (String, Settings) {
    let mut settings = Settings::default();
    heuristics.iter().for_each(|heuristic| (heuristic.turn_off)(&mut settings));
    (Vec::from_iter(heuristics.iter().map(|heuristic| &heuristic.name[..])).join(", "), settings)
}

/// Returns the tables of one kind of training: the figures with the defaults, and what each variant changes.
fn compare(
    splits: &[&Dataset],
    training: Training,
    variants: &[(String, Settings)],
) -> Result<[Table; 3]> {
    let title = match training {
        Training::WithPairs => "With pairs",
        Training::WithNoTruth => "With no truth",
    };
    let measure = |settings: &Settings| -> Result<Vec<Figures>> {
        let trials = splits.par_iter();
        trials.map(|split| trial::run(split, training, settings).context(split.name)).collect()
    };
    let defaults = measure(&Settings::default())?;
    let mut all_on =
        Table::new(format!("{title}: the defaults, percent"), ["Set"].into_iter().chain(FIGURES));
    for (split, figures) in splits.iter().zip(&defaults) {
        all_on.push(split.name, 2, *figures);
    }
    let mut means = Table::new(
        format!("{title}: the mean change over the sets, in points"),
        ["Turned off"].into_iter().chain(FIGURES),
    );
    let mut by_set = Table::new(
        format!("{title}: the change in character errors removed, in points"),
        ["Turned off"].into_iter().chain(splits.iter().map(|split| split.name)),
    );
    for (number, (name, settings)) in (1..).zip(variants) {
        let figures = measure(settings).with_context(|| format!("without {name}"))?;
        let changes = |figure: usize| {
            figures.iter().zip(&defaults).map(move |(off, on)| off[figure] - on[figure])
        };
        let mean: Figures =
            std::array::from_fn(|figure| changes(figure).sum::<f64>() / splits.len() as f64);
        eprintln!("[{number}/{}] {name}: {mean:+.2?}", variants.len());
        means.push(&name[..], 2, mean);
        by_set.push(&name[..], 2, changes(0));
    }
    Ok([all_on, means, by_set])
}

pub fn run(arguments: &Arguments) -> Result<ExitCode> {
    let heuristics = selected(&arguments.filters)?;
    if arguments.list {
        for Heuristic { name, without, .. } in heuristics {
            println!("{name:28}{without}");
        }
        return Ok(ExitCode::SUCCESS);
    }
    let datasets = match &arguments.data {
        Some(folder) => running_text::external(folder)?,
        None => running_text::embedded(),
    };
    ensure!(!datasets.is_empty(), "--data has no running text; xtask/README.md gives its layout");
    let splits = Vec::from_iter(
        datasets.iter().map(|dataset| dataset.validation_split(arguments.characters as usize)),
    );

    let mut report = Report {
        name: "ablation",
        title: "What the corrector does without each heuristic",
        data: splits.iter().map(Dataset::describe).collect(),
        ..Report::default()
    };
    for training in [Training::WithPairs, Training::WithNoTruth] {
        let heuristics =
            Vec::from_iter(heuristics.iter().filter(|heuristic| heuristic.training == training));
        let splits = Vec::from_iter(
            splits
                .iter()
                .filter(|split| training == Training::WithPairs || split.is_tried_without_truth),
        );
        if !heuristics.is_empty() && !splits.is_empty() {
            let off_at_once = if arguments.together { heuristics.len() } else { 1 };
            let variants = Vec::from_iter(heuristics.chunks(off_at_once).map(variant));
            report.tables.extend(compare(&splits, training, &variants)?);
        }
    }
    println!("{}", report::terminal(&report));
    let folder = arguments.out.clone().unwrap_or_else(|| files::target().join("ablation"));
    files::write(&folder.join("ablation.json"), serde_json::to_string_pretty(&report)?)?;
    Ok(ExitCode::SUCCESS)
}
