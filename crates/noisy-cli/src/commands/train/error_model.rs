//! Trains a transducer or a DVHMM.

use std::ops::ControlFlow;

use anyhow::Result;
use noisy_io::diagnostic::{Diagnostic, Kind};
use noisy_kit::{
    Error, MAX_SCORED_LENGTH, MIN_RELIABLE_EDITS, ModelKind, TrainingOptions, check_length,
};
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
        let locate = |error: Error| error.at(pairs.location(index), None);
        for text in [&truth, &observed] {
            check_length(text, MAX_SCORED_LENGTH).map_err(locate)?;
        }
        corpus.push((&truth, &observed, weight)).map_err(|error| locate(error.into()))?;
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
    let (model, report) = options
        .train(&corpus, &mut on_pass)
        .map_err(|error| Error::from(error).at(&pairs.file, None))?;
    progress.finish_and_clear();
    model.save(&args.output)?;

    for pair in &report.skipped {
        let problem = format!("this pair was left out because {}", pair.reason);
        context.warn(Diagnostic::new(Kind::Skipped, problem).at(pairs.location(pair.index)));
    }
    if edits < MIN_RELIABLE_EDITS as f64 {
        let problem = format!(
            "too little data: the pairs contain about {edits:.0} errors, and a reliable model needs a few hundred"
        );
        context.warn(Diagnostic::new(Kind::TrainingData, problem));
    }
    let pairs = pair_count - report.skipped.len();
    Summary { model: &model, path: &args.output, pairs, passes: report.passes.len(), report: None }
        .print(context)
}
