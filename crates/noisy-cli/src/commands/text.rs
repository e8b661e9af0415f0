//! `noisy text`: prints the text that the other commands read.

use std::path::{Path, PathBuf};

use anyhow::Result;
use noisy_io::diagnostic::{Diagnostic, Kind};
use noisy_io::{Page, Segment};
use serde_json::json;

use crate::boxes::{box_json, boxes_cell};
use crate::context::Context;
use crate::options::DocumentArgs;
use crate::output::Cell::{Count, Number, Text};
use crate::output::{Output, OutputFormat};
use crate::running_text::TextPrinter;

/// Print the text that the other commands read from a file
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Example:
  noisy text page.hocr
  noisy text page.xml --layout --json")]
pub struct Args {
    /// Files or folders: plain text, or OCR output such as hOCR, ALTO or PAGE
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// List the words of OCR output, each with its page, its box and the engine's confidence
    #[arg(long)]
    layout: bool,
    /// Rejoin words that are hyphenated at a line break
    #[arg(long)]
    dehyphenate: bool,
    #[command(flatten)]
    document: DocumentArgs,
}

fn print_layout(out: &mut Output, file: &str, page: &Page) -> Result<()> {
    for Segment { level, range, source, page: number, bounding_box, confidence, .. } in
        page.segments()
    {
        let text = &page.text()[range.clone()];
        if out.is_json() {
            out.json(&json!({
                "file": file, "level": level.name(), "text": text, "start": range.start, "end": range.end,
                "page": number, "box": bounding_box.map(box_json), "confidence": confidence,
                "source_start": source.start, "source_end": source.end,
            }))?;
        } else {
            let edges = boxes_cell(bounding_box.as_slice());
            let (start, end) = (Count(range.start), Count(range.end));
            out.row(&[
                Text(file),
                Count(*number),
                Text(text),
                Text(&edges),
                Number(*confidence),
                start,
                end,
            ])?;
        }
    }
    Ok(())
}

/// Prints a file as it is read, so that plain text may have any size.
fn print_streamed(
    args: &Args,
    path: &Path,
    printer: &mut TextPrinter,
    context: &mut Context,
) -> Result<()> {
    let mut reader = context.files.open_text(path, &args.document.options())?;
    while let Some(piece) = reader.piece()? {
        printer.print(&mut context.out, &piece)?;
        context.out.flush()?;
    }
    context.warn_all(&reader.warnings);
    Ok(())
}

fn print_file(
    args: &Args,
    path: &Path,
    printer: &mut TextPrinter,
    context: &mut Context,
) -> Result<()> {
    let is_table = context.out.format.is_json_or_csv();
    if !(args.layout || args.dehyphenate || is_table) {
        return print_streamed(args, path, printer, context);
    }
    let mut options = args.document.options();
    options.dehyphenate = args.dehyphenate;
    let page = context.files.open(path)?.document(&options)?;
    context.warn_all(&page.warnings);
    let file = path.to_string_lossy();
    if args.layout && page.segments().is_empty() {
        let problem = "this file has no words with a place on a page";
        context.warn(Diagnostic::new(Kind::Empty, problem).at(&file));
    }
    let out = &mut context.out;
    match out.format {
        _ if args.layout => print_layout(out, &file, &page)?,
        OutputFormat::Json => {
            out.json(&json!({ "file": file, "format": page.format.name(), "text": page.text() }))?
        }
        OutputFormat::Csv => {
            for (number, line) in (1..).zip(page.text().lines()) {
                out.row(&[Text(&file), Count(number), Text(line)])?;
            }
        }
        _ => printer.print(out, page.text())?,
    }
    Ok(())
}

pub fn run(args: &Args, context: &mut Context) -> Result<()> {
    if args.layout {
        context.out.header(&["File", "Page", "Text", "Box", "Confidence", "Start", "End"])?;
    } else if context.out.format == OutputFormat::Csv {
        context.out.header(&["File", "Line", "Text"])?;
    }
    let mut printer = TextPrinter::default();
    for path in context.expand_folders(&args.files) {
        match print_file(args, &path, &mut printer, context) {
            // A failure to write ends the command, while a bad input file is only reported.
            Err(error) if error.is::<std::io::Error>() => return Err(error),
            Err(error) => _ = context.report_error(error),
            Ok(()) => {}
        }
        printer.end_line(&mut context.out)?;
    }
    Ok(())
}
