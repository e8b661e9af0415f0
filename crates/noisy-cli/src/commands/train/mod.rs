//! `noisy train`: trains an error model or a corrector on a table of pairs, or a corrector on noisy text.

mod args;
mod corrector;
mod error_model;
mod summary;

use std::path::Path;

use anyhow::Result;
use noisy_io::Pair;
use noisy_kit::ModelKind;

pub use self::args::Args;
use crate::context::Context;
use crate::files::check_output_path;

fn looks_like_weight_column(name: &str) -> bool {
    ["weight", "count", "frequency"].contains(&&*name.trim().to_lowercase())
}

fn read_pairs(args: &Args, path: &Path, context: &Context) -> Result<Vec<Pair>> {
    let mut layout = args.table.layout();
    layout.weight = args.weight_column.clone();
    let table = context.files.open(path)?.pairs(&layout)?;
    context.warn_all(&table.notes);
    if args.weight_column.is_none()
        && let Some(name) = table.other_columns.iter().find(|name| looks_like_weight_column(name))
    {
        let (file, name) = (path.display(), name.trim());
        context.warn(format!(
            "{file}: each pair is counted once; to use the weights, pass --weight-column {name}"
        ));
    }
    Ok(table.rows)
}

pub fn run(args: &Args, context: &mut Context) -> Result<()> {
    let kind = args.kind()?;
    let inputs = args.pairs.iter().chain(&args.text).chain(&args.noisy).chain(&args.words);
    check_output_path(&args.output, &Vec::from_iter(inputs.map(|path| &**path)))?;
    let Some(path) = &args.pairs else { return corrector::train(args, &[], context) };
    let pairs = read_pairs(args, path, context)?;
    match kind {
        ModelKind::Corrector => corrector::train(args, &pairs, context),
        _ => error_model::train(args, kind, path, pairs, context),
    }
}
