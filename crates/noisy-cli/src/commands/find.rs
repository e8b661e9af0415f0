//! `noisy find`: approximate search for many words in running text.

use std::collections::HashSet;
use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, ensure};
use edit_core::engine::parallel;
use noisy_io::Column;
use noisy_kit::FinderOptions;
use serde::Serialize;
use serde_json::json;
use tree_match::{Bag, Error, Finder, Occurrence};

use crate::context::Context;
use crate::files::FileOpener;
use crate::options::{DocumentArgs, MetricArgs, list_layout, non_negative};
use crate::output::Cell::{Count, Number, Text};
use crate::output::Output;

/// The number of files in a batch. The small files of a batch are searched in parallel.
const FILES_PER_BATCH: usize = 64;

/// The size limit of a small file. A larger file is streamed, and its matches are printed as they
/// are found.
const MAX_SMALL_FILE_BYTES: u64 = 1 << 19;

/// Find approximate occurrences of many words in noisy text
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Without --max-cost, a match may have one edit per 6 characters of the word, up to 3 edits. With a \
model, the default cutoff suits typical OCR, and a match's cost is reported relative to that of an \
error-free copy of the word.

Example:
  noisy find archive/ --words names.txt --model ocr.model --whole-words")]
pub struct Args {
    /// Files or folders to search: plain text, hOCR, ALTO or PAGE
    #[arg(required = true)]
    text: Vec<PathBuf>,
    /// Words or phrases to find, one per line
    #[arg(long, value_name = "FILE")]
    words: PathBuf,
    /// Read the words from this column of a table, by name or by number (the first is 1)
    #[arg(long, value_name = "COLUMN")]
    words_column: Option<Column>,
    /// Reject matches that have a letter or digit directly before or after them
    #[arg(long)]
    whole_words: bool,
    /// Compare words and text in lower case
    #[arg(short, long)]
    ignore_case: bool,
    /// Also report matches that overlap a better match of the same word
    #[arg(long)]
    overlapping: bool,
    /// Do not treat line breaks as spaces, and do not rejoin words hyphenated at a line break
    #[arg(long)]
    no_join_lines: bool,
    /// Print a bag of words instead of the matches: each word's count and score in each file
    #[arg(long)]
    bag: bool,
    #[command(flatten)]
    metric: MetricArgs,
    /// Raise the cutoff by C for each character of the word
    #[arg(long, value_name = "C", value_parser = non_negative, default_value_t = 0.0)]
    cost_per_character: f64,
    #[command(flatten)]
    document: DocumentArgs,
}

/// One line of JSON output.
#[derive(Serialize)]
struct JsonMatch<'a> {
    file: &'a str,
    word: &'a str,
    text: &'a str,
    line: usize,
    start: usize,
    end: usize,
    cost: f64,
}

/// Reads the word list, drops duplicates, and builds the finder.
fn build_finder(args: &Args, context: &Context) -> Result<Finder> {
    let metric = args.metric.load(context)?;
    let file = args.words.display();
    let layout = list_layout(args.words_column.as_ref(), None);
    let list = context.files.open(&args.words)?.list(&layout)?;
    context.warn_all(list.notes);
    ensure!(!list.rows.is_empty(), "{file}: the word list is empty");
    let mut seen = HashSet::new();
    let entries = Vec::from_iter(list.rows.iter().filter(|entry| seen.insert(&entry.text)));
    let words = Vec::from_iter(entries.iter().map(|entry| &entry.text));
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
        ) => anyhow!("{file}:{}: {error}", entries[index].line),
        error => error.into(),
    })
}

/// Searches one file, and passes the matches to `consume` as they are found. Returns the warnings
/// from reading the file.
fn search_file<'a>(
    finder: &'a Finder,
    files: FileOpener,
    args: &Args,
    path: &Path,
    mut consume: impl FnMut(Vec<Occurrence<'a>>) -> io::Result<()>,
) -> Result<Vec<String>> {
    let mut reader = files.open_text(path, &args.document.options())?;
    let mut stream = finder.stream();
    while let Some(piece) = reader.piece()? {
        consume(stream.push(&piece))?;
    }
    consume(stream.finish())?;
    Ok(reader.warnings)
}

/// Prints the matches in one file. With `--bag`, it accumulates them and prints the totals at the end.
struct MatchPrinter<'a> {
    file: String,
    bag: Option<Bag<'a>>,
}

impl<'a> MatchPrinter<'a> {
    fn add(&mut self, out: &mut Output, matches: Vec<Occurrence<'a>>) -> io::Result<()> {
        if let Some(bag) = &mut self.bag {
            bag.extend(matches);
            return Ok(());
        }
        let file = &self.file;
        for Occurrence { word, text, range, line, cost, .. } in matches {
            let std::ops::Range { start, end } = range;
            if out.is_json() {
                out.json(&JsonMatch { file, word, text: &text, line, start, end, cost })?;
            } else {
                out.row(&[
                    Text(file),
                    Count(line),
                    Text(word),
                    Text(&text),
                    Number(Some(cost)),
                    Count(start),
                    Count(end),
                ])?;
            }
        }
        Ok(())
    }

    fn finish(self, out: &mut Output) -> io::Result<()> {
        let Self { file, bag: Some(bag) } = self else { return Ok(()) };
        for tree_match::Term { word, count, score, .. } in bag.terms() {
            if out.is_json() {
                out.json(&json!({ "file": file, "word": word, "count": count, "score": score }))?;
            } else {
                out.row(&[Text(&file), Text(word), Count(count), Number(Some(score))])?;
            }
        }
        Ok(())
    }
}

fn is_small_file(path: &Path) -> bool {
    path.metadata().is_ok_and(|file| file.is_file() && file.len() <= MAX_SMALL_FILE_BYTES)
}

pub fn run(args: &Args, context: &mut Context) -> Result<()> {
    let finder = build_finder(args, context)?;
    let files = context.files;
    let paths = context.expand_folders(&args.text);
    let progress = context.start_progress("files", Some(paths.len()));
    context.out.header(if args.bag {
        &["File", "Word", "Count", "Score"]
    } else {
        &["File", "Line", "Word", "Text", "Cost", "Start", "End"]
    })?;
    for batch in paths.chunks(FILES_PER_BATCH) {
        let small_file_results = parallel::map(batch.len(), |index| {
            is_small_file(&batch[index]).then(|| {
                let mut matches = Vec::new();
                let result = search_file(&finder, files, args, &batch[index], |mut more| {
                    matches.append(&mut more);
                    Ok(())
                });
                (matches, result)
            })
        });
        for (path, small_file_result) in batch.iter().zip(small_file_results) {
            let mut printer =
                MatchPrinter { file: path.display().to_string(), bag: args.bag.then(Bag::default) };
            let result = match small_file_result {
                Some((matches, result)) => {
                    printer.add(&mut context.out, matches)?;
                    result
                }
                None => search_file(&finder, files, args, path, |matches| {
                    printer.add(&mut context.out, matches)?;
                    context.out.flush()
                }),
            };
            match result {
                Ok(warnings) => context.warn_all(warnings),
                // A failure to write ends the command, while a bad input file is only reported.
                Err(error) if error.is::<io::Error>() => return Err(error),
                Err(error) => context.report_error(error),
            }
            printer.finish(&mut context.out)?;
            progress.inc(1);
        }
        context.out.flush()?;
    }
    progress.finish_and_clear();
    Ok(())
}
