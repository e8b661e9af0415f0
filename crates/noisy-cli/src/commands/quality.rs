//! `noisy quality`: estimates the character error rate of files whose truth is not known.

use std::path::{Path, PathBuf};

use anyhow::Result;
use noisy_correct::{Corrector, Quality};
use noisy_io::diagnostic::Diagnostic;
use noisy_kit::{Buffering, rate_lines};
use rayon::prelude::*;
use serde_json::json;

use crate::context::Context;
use crate::files::{FileOpener, load_corrector};
use crate::options::DocumentArgs;
use crate::output::Cell::{Count, Number, Ratio, Text};
use crate::output::{Output, OutputFormat};

/// The number of files that are read and rated in parallel.
const BATCH_FILES: usize = 32;

/// Estimate each file's character error rate, with no ground truth
#[derive(Debug, clap::Args)]
#[command(after_help = "\
A terminal lists the worst first. Any other output is in the order of the input. Junk and text in \
another language get a high rate, and a file with no text is reported as empty.

Example:
  noisy train --noisy archive/ --text novels/ -o ocr.model
  noisy quality archive/ --model ocr.model")]
pub struct Args {
    /// Files or folders to rate: plain text, or OCR output such as hOCR, ALTO or PAGE
    #[arg(required = true)]
    text: Vec<PathBuf>,
    /// A corrector, as from `noisy train --noisy archive/ --text novels/ -o ocr.model`
    #[arg(long, value_name = "MODEL")]
    model: PathBuf,
    /// Rate each line that is not blank
    #[arg(long)]
    lines: bool,
    #[command(flatten)]
    document: DocumentArgs,
}

/// The rating of a file, or of one of its lines.
struct Row {
    file: usize,
    /// The number and the text of the line.
    line: Option<(usize, String)>,
    quality: Quality,
}

/// Returns the rows of file number `file`, and the warnings about it. An empty file has one row even
/// with `--lines`, so that it is not missed.
fn rate(
    args: &Args,
    corrector: &Corrector,
    files: FileOpener,
    (file, path): (usize, &Path),
) -> Result<(Vec<Row>, Vec<Diagnostic>)> {
    let mut reader = files.open_text(path, &args.document.options())?;
    let mut rows = Vec::new();
    let mut number = 0;
    let pieces = std::iter::from_fn(|| reader.piece().transpose());
    let total = rate_lines(corrector, pieces, Buffering::Streamed, |text, quality| {
        number += 1;
        if args.lines && quality.characters > 0 {
            rows.push(Row { file, line: Some((number, text.trim().into())), quality });
        }
    });
    let total = total.map_err(|error| error.at(path.display(), None))?;
    if rows.is_empty() {
        rows.push(Row { file, line: None, quality: total });
    }
    Ok((rows, reader.warnings))
}

fn print(args: &Args, row: &Row, path: &Path, out: &mut Output) -> Result<()> {
    let file = path.to_string_lossy();
    let (characters, cer) = (row.quality.characters, row.quality.cer());
    if out.is_json() {
        let mut object = json!({ "file": file, "characters": characters, "errors": row.quality.errors, "cer": cer });
        if let Some((number, text)) = &row.line {
            (object["line"], object["text"]) = (json!(number), json!(text));
        }
        return Ok(out.json(&object)?);
    }
    let note = if cer.is_none() { "empty" } else { "" };
    if args.lines {
        let (number, text) =
            row.line.as_ref().map_or((Number(None), note), |(number, text)| (Count(*number), text));
        out.row(&[Text(&file), number, Count(characters), Ratio(cer), Text(text)])?;
    } else {
        out.row(&[Text(&file), Count(characters), Ratio(cer), Text(note)])?;
    }
    Ok(())
}

pub fn run(args: &Args, context: &mut Context) -> Result<()> {
    let corrector = load_corrector(&args.model, None, &[])?;
    let paths = context.expand_folders(&args.text);
    let progress = context.start_progress("files", Some(paths.len()));
    context.out.header(if args.lines {
        &["File", "Line", "Characters", "Estimated CER", "Text"]
    } else {
        &["File", "Characters", "Estimated CER", "Note"]
    })?;

    let is_sorted = context.out.format == OutputFormat::Terminal;
    let mut waiting = Vec::new();
    let numbered = Vec::from_iter(paths.iter().map(PathBuf::as_path).enumerate());
    for batch in numbered.chunks(BATCH_FILES) {
        let files = context.files;
        let results: Vec<_> =
            batch.par_iter().map(|&file| rate(args, &corrector, files, file)).collect();
        for result in results {
            match result {
                Ok((rows, warnings)) => {
                    context.warn_all(&warnings);
                    waiting.extend(rows);
                }
                Err(error) => _ = context.report_error(error),
            }
        }
        progress.inc(batch.len() as u64);
        if !is_sorted {
            for row in waiting.drain(..) {
                print(args, &row, &paths[row.file], &mut context.out)?;
            }
            context.out.flush()?;
        }
    }
    progress.finish_and_clear();

    // Empty files come last, where a long list ends on the screen. Many are only blank pages.
    let rate = |row: &Row| row.quality.cer().unwrap_or(-1.0);
    waiting.sort_by(|a, b| rate(b).total_cmp(&rate(a)));
    for row in &waiting {
        print(args, row, &paths[row.file], &mut context.out)?;
    }
    Ok(())
}
