//! `noisy train`: trains an error model or a corrector on pairs, or a corrector on noisy text.

mod args;
mod corrector;
mod error_model;
mod input;
mod summary;

use anyhow::Result;
use noisy_kit::ModelKind;

pub use self::args::Args;
use self::input::TrainingPairs;
use crate::context::Context;
use crate::files::check_output_path;

pub fn run(args: &Args, context: &mut Context) -> Result<()> {
    let kind = args.kind()?;
    let others = args.observed.iter().chain(&args.text).chain(&args.noisy).chain(&args.words);
    check_output_path(
        &args.output,
        &Vec::from_iter(others.map(|path| &**path).chain(args.input())),
    )?;
    let pairs = TrainingPairs::read(args, context)?;
    match kind {
        ModelKind::Corrector => corrector::train(args, &pairs, context),
        _ => error_model::train(args, kind, pairs, context),
    }
}
