//! `noisy join`: the rows of two tables whose cells are close, or the near duplicates of one table.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};
use noisy_io::{Column, KeyedTable};
use noisy_kit::{Error, Join, JoinedPair};
use serde::{Serialize, Serializer};
use serde_json::Value;

use crate::context::Context;
use crate::options::{PairMetricArgs, Score, TableArgs};
use crate::output::Cell::{Number, Text};
use crate::output::Output;

/// Join two tables on a column whose cells are close, or find the near duplicates in one table
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Each row of the output has all the columns of both rows, and their cost or similarity. Without a cutoff \
or --top, it keeps a cost of up to 1, a similarity from 0.9, or with a model the best match.

Example:
  noisy join register.csv scanned.csv --on name --max-cost 2 --csv > matches.csv
  noisy join people.csv --on name -i --metric jaro_winkler --min-similarity 0.95")]
pub struct Args {
    /// A table in TSV, CSV or JSON Lines. Under costs or a model, its cells are the correct texts
    left: PathBuf,
    /// The other table, whose cells are the noisy texts [default: LEFT itself]
    right: Option<PathBuf>,
    /// Column to compare, by name or by number (the first is 1). Give it several times to compare several
    /// cells as one text [default: each whole line]
    #[arg(long, value_name = "COLUMN")]
    on: Vec<Column>,
    /// Column of RIGHT, if it is not the same
    #[arg(long, value_name = "COLUMN", requires_all = ["right", "on"])]
    right_on: Vec<Column>,
    /// Keep only the K closest rows of LEFT for each row of RIGHT
    #[arg(long, value_name = "K", value_parser = clap::value_parser!(u32).range(1..))]
    top: Option<u32>,
    #[command(flatten)]
    metric: PairMetricArgs,
    #[command(flatten, next_help_heading = "Tables")]
    table: TableArgs,
}

/// One table, with the text by which each row is matched.
struct Side {
    file: String,
    table: KeyedTable,
    /// The texts that are not empty.
    keys: Vec<String>,
    /// The index of the row of each key.
    rows: Vec<usize>,
}

impl Side {
    fn read(
        args: &Args,
        path: &Path,
        columns: &[Column],
        option: &'static str,
        context: &Context,
    ) -> Result<Self> {
        let mut table =
            context.files.open(path)?.keyed_table(&args.table.layout(), columns, option)?;
        context.warn_all(&table.notes);
        make_distinct(&mut table.names);
        let file = path.display().to_string();
        let mut keys = Vec::new();
        let mut rows = Vec::new();
        let mut empty_lines = Vec::new();
        for (index, (line, cells)) in table.rows.iter().enumerate() {
            let key = table.key(cells);
            if key.is_empty() {
                empty_lines.push(line);
            } else {
                keys.push(key);
                rows.push(index);
            }
        }
        if let Some(first) = empty_lines.first() {
            let count = empty_lines.len();
            context.warn(format!("{file}: rows with an empty cell to compare match nothing ({count}, from line {first})"));
        }
        Ok(Self { file, table, keys, rows })
    }

    /// Names the line of the key that `error` is about, if it is about one.
    fn locate(&self, error: Error) -> anyhow::Error {
        match error {
            Error::InList { index, error, .. } => {
                anyhow!("{}:{}: {error}", self.file, self.table.rows[self.rows[index]].0)
            }
            error => error.into(),
        }
    }

    fn row(&self, key: usize) -> Row<'_> {
        Row { names: &self.table.names, cells: &self.table.rows[self.rows[key]].1 }
    }

    /// Returns the names of the columns. One that `other` or the score also has gets a suffix.
    fn headings(&self, other: &Self, score: &str, suffix: &str) -> impl Iterator<Item = String> {
        let is_taken = move |name: &String| other.table.names.contains(name) || name == score;
        self.table
            .names
            .iter()
            .map(move |name| format!("{name}{}", if is_taken(name) { suffix } else { "" }))
    }
}

/// Adds `_2`, `_3` and so on to each name that an earlier one has.
fn make_distinct(names: &mut [String]) {
    let mut seen = HashSet::new();
    for name in names {
        let mut candidates =
            [name.clone()].into_iter().chain((2..).map(|number| format!("{name}_{number}")));
        *name = candidates.find(|candidate| seen.insert(candidate.clone())).unwrap_or_default();
    }
}

/// The cells of one row, which JSON gives as an object.
struct Row<'a> {
    names: &'a [String],
    cells: &'a [Value],
}

impl Serialize for Row<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer
            .collect_map(self.names.iter().enumerate().map(|(at, name)| (name, self.cells.get(at))))
    }
}

fn print(out: &mut Output, sides: [&Side; 2], pair: &JoinedPair, score: Score) -> Result<()> {
    #[derive(Serialize)]
    struct JsonPair<'a> {
        left: Row<'a>,
        right: Row<'a>,
        left_index: usize,
        right_index: usize,
        #[serde(flatten)]
        score: Score,
    }
    let [left, right] = [sides[0].row(pair.left), sides[1].row(pair.right)];
    if out.is_json() {
        let [left_index, right_index] = [sides[0].rows[pair.left], sides[1].rows[pair.right]];
        return Ok(out.json(&JsonPair { left, right, left_index, right_index, score })?);
    }
    let texts = [left, right]
        .into_iter()
        .flat_map(|row| (0..row.names.len()).map(|at| KeyedTable::cell_text(row.cells.get(at))));
    let texts = Vec::from_iter(texts);
    Ok(out
        .row(&Vec::from_iter(texts.iter().map(|text| Text(text)).chain([Number(score.shown())])))?)
}

pub fn run(args: &Args, context: &mut Context) -> Result<()> {
    let metric = args.metric.load(context)?.build()?;
    if metric.options().is_similarity()
        && args.metric.cutoff().is_some_and(|cutoff| cutoff >= 1.0)
        && args.top.is_none()
    {
        context.warn("this cutoff keeps every pair, because a similarity's cost is at most 1: pass --min-similarity, such as 0.9");
    }
    let left = Side::read(args, &args.left, &args.on, "--on", context)?;
    let (columns, option) =
        if args.right_on.is_empty() { (&args.on, "--on") } else { (&args.right_on, "--right-on") };
    let right = args
        .right
        .as_ref()
        .map(|path| Side::read(args, path, columns, option, context))
        .transpose()?;
    let join = Join::new(
        metric.options(),
        args.metric.cutoff(),
        args.top.map(|top| top as usize),
        right.is_none(),
    );
    let right = right.as_ref().unwrap_or(&left);

    let dictionary = metric.dictionary(&left.keys, None).map_err(|error| left.locate(error))?;
    let progress = context.start_progress("rows", Some(right.keys.len()));
    let report_progress = |done| {
        progress.set_position(done as u64);
        Ok(())
    };
    let mut pairs = join
        .search(&dictionary, &right.keys, 0, report_progress)
        .map_err(|error| right.locate(error))?;
    join.sort(&mut pairs);
    progress.finish_and_clear();

    let score = args.metric.score_heading().to_lowercase();
    let headings =
        left.headings(right, &score, "_left").chain(right.headings(&left, &score, "_right"));
    let mut headings = Vec::from_iter(headings);
    make_distinct(&mut headings);
    context.out.header(&Vec::from_iter(headings.iter().chain([&score]).map(String::as_str)))?;
    for pair in &pairs {
        print(&mut context.out, [&left, right], pair, args.metric.score(Some(pair.cost)))?;
    }
    context.out.flush()?;
    let mut summary = format!("Pairs: {}", pairs.len());
    if let Some(rule) = &join.default_rule {
        let cutoff = if metric.options().similarity { "--min-similarity" } else { "--max-cost" };
        summary += &format!(", keeping {rule}. To change that, pass {cutoff} or --top");
    }
    if args.right.is_some() {
        let matched = HashSet::<usize>::from_iter(pairs.iter().map(|pair| pair.right)).len();
        let rows = right.table.rows.len();
        summary += &format!(". Rows of {} with no match: {} of {rows}", right.file, rows - matched);
    }
    context.inform(summary + ".");
    Ok(())
}
