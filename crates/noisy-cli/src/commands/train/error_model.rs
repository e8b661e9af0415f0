//! Trains a transducer or a DVHMM.

use std::ops::ControlFlow;
use std::path::Path;

use anyhow::{Context as _, Result};
use noisy_io::Pair;
use noisy_kit::{MAX_SCORED_LENGTH, MIN_RELIABLE_EDITS, ModelKind, TrainingOptions, check_length};
use transducer_em::Corpus;

use super::args::Args;
use super::summary::Summary;
use crate::context::Context;

pub fn train(
    args: &Args,
    kind: ModelKind,
    path: &Path,
    pairs: Vec<Pair>,
    context: &mut Context,
) -> Result<()> {
    let file = path.display();
    let mut corpus = Corpus::new(args.unit);
    let mut line_numbers = Vec::new();
    // The weighted sum of the pairs' Levenshtein distances. Counting stops once there are enough.
    let mut edits = 0.0;
    for pair in pairs {
        let location = || format!("{file}:{}", pair.line);
        for text in [&pair.truth, &pair.observed] {
            check_length(text, MAX_SCORED_LENGTH).with_context(location)?;
        }
        corpus.push((&pair.truth, &pair.observed, pair.weight)).with_context(location)?;
        line_numbers.push(pair.line);
        if edits < MIN_RELIABLE_EDITS as f64 {
            edits += pair.weight * edit_core::levenshtein(&pair.truth, &pair.observed) as f64;
        }
    }

    let options = TrainingOptions { kind, smoothing: args.smoothing, max_passes: args.max_passes };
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
    if edits < MIN_RELIABLE_EDITS as f64 {
        context.warn(format!(
            "too little data: the pairs contain about {edits:.0} errors, and a reliable model needs a few hundred"
        ));
    }
    let pairs = line_numbers.len() - report.skipped.len();
    Summary { model: &model, path: &args.output, pairs, passes: report.passes.len(), report: None }
        .print(context)
}
