use std::path::PathBuf;

use anyhow::{Context as _, Result, ensure};
use edit_core::Keep;
use edit_core::engine::parallel;
use noisy_io::Column;
use noisy_kit::{MAX_SIDE, check_length};
use serde::Serialize;

use crate::context::Context;
use crate::options::{PairScoring, list_layout};
use crate::output::Cell::{Count, Number, Text};

/// Results are printed after so many queries for each thread.
const BATCH: usize = 256;

/// Rank the entries of a dictionary for each line of a file
#[derive(Debug, clap::Args)]
#[command(
    after_help = "Example:\n  noisy match misread.txt --dict words.txt --model ocr.model --top 3"
)]
pub struct Options {
    /// Observed texts, one on each line
    queries: PathBuf,
    /// Truths, one on each line
    #[arg(long, value_name = "FILE")]
    dict: PathBuf,
    /// How many entries to give for each query
    #[arg(long, value_name = "K", default_value_t = 1, value_parser = clap::value_parser!(u64).range(1..))]
    top: u64,
    /// The queries are this column of a table, by name or by number from 1
    #[arg(long, value_name = "COLUMN")]
    query_column: Option<Column>,
    /// The entries are this column of a table
    #[arg(long, value_name = "COLUMN")]
    dict_column: Option<Column>,
    /// This column has their frequencies, and common entries are favoured; it needs a DVHMM
    #[arg(long, value_name = "COLUMN")]
    frequency_column: Option<Column>,
    #[command(flatten)]
    scoring: PairScoring,
}

#[derive(Serialize)]
struct Line<'a> {
    query: &'a str,
    matches: Vec<Found<'a>>,
}

#[derive(Serialize)]
struct Found<'a> {
    entry: &'a str,
    index: usize,
    cost: f64,
}

pub fn run(options: &Options, context: &mut Context) -> Result<()> {
    let (scoring, mut input) =
        (options.scoring.read(context)?, context.files.open(&options.queries)?);
    let list = context
        .files
        .open(&options.dict)?
        .list(&list_layout(&options.dict_column, &options.frequency_column))?;
    context.warn(list.notes);
    ensure!(!list.rows.is_empty(), "{}: there is no entry", options.dict.display());
    let longest = if scoring.model.is_some() { MAX_SIDE } else { usize::MAX };
    for entry in &list.rows {
        check_length(&entry.text, longest)
            .with_context(|| format!("{}:{}", options.dict.display(), entry.line))?;
    }
    let (entries, frequencies): (Vec<String>, Vec<f64>) =
        list.rows.into_iter().map(|entry| (entry.text, entry.frequency)).unzip();
    let dictionary = scoring
        .dictionary(&entries, options.frequency_column.as_ref().map(|_| &frequencies[..]))?;
    let keep = Keep::all()
        .best(options.top.try_into().unwrap_or(usize::MAX))
        .within(options.scoring.max_cost());

    let layout = list_layout(&options.query_column, &None);
    let mut table = None;
    if input.is_table(&layout) {
        let list =
            std::mem::replace(&mut input, noisy_io::Input::from_bytes("", "")).list(&layout)?;
        context.warn(list.notes);
        table = Some(list.rows.into_iter().map(|entry| entry.text).collect());
    }
    let (bar, out) = (context.progress("queries", None), &mut context.out);
    out.header(&["Query", "Entry", "Cost", "Index"])?;
    while let Some(lines) = table.take().map_or_else(|| input.lines(), |table| Ok(Some(table)))? {
        for queries in lines.chunks(BATCH * parallel::threads()) {
            for (number, query) in (bar.position() + 1..).zip(queries) {
                check_length(query, longest)
                    .with_context(|| format!("{}, query {number}", options.queries.display()))?;
            }
            let place =
                || format!("{}, from query {}", options.queries.display(), bar.position() + 1);
            for (query, found) in
                queries.iter().zip(dictionary.search(queries, keep).with_context(place)?)
            {
                let matches = found.iter().map(|hit| Found {
                    entry: &entries[hit.index],
                    index: hit.index,
                    cost: hit.cost,
                });
                if out.is_json() {
                    out.json(&Line { query, matches: matches.collect() })?;
                } else if found.is_empty() {
                    out.row(&[Text(query), Text(""), Number(None), Number(None)])?;
                } else {
                    matches.into_iter().try_for_each(|hit| {
                        out.row(&[
                            Text(query),
                            Text(hit.entry),
                            Number(Some(hit.cost)),
                            Count(hit.index),
                        ])
                    })?;
                }
            }
            bar.inc(queries.len() as u64);
            out.flush()?;
        }
    }
    bar.finish_and_clear();
    Ok(())
}
