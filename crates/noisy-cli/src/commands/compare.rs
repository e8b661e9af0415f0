//! `noisy compare`: the error rates of several systems, and a paired test of each difference.

use std::collections::HashMap;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use noisy_kit::{Detail, System, SystemComparison};
use noisy_report::labels::verdict;
use noisy_report::{
    comparison_html, escape_controls, format_interval, format_p_value, format_points,
    format_points_interval,
};

use crate::context::Context;
use crate::files::check_output_path;
use crate::groups::GroupArgs;
use crate::options::{FilePairArgs, PairTableArgs};
use crate::output::Cell::{Count, Number, Ratio, Text};
use crate::output::{Output, OutputFormat};
use crate::scored_pages::{ScoredPages, ScoringArgs};
use crate::text_pairs::{PairSource, RowNames};

/// Score several systems against one ground truth, and test whether they really differ
#[derive(Debug, clap::Args)]
#[command(
    after_help = "With --by or --groups, the test resamples whole groups, and so tells whether a difference holds for other speakers or books.\n\nExample:\n  noisy compare truth/ tesseract/ kraken/ --html comparison.html\n  noisy compare ref.trn a.trn b.trn --by speaker"
)]
pub struct Args {
    /// The ground truth: a file or a folder
    #[arg(required_unless_present = "pairs", conflicts_with_all = PairTableArgs::IDS)]
    truth: Option<PathBuf>,
    /// The output of each system, as for `noisy eval`
    #[arg(required_unless_present = "pairs", num_args = 2.., value_name = "SYSTEM")]
    systems: Vec<PathBuf>,
    /// Read one table or manifest for each system, with the truth and its output in each row
    #[arg(long, value_name = "FILE", num_args = 1.., conflicts_with = "truth", conflicts_with_all = FilePairArgs::IDS)]
    pairs: Vec<PathBuf>,
    /// Write an HTML report that shows the texts on which the systems differ most
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    #[command(flatten)]
    groups: GroupArgs,
    #[command(flatten)]
    files: FilePairArgs,
    #[command(flatten)]
    table: PairTableArgs,
    #[command(flatten)]
    scoring: ScoringArgs,
}

fn print_systems(out: &mut Output, comparison: &SystemComparison) -> Result<()> {
    let count = comparison.systems[0].pages.len();
    let title =
        if count > 1 { format!("{count} {}", comparison.kind.plural()) } else { String::new() };
    out.header(&[&title, "Figure", "Rate", "95% interval", "Errors", "Sub.", "Del.", "Ins."])?;
    for figure in 0..2 {
        for (system, pooled) in comparison.systems.iter().zip(&comparison.pooled) {
            let Some((statistic, counts)) = pooled.error_rates().nth(figure) else { continue };
            let figure = statistic.figure.name().to_uppercase();
            let interval = format_interval(statistic.estimate.pooled_interval);
            let labels = [Text(&system.name), Text(&figure), Ratio(counts.rate()), Text(&interval)];
            let counts = [counts.errors, counts.substitutions, counts.deletions, counts.insertions];
            out.row(&[labels, counts.map(Count)].concat())?;
        }
    }
    Ok(())
}

/// Prints the word error rate of each system in each group, if the pages are grouped.
fn print_groups(out: &mut Output, comparison: &SystemComparison) -> Result<()> {
    let Some(groups) = comparison.groups.first() else { return Ok(()) };
    out.raw(b"\n")?;
    let names = comparison.systems.iter().map(|system| &system.name[..]);
    out.header(&Vec::from_iter(["WER by group", "Words"].into_iter().chain(names)))?;
    for (index, group) in groups.iter().enumerate() {
        let rates = comparison.groups.iter().map(|groups| Ratio(groups[index].words.rate()));
        let labels = [Text(&group.name), Count(group.words.truth)];
        out.row(&Vec::from_iter(labels.into_iter().chain(rates)))?;
    }
    Ok(())
}

/// Prints the differences of one pair of systems, and the pages on which they are largest.
fn print_pair(out: &mut Output, comparison: &SystemComparison, pair: [usize; 2]) -> Result<()> {
    let [a, b] = pair.map(|system| escape_controls(&comparison.systems[system].name));
    out.raw(format!("\nA is {a}, and B is {b}.\n").as_bytes())?;
    out.header(&["", "A − B, in points", "95% interval", "p", ""])?;
    for difference in comparison.differences.iter().filter(|difference| difference.pair == pair) {
        let cells = [
            difference.figure.name().to_uppercase(),
            format_points(difference.test.difference),
            format_points_interval(difference.test.interval),
            format_p_value(difference.test.p),
            verdict(difference),
        ];
        out.row(&cells.each_ref().map(|cell| Text(cell)))?;
    }
    let largest = comparison.largest_differences(pair);
    if largest.is_empty() || comparison.systems[0].pages.len() == 1 {
        return Ok(());
    }
    let [wins, ties, losses] = comparison.wins(pair);
    let units = comparison.kind.plural();
    let summary = format!(
        "\nA has fewer word errors on {wins} {units}, and B on {losses}. They tie on {ties}.\n"
    );
    out.raw(summary.as_bytes())?;
    out.header(&["They differ most on", "Words", "Errors of A", "Errors of B"])?;
    for pages in largest {
        let [a, b] = pages.map(|page| page.page.scores.words);
        out.row(&[Text(&pages[0].page.name), Count(a.truth), Count(a.errors), Count(b.errors)])?;
    }
    Ok(())
}

/// Prints one row for each difference, for TSV and CSV.
fn print_difference_rows(out: &mut Output, comparison: &SystemComparison) -> Result<()> {
    out.header(&["A", "B", "Figure", "Difference", "Low", "High", "p", "Rate of A", "Rate of B"])?;
    for difference in &comparison.differences {
        let test = difference.test;
        let (low, high) = test.interval.unzip();
        let [rate_a, rate_b] = difference.rates;
        let labels = [&difference.a, &difference.b, difference.figure.name()].map(Text);
        let numbers = [Some(test.difference), low, high, test.p, rate_a, rate_b].map(Number);
        out.row(&[&labels[..], &numbers].concat())?;
    }
    Ok(())
}

pub fn run(args: &Args, context: &mut Context) -> Result<()> {
    let truth = args.truth.as_ref();
    let paths = if truth.is_some() { &args.systems } else { &args.pairs };
    ensure!(
        truth.is_none_or(|truth| truth.as_os_str() != "-"
            && (truth.is_file() || truth.is_dir() || !truth.exists())),
        "the truth is read once for each system, so it cannot be a pipe: save it to a file"
    );
    let options = args.scoring.evaluator.load(context)?;
    if let Some(path) = &args.html {
        let inputs = paths.iter().chain(truth).map(|path| &**path).chain(args.groups.path());
        check_output_path(path, &Vec::from_iter(inputs.chain(args.scoring.evaluator.paths())))?;
    }
    // Only JSON has the scores of sentences and tokens.
    let alignment = context.out.is_json() && !args.scoring.rates_only;
    let detail = Detail { alignment, words: args.html.is_some(), ..Detail::default() };
    let mut results = Vec::new();
    let mut systems = Vec::new();
    let mut group_of = None;
    for path in paths {
        let mut source = match truth {
            Some(truth) => args.files.source(truth, path),
            None => PairSource::Table {
                path,
                layout: args.table.layout(),
                group: None,
                row_names: RowNames::Ordinals,
            },
        };
        // Only the pages that all systems have are compared, so the groups of the first system are enough.
        let grouping =
            if systems.is_empty() { args.groups.load(&mut source, context)? } else { None };
        let mut scored = ScoredPages::new(source, &args.scoring, &options, |_| detail, context)?;
        if let Some(grouping) = grouping {
            let labeled = scored.scores().zip(grouping.labels(&scored.pages)?);
            group_of = Some(HashMap::from_iter(
                labeled.map(|(page, label)| (page.name.clone(), label.into())),
            ));
        }
        let mut pages = std::mem::take(&mut scored.pages);
        // The one page of two files is named after the observed file, which differs between systems.
        if let (Some(truth), [only]) = (truth, &mut pages[..])
            && only.page.name == path.display().to_string()
        {
            only.page.name = truth.display().to_string();
        }
        systems.push(System { name: path.display().to_string(), pages });
        results.push(scored);
    }
    let comparison = SystemComparison::new(systems, results[0].kind, group_of.as_ref())?;
    let own_warnings = context.warn_and_keep(&comparison.warnings);
    context.sum_up_warnings();

    if let Some(path) = &args.html {
        let warnings = results.iter().flat_map(|scored| &scored.warnings).chain(&own_warnings);
        let against = truth.map_or(String::new(), |truth| format!(" against {}", truth.display()));
        let title = format!("{} systems{against}", results.len());
        let html = comparison_html(&title, &comparison, &Vec::from_iter(warnings.cloned()))?;
        noisy_kit::write_atomically(path, html.as_bytes())?;
    }
    let out = &mut context.out;
    match out.format {
        OutputFormat::Json => {
            let mut json = comparison.to_json();
            for (index, scored) in results.iter().enumerate() {
                scored.add_skipped(&mut json["systems"][index]);
            }
            Ok(out.json(&json)?)
        }
        OutputFormat::Terminal => {
            print_systems(out, &comparison)?;
            print_groups(out, &comparison)?;
            comparison.pairs().try_for_each(|pair| print_pair(out, &comparison, pair))
        }
        OutputFormat::Tsv | OutputFormat::Csv => print_difference_rows(out, &comparison),
    }
}
