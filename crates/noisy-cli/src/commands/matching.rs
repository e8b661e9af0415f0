//! `noisy match`: finds the closest dictionary entries for each query.

use std::io;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use edit_core::engine::parallel;
use edit_core::{Keep, Match};
use noisy_io::Column;
use noisy_io::diagnostic::Diagnostic;
use noisy_kit::{AnyDictionary, Error, MetricOptions, RunningTextDetector};
use serde::Serialize;

use crate::context::Context;
use crate::flags::Flags;
use crate::options::{PairMetricArgs, Score, list_layout};
use crate::output::Cell::{Count, Number, Text};
use crate::output::Output;

/// The number of queries that each thread searches for before the results are printed.
const QUERIES_PER_THREAD: usize = 256;

/// Find the closest dictionary entries for each line of a file
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Each whole line is compared with each whole entry. To search for words inside running text, use \
`noisy find`.

Example:
  noisy match misread.txt --dict words.txt --model ocr.model --top 3")]
pub struct Args {
    /// Queries, such as misspelled words, one per line
    queries: PathBuf,
    /// Dictionary of correct words or phrases, one per line
    #[arg(long, value_name = "FILE")]
    dict: PathBuf,
    /// Number of entries to print for each query
    #[arg(long, value_name = "K", default_value_t = 1, value_parser = clap::value_parser!(u64).range(1..))]
    top: u64,
    /// Read the queries from this column of a table, by name or by number (the first is 1)
    #[arg(long, value_name = "COLUMN")]
    query_column: Option<Column>,
    /// Read the dictionary entries from this column of a table
    #[arg(long, value_name = "COLUMN")]
    dict_column: Option<Column>,
    /// Read the entries' frequencies from this column. They break ties, and under a DVHMM model they are
    /// part of the cost
    #[arg(long, value_name = "COLUMN")]
    frequency_column: Option<Column>,
    #[command(flatten)]
    metric: PairMetricArgs,
}

/// One line of JSON output.
#[derive(Serialize)]
struct JsonQuery<'a> {
    query: &'a str,
    matches: Vec<JsonMatch<'a>>,
}

#[derive(Serialize)]
struct JsonMatch<'a> {
    entry: &'a str,
    index: usize,
    #[serde(flatten)]
    score: Score,
}

/// Reads the dictionary file, and returns its entries and their index.
fn load_dictionary(
    args: &Args,
    metric: MetricOptions,
    context: &Context,
) -> Result<(Vec<String>, AnyDictionary)> {
    let file = args.dict.display();
    let mut layout = list_layout(args.dict_column.as_ref());
    layout.weight.clone_from(&args.frequency_column);
    let list = context.read_list(&args.dict, &layout, Flags::Dictionary)?;
    ensure!(!list.is_empty(), "{file}: the dictionary is empty");
    let line_numbers = Vec::from_iter(list.iter().map(|entry| entry.line));
    let (entries, frequencies): (Vec<String>, Vec<f64>) =
        list.into_iter().map(|entry| (entry.text, entry.frequency)).unzip();
    let frequencies = args.frequency_column.as_ref().map(|_| &frequencies[..]);
    let dictionary =
        metric.build()?.dictionary(&entries, frequencies).map_err(|error| match error {
            Error::InList { index, error, .. } => error.at(&file, Some(line_numbers[index])),
            error => error,
        })?;
    Ok((entries, dictionary))
}

/// Prints the matches of one query. In a table, a query without matches gets a row of empty cells.
fn print(
    out: &mut Output,
    args: &Args,
    query: &str,
    matches: &[Match],
    entries: &[String],
) -> io::Result<()> {
    if out.is_json() {
        let matches = matches.iter().map(|found| JsonMatch {
            entry: &entries[found.index],
            index: found.index,
            score: args.metric.score(Some(found.cost)),
        });
        return out.json(&JsonQuery { query, matches: matches.collect() });
    }
    if matches.is_empty() {
        return out.row(&[Text(query), Text(""), Number(None), Number(None)]);
    }
    for found in matches {
        let entry = &entries[found.index];
        out.row(&[
            Text(query),
            Text(entry),
            Number(args.metric.score(Some(found.cost)).shown()),
            Count(found.index),
        ])?;
    }
    Ok(())
}

/// Some queries, and the warnings from reading them.
type Chunk = (Vec<String>, Vec<Diagnostic>);

pub fn run(args: &Args, context: &mut Context) -> Result<()> {
    let metric = args.metric.load(context)?;
    let mut input = context.files.open(&args.queries)?;
    let (entries, dictionary) = load_dictionary(args, metric, context)?;
    let keep = Keep::all()
        .best(args.top.try_into().unwrap_or(usize::MAX))
        .within(args.metric.cutoff().highest_cost());

    // A table is read whole, while plain lines are answered in chunks as they arrive.
    let layout = list_layout(args.query_column.as_ref());
    let flags = Flags::List(Some("--query-column"));
    let chunks: Box<dyn Iterator<Item = Result<Chunk, noisy_io::Error>>> =
        if input.is_table(&layout) {
            let column = input.column(&layout).map_err(|error| flags.word_error(error))?;
            Box::new(std::iter::once(Ok((column.rows, column.warnings))))
        } else {
            Box::new(std::iter::from_fn(move || {
                Some(input.lines().transpose()?.map(|lines| (lines, input.take_warnings())))
            }))
        };

    let file = args.queries.display();
    let mut running_text = RunningTextDetector::new(&entries);
    let progress = context.start_progress("queries", None);
    context.out.header(&["Query", "Entry", args.metric.score_heading(), "Index"])?;
    for chunk in chunks {
        let (chunk, warnings) = chunk?;
        context.warn_with(flags, &warnings);
        if let Some(warning) = running_text.observe(&chunk) {
            let warning = warning.remedy("put one word on each line").remedy(
                "use `noisy find` to search running text and `noisy correct` to correct it",
            );
            context.warn(warning.at(&file));
        }
        for queries in chunk.chunks(QUERIES_PER_THREAD * parallel::threads()) {
            let first_number = progress.position() as usize + 1;
            let results = dictionary.search(queries, keep).map_err(|error| match error {
                Error::InList { index, error, .. } => {
                    error.at(format!("{file}, query {}", first_number + index), None)
                }
                error => error.at(format!("{file}, query {first_number} or later"), None),
            })?;
            for (query, matches) in queries.iter().zip(results) {
                print(&mut context.out, args, query, &matches, &entries)?;
            }
            progress.inc(queries.len() as u64);
            context.out.flush()?;
        }
    }
    progress.finish_and_clear();
    Ok(())
}
