//! What `noisy train` prints about the model that it has saved.

use std::path::Path;

use anyhow::Result;
use noisy_correct::{NoisyText, Outcome, Report};
use noisy_kit::AnyModel;
use noisy_report::edit_label;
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

fn describe_sample(NoisyText { characters, characters_used, passes, .. }: &NoisyText) -> String {
    let of_total =
        if characters_used < characters { format!(" of {characters}") } else { String::new() };
    format!("{characters_used}{of_total} characters of noisy text in {passes} passes")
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
                summary["noisy"] = json!(report.noisy);
            }
            return Ok(context.out.json(&summary)?);
        }
        let noisy = report.and_then(|report| report.noisy.as_ref());
        let on_pairs = (pairs > 0).then(|| format!("{pairs} pairs in {passes} passes"));
        let sources = Vec::from_iter(on_pairs.into_iter().chain(noisy.map(describe_sample)));
        context.inform(format_args!(
            "Trained a {kind} model with {symbols} symbols on {}, and saved it to {}",
            sources.join(" and on "),
            path.display()
        ));
        let has_learned = noisy.is_none_or(|noisy| noisy.outcome == Outcome::Learned);
        let has_held_out = report.is_some_and(|report| report.held_out.is_some());
        if !errors.is_empty() && (has_learned || has_held_out) {
            let labels = Vec::from_iter(errors.iter().map(|error| {
                let percent = 100.0 * error.probability;
                let decimals = if percent < 0.1 { 3 } else { 1 };
                format!(
                    "{} → {} {percent:.decimals$}%",
                    edit_label(&error.from),
                    edit_label(&error.to)
                )
            }));
            context.inform(format_args!("Top errors: {}", labels.join(", ")));
        }
        if let Some(noisy) = noisy.filter(|noisy| !noisy.spellings.is_empty()) {
            let labels = noisy.spellings.iter().take(ERRORS_IN_SUMMARY).map(|spelling| {
                format!("{} → {}", edit_label(&spelling.from), edit_label(&spelling.to))
            });
            let labels = Vec::from_iter(labels).join(", ");
            context.inform(format_args!("Taken for the collection's own spelling: {labels}"));
        }
        if has_learned && !has_held_out && noisy.is_some() {
            context.inform("Without truth its accuracy is not known: review some changes with `noisy correct --html`");
        }
        if let Some(Report { held_out: Some(held_out), min_confidence, .. }) = report {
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
