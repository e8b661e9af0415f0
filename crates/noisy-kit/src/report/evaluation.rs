//! The report of an evaluation: one self-contained HTML file without scripts.

use hier_align::{Confusions, Tally};
use serde_json::{Value, json};

use super::format::{format_interval, format_percent};
use super::side_by_side::Section;
use super::template::render;
use crate::error::Result;
use crate::escape::{edit_label, escape_controls};
use crate::evaluation::{PageScores, PooledScores};
use crate::warnings::summarize_warnings;

/// The number of rows in the table of the worst pages.
const MAX_WORST_PAGES: usize = 10;

/// The number of rows in each table of the most frequent errors.
const MAX_CONFUSIONS: usize = 15;

/// Returns the indices of the pages with the highest character error rate, worst first.
fn worst_pages(pages: &[(PageScores, Vec<Section>)]) -> Vec<usize> {
    let error_rate = |index: usize| {
        let characters = pages[index].0.scores.characters;
        characters.errors as f64 / characters.truth.max(1) as f64
    };
    let mut indices = Vec::from_iter(0..pages.len());
    indices.sort_by(|&a, &b| error_rate(b).total_cmp(&error_rate(a)));
    indices.truncate(MAX_WORST_PAGES);
    indices
}

/// Returns the template's data for a table of the most frequent errors in `tally`.
fn confusion_table(caption: &str, tally: &Tally) -> Value {
    let errors: Vec<_> = tally
        .commonest()
        .iter()
        .take(MAX_CONFUSIONS)
        .map(|error| (edit_label(error.from), edit_label(error.to), error.count))
        .collect();
    json!({ "caption": caption, "errors": errors })
}

/// Renders the report.
///
/// Each page comes with its [`side_by_side_sections`](super::side_by_side_sections), or with none if
/// its text is not to be shown. `warnings`, such as files that were skipped, are listed at the top.
///
/// # Errors
///
/// Fails only if the built-in template cannot be rendered.
pub fn evaluation_html(
    title: &str,
    pages: &[(PageScores, Vec<Section>)],
    confusions: &Confusions,
    warnings: &[String],
) -> Result<String> {
    let pooled = PooledScores::new(pages.iter().map(|(page, _)| page));
    let error_rates = pooled.error_rates().map(|(statistic, counts)| {
        let estimate = statistic.estimate;
        json!({
            "label": statistic.label,
            "pooled": format_percent(estimate.pooled),
            "interval": format_interval(estimate.pooled_interval),
            "mean": format_percent(estimate.mean),
            "mean_interval": format_interval(estimate.mean_interval),
            "counts": counts,
        })
    });
    let accuracy_rows = pooled.accuracy_rows().into_iter().map(|row| {
        let ratios = [row.counts.precision(), row.counts.recall(), row.counts.f1()];
        json!({ "label": row.label, "ratios": ratios.map(format_percent), "changes": row.changes })
    });
    let page_rows = pages.iter().map(|(PageScores { name, scores, .. }, sections)| {
        json!({
            "name": escape_controls(name),
            "cer": format_percent(scores.characters.rate()),
            "wer": format_percent(scores.words.rate()),
            "characters": scores.characters.truth,
            "sections": sections,
        })
    });
    let warnings = summarize_warnings(warnings);
    let context = json!({
        "title": escape_controls(title),
        "warnings": Vec::from_iter(warnings.iter().map(|warning| escape_controls(warning))),
        "error_rates": Vec::from_iter(error_rates),
        "accuracy_rows": Vec::from_iter(accuracy_rows),
        "exact": pooled.exact,
        "worst": worst_pages(pages),
        "pages": Vec::from_iter(page_rows),
        "confusion_tables": [
            confusion_table("Characters", &confusions.characters),
            confusion_table("Tokens", &confusions.tokens),
            confusion_table("Tags", &confusions.tags),
        ],
    });
    render("evaluation.html", include_str!("evaluation.html"), context)
}
