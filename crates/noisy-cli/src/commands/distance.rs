use std::io;
use std::path::PathBuf;

use anyhow::{Context as _, Result};
use edit_core::engine::parallel;
use noisy_io::nfc;
use noisy_kit::{Scorer, Step, visible};
use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use crate::context::Context;
use crate::options::{PairScoring, TableOptions};
use crate::output::Cell::{Number, Text};
use crate::output::{Output, Style};

const BATCH: usize = 4096;

/// An alignment is wrapped at so many columns.
const WIDTH: usize = 78;

/// Score two strings, or each row of a table
#[derive(Debug, clap::Args)]
#[command(
    after_help = "Example:\n  noisy distance modern rnodem --align\n  noisy distance --pairs pairs.tsv --model ocr.model"
)]
pub struct Options {
    /// The true string
    #[arg(required_unless_present = "pairs")]
    truth: Option<String>,
    /// How it was observed
    #[arg(required_unless_present = "pairs")]
    observed: Option<String>,
    /// Score the rows of this table
    #[arg(long, value_name = "FILE", conflicts_with = "truth")]
    pairs: Option<PathBuf>,
    /// Show the edits too; under a model, those of its best path
    #[arg(long)]
    align: bool,
    #[command(flatten)]
    scoring: PairScoring,
    #[command(flatten)]
    table: TableOptions,
}

#[derive(Serialize)]
struct Line<'a> {
    truth: &'a str,
    observed: &'a str,
    cost: Option<f64>,
    /// Absent without `--align`, and null with no cost.
    #[serde(skip_serializing_if = "Option::is_none")]
    edits: Option<Option<Vec<Step<'a>>>>,
}

fn score<'a>(
    scorer: &Scorer,
    options: &Options,
    truth: &'a str,
    observed: &'a str,
) -> noisy_kit::Result<Line<'a>> {
    let cost = scorer.distance(truth, observed, options.scoring.max_cost())?;
    let script =
        if options.align && cost.is_some() { scorer.align(truth, observed)? } else { None };
    Ok(Line {
        truth,
        observed,
        cost,
        edits: options.align.then(|| script.map(|script| Step::all(&script, truth, observed))),
    })
}

/// The truth above the observed text, with a mark under each error.
fn draw(out: &mut Output, line: &Line, edits: &[Step], gap: &str) -> io::Result<()> {
    let (mut rows, mut used, mut text) = ([const { String::new() }; 3], 0, String::new());
    for (number, edit) in (1..).zip(edits) {
        let sides = [edit.from, edit.to].map(visible);
        let (width, wrong) = (sides[0].width().max(sides[1].width()).max(1), edit.from != edit.to);
        for ((row, side), colour) in rows.iter_mut().zip(&sides).zip(["\x1b[1;34m", "\x1b[1;33m"]) {
            let [on, off] = if wrong && out.colour { [colour, "\x1b[0m"] } else { ["", ""] };
            row.extend([on, side, &"·".repeat(width - side.width()), off, gap]);
        }
        rows[2].extend([&if wrong { "^" } else { " " }.repeat(width), gap]);
        used += width + gap.len();
        if used >= WIDTH || number == edits.len() {
            rows.iter_mut().for_each(|row| text.extend([std::mem::take(row).trim_end(), "\n"]));
            used = 0;
        }
    }
    out.raw(
        format!("{text}Cost: {}\n\n", line.cost.map_or(0.0, |cost| (cost * 1e3).round() / 1e3))
            .as_bytes(),
    )
}

fn print(out: &mut Output, line: &Line) -> io::Result<()> {
    let cells = [Text(line.truth), Text(line.observed), Number(line.cost)];
    match (out.style, &line.edits) {
        (Style::Json, _) => out.json(line),
        (Style::Terminal, Some(Some(edits))) => {
            // Words are compared without the white space between them.
            let whole = edits.iter().map(|edit| edit.from.len() + edit.to.len()).sum::<usize>()
                == line.truth.len() + line.observed.len();
            draw(out, line, edits, if whole { "" } else { " " })
        }
        (_, Some(edits)) => {
            let errors = edits.iter().flatten().filter(|edit| edit.from != edit.to);
            let errors = Vec::from_iter(errors.map(|edit| {
                format!("{}→{}", noisy_kit::label(edit.from), noisy_kit::label(edit.to))
            }));
            out.row(&[&cells[..], &[Text(&errors.join(" "))]].concat())
        }
        (_, None) => out.row(&cells),
    }
}

pub fn run(options: &Options, context: &mut Context) -> Result<()> {
    let scorer = options.scoring.read(context)?.scorer()?;
    if !(options.align && context.out.style == Style::Terminal) {
        context
            .out
            .header(&["Truth", "Observed", "Cost", "Edits"][..3 + usize::from(options.align)])?;
    }
    let Some(path) = &options.pairs else {
        let [truth, observed] =
            [&options.truth, &options.observed].map(|text| nfc(text.clone().unwrap_or_default()));
        return Ok(print(&mut context.out, &score(&scorer, options, &truth, &observed)?)?);
    };
    let table = context.files.open(path)?.pairs(&options.table.layout())?;
    context.warn(table.notes);
    let bar = context.progress("pairs", Some(table.rows.len()));
    for pairs in table.rows.chunks(BATCH) {
        let lines = parallel::map(pairs.len(), |at| {
            score(&scorer, options, &pairs[at].truth, &pairs[at].observed).map_err(Box::new)
        });
        for (pair, line) in pairs.iter().zip(lines) {
            print(
                &mut context.out,
                &line.with_context(|| format!("{}:{}", path.display(), pair.line))?,
            )?;
        }
        bar.inc(pairs.len() as u64);
    }
    bar.finish_and_clear();
    Ok(())
}
