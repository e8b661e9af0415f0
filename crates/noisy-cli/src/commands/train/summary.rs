//! What `noisy train` prints about the model that it has saved.

use std::path::Path;

use anyhow::Result;
use noisy_correct::Report;
use noisy_kit::{AnyModel, edit_label};
use serde_json::json;

use crate::context::Context;

/// The number of learned errors in the summary.
const ERRORS_IN_SUMMARY: usize = 8;

pub struct Summary<'a> {
    pub model: &'a AnyModel,
    pub path: &'a Path,
    /// The number of pairs that were used.
    pub pairs: usize,
    pub passes: usize,
    /// The report of a corrector's training.
    pub report: Option<&'a Report>,
}

impl Summary<'_> {
    pub fn print(&self, context: &mut Context) -> Result<()> {
        let Self { model, path, pairs, passes, report } = *self;
        let kind = model.kind();
        let symbols = model.alphabet_size();
        let errors = model.errors(ERRORS_IN_SUMMARY);
        if context.out.is_json() {
            let mut summary = json!({ "kind": kind, "pairs": pairs, "symbols": symbols, "passes": passes, "errors": errors });
            if let Some(report) = report {
                summary["min_confidence"] = json!(report.min_confidence);
                summary["held_out"] = json!(report.held_out);
            }
            return Ok(context.out.json(&summary)?);
        }
        context.inform(format_args!(
            "Trained a {kind} model with {symbols} symbols on {pairs} pairs in {passes} passes, and saved it to {}",
            path.display()
        ));
        if !errors.is_empty() {
            let labels = Vec::from_iter(errors.iter().map(|error| {
                let percent = 100.0 * error.probability;
                format!("{} → {} {percent:.1}%", edit_label(&error.from), edit_label(&error.to))
            }));
            context.inform(format_args!("Top errors: {}", labels.join(", ")));
        }
        if let Some(Report { held_out, min_confidence, .. }) = report {
            context.inform(format_args!(
                "On held-out pairs, with the default --min-confidence {min_confidence}, it removed {:.1}% of the \
                 character errors ({} became {}) and broke {} of {} right words",
                100.0 * held_out.errors_removed(),
                held_out.errors_before,
                held_out.errors_after,
                held_out.right_words_broken,
                held_out.right_words,
            ));
            context.inform(format_args!(
                "Given their truth, it made {} changes in {} words",
                held_out.changes_to_truth, held_out.words
            ));
        }
        Ok(())
    }
}
