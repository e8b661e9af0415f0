//! `noisy train`: trains an error model on a table of pairs.

use std::ops::ControlFlow;
use std::path::PathBuf;

use anyhow::{Context as _, Result};
use edit_core::Unit;
use noisy_io::Column;
use noisy_kit::{MAX_SCORED_LENGTH, ModelKind, TrainingOptions, UNITS, check_length, edit_label};
use serde_json::json;
use transducer_em::Corpus;

use crate::context::Context;
use crate::files::check_output_path;
use crate::options::{PairTableArgs, non_negative, one_of};

/// Training warns if the pairs contain fewer edits than this, because most kinds of error will then
/// have been seen once or never.
const MIN_RELIABLE_EDITS: f64 = 200.0;

/// The number of learned errors in the summary that is printed after training.
const ERRORS_IN_SUMMARY: usize = 8;

/// Train an error model on pairs of correct and observed text
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  noisy train pairs.tsv -o ocr.model")]
pub struct Args {
    /// A table with a correct text and its observed copy in each row
    pairs: PathBuf,
    /// Write the model to this file
    #[arg(short, long, value_name = "MODEL")]
    output: PathBuf,
    /// Kind of model: dvhmm (a hidden Markov model of multi-character errors) is the most accurate,
    /// and conditional (a stochastic edit distance) is the fastest
    #[arg(long, default_value = "dvhmm", value_parser = one_of(&ModelKind::ALL))]
    kind: ModelKind,
    /// What counts as one symbol; `noisy find` requires char
    #[arg(long, default_value = "char", value_parser = one_of(&UNITS))]
    unit: Unit,
    /// Smoothing strength; 0 gives the maximum-likelihood estimate [default: 1 for a DVHMM,
    /// otherwise 10]
    #[arg(long, value_name = "S", value_parser = non_negative)]
    smoothing: Option<f64>,
    /// Maximum number of training passes (EM iterations) [default: 15 for a DVHMM, otherwise 100]
    #[arg(long, value_name = "N")]
    max_passes: Option<usize>,
    #[command(flatten)]
    table: PairTableArgs,
    /// Column of each pair's weight, such as the number of times it was seen
    #[arg(long, value_name = "COLUMN")]
    weight_column: Option<Column>,
}

struct TrainingData {
    corpus: Corpus,
    /// The line of the input file on which each pair starts.
    line_numbers: Vec<usize>,
    /// The weighted sum of the pairs' Levenshtein distances. Counting stops once it reaches
    /// [`MIN_RELIABLE_EDITS`].
    edits: f64,
}

fn looks_like_weight_column(name: &str) -> bool {
    ["weight", "count", "frequency"].contains(&&*name.trim().to_lowercase())
}

fn read_training_data(args: &Args, context: &Context) -> Result<TrainingData> {
    let file = args.pairs.display();
    let mut layout = args.table.layout();
    layout.weight = args.weight_column.clone();
    let table = context.files.open(&args.pairs)?.pairs(&layout)?;
    context.warn_all(&table.notes);
    if args.weight_column.is_none()
        && let Some(name) = table.other_columns.iter().find(|name| looks_like_weight_column(name))
    {
        let name = name.trim();
        context.warn(format!(
            "{file}: each pair is counted once; to use the weights, pass --weight-column {name}"
        ));
    }
    let mut corpus = Corpus::new(args.unit);
    let mut edits = 0.0;
    for pair in &table.rows {
        let location = || format!("{file}:{}", pair.line);
        for text in [&pair.truth, &pair.observed] {
            check_length(text, MAX_SCORED_LENGTH).with_context(location)?;
        }
        corpus.push((&pair.truth, &pair.observed, pair.weight)).with_context(location)?;
        if edits < MIN_RELIABLE_EDITS {
            edits += pair.weight * edit_core::levenshtein(&pair.truth, &pair.observed) as f64;
        }
    }
    let line_numbers = table.rows.iter().map(|pair| pair.line).collect();
    Ok(TrainingData { corpus, line_numbers, edits })
}

pub fn run(args: &Args, context: &mut Context) -> Result<()> {
    check_output_path(&args.output, &[&args.pairs])?;
    let file = args.pairs.display();
    let TrainingData { corpus, line_numbers, edits } = read_training_data(args, context)?;

    let options =
        TrainingOptions { kind: args.kind, smoothing: args.smoothing, max_passes: args.max_passes };
    let progress = context.start_progress("passes", None);
    let mut on_pass = |_: &_| {
        progress.inc(1);
        ControlFlow::Continue(())
    };
    let (model, report) = options.train(&corpus, &mut on_pass).with_context(|| file.to_string())?;
    progress.finish_and_clear();
    model.save(&args.output)?;

    for pair in &report.skipped {
        let line = line_numbers[pair.index];
        context.warn(format!("{file}:{line}: this pair was left out because {}", pair.reason));
    }
    if edits < MIN_RELIABLE_EDITS {
        context.warn(format!(
            "too little data: the pairs contain about {edits:.0} errors, and a reliable model needs a few hundred"
        ));
    }
    let kind = model.kind();
    let symbols = model.alphabet_size();
    let pairs = line_numbers.len() - report.skipped.len();
    let passes = report.passes.len();
    let errors = model.errors(ERRORS_IN_SUMMARY);
    if context.out.is_json() {
        let summary = json!({ "kind": kind, "pairs": pairs, "symbols": symbols, "passes": passes, "errors": errors });
        return Ok(context.out.json(&summary)?);
    }
    context.inform(format_args!(
        "Trained a {kind} model with {symbols} symbols on {pairs} pairs in {passes} passes, and saved it to {}",
        args.output.display()
    ));
    if !errors.is_empty() {
        let labels = Vec::from_iter(errors.iter().map(|error| {
            let percent = 100.0 * error.probability;
            format!("{} → {} {percent:.1}%", edit_label(&error.from), edit_label(&error.to))
        }));
        context.inform(format_args!("Top errors: {}", labels.join(", ")));
    }
    Ok(())
}
