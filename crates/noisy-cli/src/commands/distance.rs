//! `noisy distance`: the cost and alignment of two strings, or of each pair in a table.

use std::io;
use std::path::PathBuf;

use anyhow::Result;
use edit_core::engine::parallel;
use noisy_io::nfc;
use noisy_kit::{AnyMetric, TextEdit};
use noisy_report::{edit_label, escape_controls};
use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use crate::context::Context;
use crate::options::{PairMetricArgs, PairTableArgs, Score};
use crate::output::Cell::{Number, Text};
use crate::output::{Output, OutputFormat};

/// The number of pairs that are scored in parallel before they are printed.
const PAIRS_PER_BATCH: usize = 4096;

/// An alignment on a terminal is wrapped once it reaches this many columns.
const WRAP_WIDTH: usize = 78;

/// Compute the distance or similarity of two strings, or of each pair in a table
#[derive(Debug, clap::Args)]
#[command(
    after_help = "Example:\n  noisy distance modern rnodem --align\n  noisy distance --pairs pairs.tsv --model ocr.model"
)]
pub struct Args {
    /// The correct string
    #[arg(required_unless_present = "pairs")]
    truth: Option<String>,
    /// The observed, possibly noisy, string
    #[arg(required_unless_present = "pairs")]
    observed: Option<String>,
    /// Read the pairs of strings from this table
    #[arg(long, value_name = "FILE", conflicts_with = "truth")]
    pairs: Option<PathBuf>,
    /// Also print the cheapest alignment; with a model, the most probable one
    #[arg(long)]
    align: bool,
    #[command(flatten)]
    metric: PairMetricArgs,
    #[command(flatten)]
    table: PairTableArgs,
}

/// The result for one pair, which is also one line of JSON output.
#[derive(Serialize)]
struct ScoredPair<'a> {
    truth: &'a str,
    observed: &'a str,
    #[serde(flatten)]
    score: Score,
    /// The field is omitted without `--align`, and is null if the cost is.
    #[serde(skip_serializing_if = "Option::is_none")]
    edits: Option<Option<Vec<TextEdit<'a>>>>,
}

fn score<'a>(
    metric: &AnyMetric,
    args: &Args,
    truth: &'a str,
    observed: &'a str,
) -> noisy_kit::Result<ScoredPair<'a>> {
    let cost = metric.distance(truth, observed, args.metric.cutoff().highest_cost())?;
    let script = if args.align && cost.is_some() { metric.align(truth, observed)? } else { None };
    let edits = script.map(|script| TextEdit::from_script(&script, truth, observed));
    Ok(ScoredPair {
        truth,
        observed,
        score: args.metric.score(cost),
        edits: args.align.then_some(edits),
    })
}

/// Prints the truth above the observed text, with `^` under each error and `separator` between edits.
fn draw_alignment(
    out: &mut Output,
    pair: &ScoredPair,
    edits: &[TextEdit],
    separator: &str,
) -> io::Result<()> {
    const BLUE_AND_YELLOW: [&str; 2] = ["\x1b[1;34m", "\x1b[1;33m"];
    let mut text = String::new();
    // The unfinished rows of the truth, the observed text and the error markers.
    let mut rows = [const { String::new() }; 3];
    let mut row_width = 0;
    for (number, edit) in (1..).zip(edits) {
        let sides = [edit.from, edit.to].map(escape_controls);
        let width = sides[0].width().max(sides[1].width()).max(1);
        let is_error = edit.is_error;
        for ((row, side), colour) in rows.iter_mut().zip(&sides).zip(BLUE_AND_YELLOW) {
            let [colour, reset] =
                if is_error && out.colour { [colour, "\x1b[0m"] } else { ["", ""] };
            row.extend([colour, side, &"·".repeat(width - side.width()), reset, separator]);
        }
        rows[2].extend([&if is_error { "^" } else { " " }.repeat(width), separator]);
        row_width += width + separator.len();
        if row_width >= WRAP_WIDTH || number == edits.len() {
            for row in &mut rows {
                text.extend([row.trim_end(), "\n"]);
                row.clear();
            }
            row_width = 0;
        }
    }
    let label = if pair.score.similarity.is_some() { "Similarity" } else { "Cost" };
    let rounded = pair.score.shown().map_or(0.0, |score| (score * 1e3).round() / 1e3);
    out.raw(format!("{text}{label}: {rounded}\n\n").as_bytes())
}

fn print(out: &mut Output, pair: &ScoredPair) -> io::Result<()> {
    let cells = [Text(pair.truth), Text(pair.observed), Number(pair.score.shown())];
    match (out.format, &pair.edits) {
        (OutputFormat::Json, _) => out.json(pair),
        (OutputFormat::Terminal, Some(Some(edits))) => {
            // When the unit is a word, the edits omit the white space, so it has to be put back.
            let edited_bytes: usize =
                edits.iter().map(|edit| edit.from.len() + edit.to.len()).sum();
            let covers_text = edited_bytes == pair.truth.len() + pair.observed.len();
            draw_alignment(out, pair, edits, if covers_text { "" } else { " " })
        }
        (_, Some(edits)) => {
            let errors = edits.iter().flatten().filter(|edit| edit.is_error);
            let labels = Vec::from_iter(
                errors.map(|edit| format!("{}→{}", edit_label(edit.from), edit_label(edit.to))),
            );
            out.row(&[&cells[..], &[Text(&labels.join(" "))]].concat())
        }
        (_, None) => out.row(&cells),
    }
}

pub fn run(args: &Args, context: &mut Context) -> Result<()> {
    let metric = args.metric.load(context)?.build()?;
    if !args.align {
        context.out.header(&["Truth", "Observed", args.metric.score_heading()])?;
    } else if context.out.format != OutputFormat::Terminal {
        context.out.header(&["Truth", "Observed", args.metric.score_heading(), "Edits"])?;
    }
    let Some(path) = &args.pairs else {
        let [truth, observed] =
            [&args.truth, &args.observed].map(|text| nfc(text.clone().unwrap_or_default()));
        return Ok(print(&mut context.out, &score(&metric, args, &truth, &observed)?)?);
    };
    let table = context.files.open(path)?.pairs(&args.table.layout())?;
    context.warn_all(&table.warnings);
    let progress = context.start_progress("pairs", Some(table.rows.len()));
    for batch in table.rows.chunks(PAIRS_PER_BATCH) {
        let results = parallel::map(batch.len(), |index| {
            score(&metric, args, &batch[index].truth, &batch[index].observed).map_err(Box::new)
        });
        for (row, result) in batch.iter().zip(results) {
            let pair = result.map_err(|error| error.at(path.display(), Some(row.line)))?;
            print(&mut context.out, &pair)?;
        }
        progress.inc(batch.len() as u64);
    }
    progress.finish_and_clear();
    Ok(())
}
