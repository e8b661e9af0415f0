//! Trains a corrector.

use std::ops::ControlFlow;
use std::path::Path;

use anyhow::{Result, anyhow, ensure};
use noisy_correct::{Corrector, Error, NoisySample, Progress, Trainer};
use noisy_io::DocumentOptions;
use noisy_kit::{AnyModel, corrector_warnings};

use super::args::Args;
use super::input::TrainingPairs;
use super::summary::Summary;
use crate::context::Context;
use crate::files::TextReader;

/// Opens a file of clean or noisy text. `--format` does not apply to those, so an error does not advise it.
fn open_text(path: &Path, context: &Context) -> Result<TextReader> {
    context.files.open_text(path, &DocumentOptions::new()).map_err(|mut error| {
        if let Some(noisy_io::Error { problem, .. }) = error.downcast_mut()
            && let Some(advice) =
                problem.find(", or pass --format").or(problem.find(": pass --format"))
        {
            problem.truncate(advice);
        }
        error
    })
}

/// Returns a trainer that has the clean text and the word list. Any file that cannot be read is an error.
fn read_clean_text<'a>(args: &Args, context: &mut Context) -> Result<Trainer<'a>> {
    let mut trainer = Corrector::trainer();
    let paths = context.expand_folders(&args.text);
    ensure!(!context.failed, "no model was trained, because some of the clean text cannot be read");
    let progress = context.start_progress("files of clean text", Some(paths.len()));
    let mut has_text = false;
    for path in &paths {
        let mut reader = open_text(path, context)?;
        // The trainer takes whole words, so the end of a piece waits for the next one.
        let mut text = String::new();
        while let Some(piece) = reader.piece()? {
            has_text |= !piece.trim().is_empty();
            text += &piece;
            let complete = text.trim_end_matches(|c: char| !c.is_whitespace()).len();
            let remainder = text.split_off(if complete == 0 { text.len() } else { complete });
            trainer = trainer.text(&std::mem::replace(&mut text, remainder));
        }
        trainer = trainer.text(&text);
        context.warn_all(reader.warnings);
        progress.inc(1);
    }
    progress.finish_and_clear();
    ensure!(
        has_text || args.text.is_empty(),
        "--text names no text: give files that have some{}",
        if args.input().is_some() { ", or leave it out and pass --kind corrector" } else { "" }
    );
    if let Some(path) = &args.words {
        let words = context.read_words(path)?;
        ensure!(!words.is_empty(), "{}: the word list is empty", path.display());
        trainer = trainer.words(words);
    }
    Ok(trainer)
}

/// Returns a sample of the noisy text. A file that cannot be read is reported and passed over, so that one
/// such file among millions does not stop the training.
fn sample_noisy_text(args: &Args, context: &mut Context) -> Result<NoisySample> {
    let mut sample = NoisySample::new(args.seed);
    let paths = context.expand_folders(&args.noisy);
    let progress = context.start_progress("files of noisy text", Some(paths.len()));
    let mut has_read = false;
    for path in &paths {
        let mut read = || {
            let mut reader = open_text(path, context)?;
            while let Some(piece) = reader.piece()? {
                sample.push(&piece);
            }
            anyhow::Ok(reader.warnings)
        };
        match read() {
            Ok(warnings) => {
                has_read = true;
                context.warn_all(warnings);
            }
            Err(error) => context.report_error(error),
        }
        sample.end_text();
        progress.inc(1);
    }
    progress.finish_and_clear();
    ensure!(has_read, "no model was trained, because --noisy names no file that can be read");
    Ok(sample)
}

pub fn train(args: &Args, pairs: &TrainingPairs, context: &mut Context) -> Result<()> {
    let file = &pairs.file;
    let mut trainer = read_clean_text(args, context)?;
    if !args.noisy.is_empty() {
        trainer = trainer.noisy(sample_noisy_text(args, context)?);
    }
    let progress = context.start_progress("steps", None);
    let mut trainer = trainer.on_progress(|step| {
        progress.inc(1);
        progress.set_message(match step {
            Progress::Channel { .. } | Progress::NoisyText { .. } => "steps: learning the errors",
            Progress::LanguageModel => "steps: learning the language",
            _ => "steps: learning when to trust a change",
        });
        ControlFlow::Continue(())
    });
    let rows = pairs.rows.iter().map(|(truth, observed, weight)| (truth, observed, *weight));
    let (corrector, report) = trainer.train(rows).map_err(|error| match error {
        Error::NoCleanText => anyhow!("{error}; name them with --text"),
        _ if args.input().is_none() || matches!(error, Error::NoNoisyText) => anyhow!(error),
        _ => anyhow!("{file}: {error}"),
    })?;
    progress.finish_and_clear();
    let model = AnyModel::Corrector(corrector);
    model.save(&args.output)?;

    context.warn_all(corrector_warnings(&report, |index| pairs.location(index)));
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
