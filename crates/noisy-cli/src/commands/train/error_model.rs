//! Trains a transducer or a DVHMM.

use std::ops::ControlFlow;

use anyhow::{Context as _, Result};
use noisy_kit::{MAX_SCORED_LENGTH, MIN_RELIABLE_EDITS, ModelKind, TrainingOptions, check_length};
use transducer_em::Corpus;

use super::args::Args;
use super::input::TrainingPairs;
use super::summary::Summary;
use crate::context::Context;

pub fn train(
    args: &Args,
    kind: ModelKind,
    mut pairs: TrainingPairs,
    context: &mut Context,
) -> Result<()> {
    let mut corpus = Corpus::new(args.unit);
    let pair_count = pairs.rows.len();
    // The weighted sum of the pairs' Levenshtein distances. Counting stops once there are enough.
    let mut edits = 0.0;
    for (index, (truth, observed, weight)) in
        std::mem::take(&mut pairs.rows).into_iter().enumerate()
    {
        let location = || pairs.location(index);
        for text in [&truth, &observed] {
            check_length(text, MAX_SCORED_LENGTH).with_context(location)?;
        }
        corpus.push((&truth, &observed, weight)).with_context(location)?;
        if edits < MIN_RELIABLE_EDITS as f64 {
            edits += weight * edit_core::levenshtein(&truth, &observed) as f64;
        }
    }

    let options = TrainingOptions { kind, smoothing: args.smoothing, max_passes: args.max_passes };
    let progress = context.start_progress("passes", None);
    let mut on_pass = |_: &_| {
        progress.inc(1);
        ControlFlow::Continue(())
    };
    let (model, report) =
        options.train(&corpus, &mut on_pass).with_context(|| pairs.file.clone())?;
    progress.finish_and_clear();
    model.save(&args.output)?;

    for pair in &report.skipped {
        let location = pairs.location(pair.index);
        context.warn(format!("{location}: this pair was left out because {}", pair.reason));
    }
    if edits < MIN_RELIABLE_EDITS as f64 {
        context.warn(format!(
            "too little data: the pairs contain about {edits:.0} errors, and a reliable model needs a few hundred"
        ));
    }
    let pairs = pair_count - report.skipped.len();
    Summary { model: &model, path: &args.output, pairs, passes: report.passes.len(), report: None }
        .print(context)
}
