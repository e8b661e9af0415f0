//! `noisy join`: the rows of two tables whose cells are close, or the near duplicates of one table.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use anyhow::Result;
use noisy_io::diagnostic::{Diagnostic, Kind};
use noisy_io::{Column, KeyedTable};
use noisy_kit::{
    ColumnName, DefaultRule, Error, Join, JoinOptions, JoinedPair, NameClash, Trimming, join_key,
    make_distinct, rename_columns,
};
use serde::{Serialize, Serializer};
use serde_json::Value;

use crate::context::Context;
use crate::flags::Flags;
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
        flags: Flags,
        context: &Context,
    ) -> Result<Self> {
        let table = context.files.open(path)?.keyed_table(&args.table.layout(), columns);
        let mut table = table.map_err(|error| flags.word_error(error))?;
        context.warn_with(flags, &table.warnings);
        make_distinct(&mut table.names);
        let file = path.display().to_string();
        let mut keys = Vec::new();
        let mut rows = Vec::new();
        let mut empty_lines = Vec::new();
        for (index, (line, cells)) in table.rows.iter().enumerate() {
            let texts =
                Vec::from_iter(table.keys.iter().map(|&at| KeyedTable::cell_text(cells.get(at))));
            let key = join_key(texts.iter().map(|text| &**text), Trimming::WhiteSpace);
            if key.is_empty() {
                empty_lines.push(line);
            } else {
                keys.push(key.into_owned());
                rows.push(index);
            }
        }
        if let Some(first) = empty_lines.first() {
            let warning =
                Diagnostic::new(Kind::Skipped, "rows with an empty cell to compare match nothing");
            context.warn(
                warning.at(&file).details(format!("{}, from line {first}", empty_lines.len())),
            );
        }
        Ok(Self { file, table, keys, rows })
    }

    /// Names the line of the key that `error` is about, if it is about one.
    fn locate(&self, error: Error) -> Error {
        match error {
            Error::InList { index, error, .. } => {
                error.at(&self.file, Some(self.table.rows[self.rows[index]].0))
            }
            error => error,
        }
    }

    fn row(&self, key: usize) -> Row<'_> {
        Row { names: &self.table.names, cells: &self.table.rows[self.rows[key]].1 }
    }

    fn column_names(&self) -> Vec<ColumnName> {
        self.table.names.iter().map(|name| name.as_str().into()).collect()
    }
}

/// Says which pairs `rule` keeps.
fn describe(rule: DefaultRule) -> String {
    match rule {
        DefaultRule::BestMatch => "the best match of each row".into(),
        DefaultRule::MinSimilarity(similarity) => format!("similarities from {similarity}"),
        DefaultRule::MaxCost(cost) => format!("costs of up to {}", (1e3 * cost).round() / 1e3),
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
    let max_cost = args.metric.cutoff().as_cost();
    if metric.options().is_similarity()
        && max_cost.is_some_and(|cutoff| cutoff >= 1.0)
        && args.top.is_none()
    {
        let problem = "this cutoff keeps every pair, because a similarity's cost is at most 1";
        context.warn(
            Diagnostic::new(Kind::Options, problem).remedy("pass --min-similarity, such as 0.9"),
        );
    }
    let left = Side::read(args, &args.left, &args.on, Flags::Keys("--on"), context)?;
    let (columns, flag) =
        if args.right_on.is_empty() { (&args.on, "--on") } else { (&args.right_on, "--right-on") };
    let right = args
        .right
        .as_ref()
        .map(|path| Side::read(args, path, columns, Flags::Keys(flag), context))
        .transpose()?;
    let top = args.top.map(|top| top as usize);
    let join =
        Join::new(metric.options(), JoinOptions { max_cost, top, is_self_join: right.is_none() });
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
    join.finish(&mut pairs);
    progress.finish_and_clear();

    let score = args.metric.score_heading().to_lowercase();
    let names = [&left.column_names()[..], &right.column_names()];
    let names = rename_columns(names, &[score.as_str().into()], NameClash::Number);
    let headings = names.iter().flatten().map(|name| &name.text).chain([&score]);
    context.out.header(&Vec::from_iter(headings.map(String::as_str)))?;
    for pair in &pairs {
        print(&mut context.out, [&left, right], pair, args.metric.score(Some(pair.cost)))?;
    }
    context.out.flush()?;
    let mut summary = format!("Pairs: {}", pairs.len());
    if let Some(rule) = join.default_rule.map(describe) {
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
