//! `noisy corrupt`: samples a noisy copy of a text from a model.

use std::path::PathBuf;

use anyhow::Result;
use noisy_io::{Format, Input};
use noisy_report::escape_controls;
use serde_json::json;

use crate::context::Context;
use crate::files::load_model;
use crate::options::DocumentArgs;
use crate::output::Cell::Text;
use crate::output::OutputFormat;

/// Add random errors from a model to each line of a text
#[derive(Debug, clap::Args)]
#[command(
    after_help = "Example:\n  noisy corrupt clean.txt --model ocr.model --seed 7 > noisy.txt"
)]
pub struct Args {
    /// A plain text, hOCR, ALTO or PAGE file
    text: PathBuf,
    /// A model from `noisy train`
    #[arg(long)]
    model: PathBuf,
    /// Random seed; the same seed gives the same errors
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Print each original line next to its noisy copy
    #[arg(long)]
    pairs: bool,
    #[command(flatten)]
    document: DocumentArgs,
}

pub fn run(args: &Args, context: &mut Context) -> Result<()> {
    let model = load_model(&args.model)?;
    let mut input = context.files.open(&args.text)?;
    if args.document.format.map_or_else(|| input.format(), Ok)? != Format::Text {
        let page = input.document(&args.document.options())?;
        context.warn_all(&page.warnings);
        input = Input::from_bytes(args.text.to_string_lossy(), page.text());
    }
    let mut sampler = model.sampler(args.seed);
    let progress = context.start_progress("lines", None);
    let as_table = args.pairs || context.out.format == OutputFormat::Csv;
    if as_table {
        context.out.header(&["Truth", "Observed"])?;
    }
    let mut line_numbers = 1..;
    while let Some(lines) = input.lines()? {
        context.warn_all(&input.take_warnings());
        let out = &mut context.out;
        for (truth, number) in lines.iter().zip(&mut line_numbers) {
            let observed = sampler
                .sample(truth)
                .map_err(|error| error.at(args.text.display(), Some(number)))?;
            match out.format {
                OutputFormat::Json => out.json(&json!({ "truth": truth, "observed": observed }))?,
                _ if as_table => out.row(&[Text(truth), Text(&observed)])?,
                // On a terminal, every control character except the tab is escaped.
                OutputFormat::Terminal => {
                    let fields = Vec::from_iter(observed.split('\t').map(escape_controls));
                    out.raw((fields.join("\t") + "\n").as_bytes())?;
                }
                // In a pipe, only line breaks are escaped, so that the number of lines is unchanged.
                _ => out.raw((observed.replace('\n', "␊").replace('\r', "␍") + "\n").as_bytes())?,
            }
        }
        progress.inc(lines.len() as u64);
        out.flush()?;
    }
    progress.finish_and_clear();
    Ok(())
}
