//! `noisy correct`: corrects running text.

mod destinations;
mod writer;

use std::path::{Path, PathBuf};

use anyhow::Result;
use noisy_correct::Stream;
use noisy_report::ChangesPage;

use self::writer::Writer;
use crate::context::Context;
use crate::files::load_corrector;
use crate::options::{DocumentArgs, probability};

/// Correct the errors in running text, and leave everything else as it is
#[derive(Debug, clap::Args)]
#[command(after_help = "\
The corrected text goes to standard output, with the same lines. With --changes, --json or --csv, a \
list of the changes goes there instead. The corrector adapts to the text, so give it the pages of a \
book in one call.

Example:
  noisy correct archive/ --model ocr.model -o corrected/ --html changes.html")]
pub struct Args {
    /// Files or folders to correct: plain text, or OCR output such as hOCR, ALTO or PAGE
    #[arg(required = true)]
    text: Vec<PathBuf>,
    /// A corrector, as from `noisy train pairs.tsv --text novels/ -o ocr.model`
    #[arg(long, value_name = "MODEL")]
    model: PathBuf,
    /// Write the corrected text to this file, or into this folder if there are several inputs. hOCR,
    /// ALTO and PAGE keep their markup, unless the file is named .txt
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,
    /// Make only the changes whose confidence is above P; 1 changes nothing [default: chosen in training]
    #[arg(long, value_name = "P", value_parser = probability)]
    min_confidence: Option<f64>,
    /// Words or phrases that are never changed, one per line
    #[arg(long, value_name = "FILE")]
    keep: Option<PathBuf>,
    /// List the changes instead of printing the corrected text
    #[arg(long)]
    changes: bool,
    /// Write a page that shows the changes to this HTML file
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    #[command(flatten)]
    document: DocumentArgs,
}

/// Reads file number `index` into `stream`, and writes whatever is ready. A file that cannot be read is
/// reported, and gets no output file. Only a failure to write is returned.
fn feed(
    index: usize,
    args: &Args,
    stream: &mut Stream,
    writer: &mut Writer,
    context: &mut Context,
) -> Result<()> {
    let outcome = match context.files.open_text(writer.input(index), &args.document.options()) {
        Ok(mut reader) => loop {
            let piece = reader.piece();
            writer.record_input(index, &reader);
            match piece {
                Ok(Some(piece)) => writer.write(stream.push(&piece), context)?,
                Ok(None) => break Ok(reader.warnings),
                Err(error) => break Err(error.into()),
            }
        },
        Err(error) => Err(error),
    };
    stream.end_text();
    match outcome {
        Ok(warnings) => context.warn_all(&warnings),
        Err(error) => writer.abandon(index, &context.report_error(error)),
    }
    Ok(())
}

pub fn run(args: &Args, context: &mut Context) -> Result<()> {
    let inputs = args.text.iter().chain([&args.model]).chain(&args.keep);
    let inputs: Vec<&Path> = inputs.map(|path| &**path).collect();
    let jobs = destinations::plan(
        &args.text,
        args.output.as_deref(),
        &inputs,
        args.document.format,
        context,
    )?;
    if let Some(page) = &args.html {
        destinations::check_page_path(page, &inputs, &jobs)?;
    }
    let keep = args.keep.as_ref().map_or(Ok(Vec::new()), |path| context.read_words(path))?;
    let corrector = load_corrector(&args.model, args.min_confidence, &keep)?;

    let lists_changes = args.changes || context.out.format.is_json_or_csv();
    let file_count = jobs.len();
    let mut writer = Writer::new(
        jobs,
        lists_changes,
        args.html.as_ref().map(|_| ChangesPage::default()),
        context,
    )?;
    let mut stream = corrector.stream();
    for index in 0..file_count {
        feed(index, args, &mut stream, &mut writer, context)?;
    }
    writer.write(stream.finish(), context)?;
    context.out.progress_bar.finish_and_clear();

    if let Some((path, page)) = args.html.as_ref().zip(writer.page.as_ref()) {
        let html = page.html(corrector.min_confidence(), "noisy correct --changes")?;
        noisy_kit::write_atomically(path, html.as_bytes())?;
    }
    if let Some(output) = &args.output {
        context.out.flush()?;
        writer.print_summary(output, context);
    }
    Ok(())
}
