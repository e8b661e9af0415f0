//! Trains a corrector.

use std::ops::ControlFlow;

use anyhow::{Result, ensure};
use noisy_correct::Progress;
use noisy_kit::{Buffering, CorrectorInputs, Error, NoisyInput, corrector_warnings};

use super::args::Args;
use super::input::TrainingPairs;
use super::summary::Summary;
use crate::context::Context;
use crate::flags::Flags;

const FLAGS: Flags = Flags::TrainingText;

/// Reads the clean text and the word list. Any file that cannot be read is an error.
fn read_clean_text(args: &Args, context: &mut Context) -> Result<CorrectorInputs> {
    let mut inputs = CorrectorInputs::default();
    let paths = context.expand_folders(&args.text);
    ensure!(!context.failed, "no model was trained, because some of the clean text cannot be read");
    let progress = context.start_progress("files of clean text", Some(paths.len()));
    for path in &paths {
        let warnings = inputs.add_file(context.files.open(path)?, Buffering::Streamed);
        context.warn_with(FLAGS, &warnings.map_err(|error| FLAGS.word_error(error))?);
        progress.inc(1);
    }
    progress.finish_and_clear();
    if !args.text.is_empty() {
        inputs.check_clean_text(args.input().is_some())?;
    }
    if let Some(path) = &args.words {
        inputs
            .add_words(&context.read_words(path)?)
            .map_err(|error| error.at(path.display(), None))?;
    }
    Ok(inputs)
}

/// Returns a sample of the noisy text. A file that cannot be read is reported and passed over, so that one
/// such file among millions does not stop the training.
fn sample_noisy_text(args: &Args, context: &mut Context) -> Result<NoisyInput> {
    let mut sample = NoisyInput::new(args.seed);
    let paths = context.expand_folders(&args.noisy);
    let progress = context.start_progress("files of noisy text", Some(paths.len()));
    let mut has_read = false;
    for path in &paths {
        let warnings = context.files.open(path).and_then(|input| {
            Ok(sample
                .add_file(input, Buffering::Streamed)
                .map_err(|error| FLAGS.word_error(error))?)
        });
        match warnings {
            Ok(warnings) => {
                has_read = true;
                context.warn_with(FLAGS, &warnings);
            }
            Err(error) => _ = context.report_error(error),
        }
        progress.inc(1);
    }
    progress.finish_and_clear();
    ensure!(has_read, "no model was trained, because --noisy names no file that can be read");
    Ok(sample)
}

pub fn train(args: &Args, pairs: &TrainingPairs, context: &mut Context) -> Result<()> {
    let mut inputs = read_clean_text(args, context)?;
    if !args.noisy.is_empty() {
        inputs.set_noisy(sample_noisy_text(args, context)?);
    }
    let progress = context.start_progress("steps", None);
    let on_progress = |step| {
        progress.inc(1);
        progress.set_message(match step {
            Progress::Channel { .. } | Progress::NoisyText { .. } => "steps: learning the errors",
            Progress::LanguageModel => "steps: learning the language",
            _ => "steps: learning when to trust a change",
        });
        ControlFlow::Continue(())
    };
    let (model, report) = inputs.train(&pairs.rows, on_progress).map_err(|error| match error {
        Error::Correction(
            noisy_correct::Error::NoCleanText | noisy_correct::Error::NoNoisyText,
        ) => error,
        _ if args.input().is_none() => error,
        _ => error.at(&pairs.file, None),
    })?;
    progress.finish_and_clear();
    model.save(&args.output)?;

    context.warn_all(&corrector_warnings(&report, |index| pairs.location(index)));
    let pairs = report.pairs - report.skipped.len();
    Summary {
        model: &model,
        path: &args.output,
        pairs,
        passes: report.passes,
        report: Some(&report),
    }
    .print(context)
}
