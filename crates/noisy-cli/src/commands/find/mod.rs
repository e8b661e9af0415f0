//! `noisy find`: approximate search for many words in running text.

mod printer;

use std::collections::HashSet;
use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use edit_core::engine::parallel;
use noisy_io::diagnostic::Diagnostic;
use noisy_io::{Column, Format, Scan, nfc};
use noisy_kit::{FinderOptions, Hit, HitStream, NamedMetric, TextReader};
use noisy_report::HitsPage;
use tree_match::{Error, Finder};

use self::printer::HitPrinter;
use crate::context::Context;
use crate::files::{FileOpener, check_output_path};
use crate::flags::Flags;
use crate::options::{DocumentArgs, MetricArgs, list_layout, non_negative, one_of};

/// The number of files in a batch. The small files of a batch are searched in parallel.
const FILES_PER_BATCH: usize = 64;

/// The size limit of a small file. A larger file is streamed, and its matches are printed as they
/// are found.
const MAX_SMALL_FILE_BYTES: u64 = 1 << 19;

/// Find approximate occurrences of many words in noisy text
#[derive(Debug, clap::Args)]
#[command(mut_arg("metric", |metric| {
    metric.value_parser(one_of(&NamedMetric::ALL[..2])).help("Edit distance in which every edit costs 1 [default: levenshtein]")
}))]
#[command(after_help = "\
Without --max-cost, a match may have one edit per 6 characters of the word, up to 3 edits. With a \
model, the default cutoff suits typical OCR, and a match's cost is reported relative to that of an \
error-free copy of the word. A higher --max-cost, such as 8, finds more misread copies, and more \
other words.

Example:
  noisy find page.hocr --word harbour --html hits.html
  noisy find archive/ --words names.txt --model ocr.model --whole-words")]
pub struct Args {
    /// Files or folders to search: plain text, or OCR output such as hOCR, ALTO or PAGE
    #[arg(required = true, value_name = "PATH")]
    text: Vec<PathBuf>,
    /// A word or phrase to find; may be given several times
    #[arg(long, value_name = "WORD", required_unless_present = "words")]
    word: Vec<String>,
    /// A file of words or phrases to find, one per line
    #[arg(long, value_name = "FILE")]
    words: Option<PathBuf>,
    /// Read the words from this column of a table, by name or by number (the first is 1)
    #[arg(long, value_name = "COLUMN", requires = "words")]
    words_column: Option<Column>,
    /// Reject matches that have a letter or digit directly before or after them
    #[arg(long)]
    whole_words: bool,
    /// Also match text that differs from the word in case
    #[arg(short, long)]
    ignore_case: bool,
    /// Also report matches that overlap a better match of the same word
    #[arg(long)]
    overlapping: bool,
    /// Take white space as it is: do not treat a line break or a run of spaces as one space, and do not
    /// rejoin words hyphenated at a line break
    #[arg(long)]
    no_join_lines: bool,
    /// Print a bag of words instead of the matches: each word's count and score in each file
    #[arg(long)]
    bag: bool,
    /// Write a page of the matches to this HTML file, with crops of the scans
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// Look for the scans in this folder, as well as in that of the input
    #[arg(long, value_name = "FOLDER", requires = "html")]
    images: Option<PathBuf>,
    #[command(flatten)]
    metric: MetricArgs,
    /// Raise the cutoff by C for each character of the word
    #[arg(long, value_name = "C", value_parser = non_negative, default_value_t = 0.0)]
    cost_per_character: f64,
    #[command(flatten)]
    document: DocumentArgs,
}

/// Returns the words to find without duplicates, each with the place where it was given.
fn read_words(args: &Args, context: &Context) -> Result<Vec<(String, String)>> {
    let mut words =
        Vec::from_iter(args.word.iter().map(|word| (nfc(word.trim()), "--word".to_owned())));
    ensure!(
        words.iter().all(|(word, _)| !word.is_empty()),
        "--word is empty: give it a word or phrase"
    );
    if let Some(path) = &args.words {
        let file = path.display();
        let layout = list_layout(args.words_column.as_ref());
        let entries = context.read_list(path, &layout, Flags::List(Some("--words-column")))?;
        ensure!(!entries.is_empty(), "{file}: the word list is empty");
        words.extend(
            entries.into_iter().map(|entry| (entry.text, format!("{file}:{}", entry.line))),
        );
    }
    let mut seen = HashSet::new();
    words.retain(|(word, _)| seen.insert(word.clone()));
    Ok(words)
}

fn build_finder(args: &Args, context: &Context) -> Result<Finder> {
    let metric = args.metric.load(context)?;
    let (words, places): (Vec<_>, Vec<_>) = read_words(args, context)?.into_iter().unzip();
    let options = FinderOptions {
        max_cost: args.metric.max_cost,
        cost_per_character: args.cost_per_character,
        whole_words: args.whole_words,
        ignore_case: args.ignore_case,
        join_lines: !args.no_join_lines,
        overlapping: args.overlapping,
    };
    options.build(&metric, &words).map_err(|error| match error {
        noisy_kit::Error::Search(
            Error::LongWord { index, .. } | Error::ImpossibleWord { index, .. },
        ) => error.at(&places[index], None).into(),
        error => error.into(),
    })
}

/// Searches one file, and passes the hits to `consume` as they are found, with the scans of its pages. Returns
/// the warnings from reading the file.
fn search_file<'a>(
    finder: &'a Finder,
    files: FileOpener,
    args: &Args,
    path: &Path,
    mut consume: impl FnMut(Vec<Hit<'a>>, &[Scan]) -> io::Result<()>,
) -> Result<Vec<Diagnostic>> {
    // In a transcript, the line in the file is what leads to the id or the time of a hit.
    let is_plain = |format: Format| format == Format::Text || format.is_transcript();
    let mut reader =
        TextReader::with_plain_formats(files.open(path)?, &args.document.options(), is_plain)?;
    let document = reader.document.clone();
    let page = document.as_ref().map(|document| document.page());
    let scans = page.map_or(&[][..], |page| page.scans());
    let mut stream = HitStream::new(finder, page);
    while let Some(piece) = reader.piece()? {
        consume(stream.push(&piece), scans)?;
    }
    consume(stream.finish(), scans)?;
    Ok(reader.warnings)
}

fn is_small_file(path: &Path) -> bool {
    path.metadata().is_ok_and(|file| file.is_file() && file.len() <= MAX_SMALL_FILE_BYTES)
}

/// Searches the files of one batch, and prints their hits in order.
fn search_batch<'a>(
    finder: &'a Finder,
    batch: &[PathBuf],
    args: &Args,
    printer: &mut HitPrinter<'a>,
    context: &mut Context,
) -> Result<()> {
    let files = context.files;
    let small_file_results = parallel::map(batch.len(), |index| {
        is_small_file(&batch[index]).then(|| {
            let mut hits = Vec::new();
            let mut all_scans = Vec::new();
            let result = search_file(finder, files, args, &batch[index], |mut more, scans| {
                hits.append(&mut more);
                scans.clone_into(&mut all_scans);
                Ok(())
            });
            (hits, all_scans, result)
        })
    });
    for (path, small_file_result) in batch.iter().zip(small_file_results) {
        let out = &mut context.out;
        let result = match small_file_result {
            Some((hits, scans, result)) => {
                printer.add(out, path, &scans, hits)?;
                result
            }
            None => search_file(finder, files, args, path, |hits, scans| {
                printer.add(out, path, scans, hits)?;
                out.flush()
            }),
        };
        match result {
            Ok(warnings) => context.warn_all(&warnings),
            // A failure to write ends the command, while a bad input file is only reported.
            Err(error) if error.is::<io::Error>() => return Err(error),
            Err(error) => {
                let message = context.report_error(error);
                if let Some(page) = &mut printer.page {
                    page.warn(message);
                }
            }
        }
        printer.end_file(&mut context.out, path)?;
        context.out.progress_bar.inc(1);
    }
    Ok(context.out.flush()?)
}

pub fn run(args: &Args, context: &mut Context) -> Result<()> {
    let finder = build_finder(args, context)?;
    let paths = context.expand_folders(&args.text);
    let mut page = None;
    if let Some(path) = &args.html {
        let inputs = args.text.iter().chain(&args.words).map(|path| &**path);
        check_output_path(path, &Vec::from_iter(inputs.chain(args.metric.input_paths())))?;
        page = Some(HitsPage::new(finder.words(), &args.text, args.images.as_deref())?);
    }
    let progress = context.start_progress("files", Some(paths.len()));
    let mut printer = HitPrinter::new(&mut context.out, args.bag, page)?;
    for batch in paths.chunks(FILES_PER_BATCH) {
        search_batch(&finder, batch, args, &mut printer, context)?;
    }
    if let Some((path, page)) = args.html.as_ref().zip(printer.page) {
        let (html, warnings) = page.html(&Flags::Standard, "noisy find")?;
        warnings.iter().for_each(|warning| context.print_warning(warning));
        noisy_kit::write_atomically(path, html.as_bytes())?;
    }
    progress.finish_and_clear();
    Ok(())
}
