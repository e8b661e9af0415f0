//! The report that compares several systems: one self-contained HTML file without scripts.

use noisy_kit::{Result, SystemComparison};
use serde_json::json;

use crate::escape::escape_controls;
use crate::format::{
    format_interval, format_p_value, format_percent, format_points, format_points_interval,
};
use crate::labels::{name_heading, verdict};
use crate::template::render;
use crate::warnings::{Message, summarize_warnings};
use crate::word_errors::word_errors;

/// Renders the report. `warnings` are listed at the top.
///
/// # Errors
///
/// Fails only if the built-in template cannot be rendered.
pub fn comparison_html(
    title: &str,
    comparison: &SystemComparison,
    warnings: &[Message],
) -> Result<String> {
    let name_of = |system: usize| escape_controls(&comparison.systems[system].name);
    let systems = comparison.pooled.iter().enumerate().map(|(system, pooled)| {
        let rates = pooled.error_rates().take(2).map(|(statistic, counts)| {
            let interval = format_interval(statistic.estimate.pooled_interval);
            json!({ "rate": format_percent(counts.rate()), "interval": interval, "counts": counts })
        });
        json!({ "name": name_of(system), "rates": Vec::from_iter(rates) })
    });
    let differences = comparison.differences.iter().map(|difference| {
        json!({
            "a": escape_controls(&difference.a),
            "b": escape_controls(&difference.b),
            "figure": difference.figure.name().to_uppercase(),
            "points": format_points(difference.test.difference),
            "interval": format_points_interval(difference.test.interval),
            "p": format_p_value(difference.test.p),
            "verdict": escape_controls(&verdict(difference)),
        })
    });
    let pairs = comparison.pairs().map(|pair| {
        let pages = comparison.largest_differences(pair).into_iter().map(|pages| {
            let sides = pages.map(|page| {
                json!({ "errors": page.page.scores.words.errors, "words": word_errors(&page.words) })
            });
            json!({ "name": escape_controls(&pages[0].page.name), "sides": sides })
        });
        json!({ "names": pair.map(name_of), "wins": comparison.wins(pair), "pages": Vec::from_iter(pages) })
    });
    let groups = comparison.groups.first().into_iter().flatten().enumerate().map(|(index, group)| {
        let rates = comparison.groups.iter().map(|groups| format_percent(groups[index].words.rate()));
        json!({ "name": escape_controls(&group.name), "words": group.words.truth, "rates": Vec::from_iter(rates) })
    });
    let warnings = summarize_warnings(warnings);
    let context = json!({
        "title": escape_controls(title),
        "warnings": Vec::from_iter(warnings.iter().map(|warning| escape_controls(warning))),
        "count": comparison.systems[0].pages.len(),
        "units": comparison.kind.plural(),
        "resampled": comparison.resampled_units(),
        "groups": Vec::from_iter(groups),
        "heading": name_heading(comparison.kind),
        "systems": Vec::from_iter(systems),
        "differences": Vec::from_iter(differences),
        "pairs": Vec::from_iter(pairs),
    });
    render("comparison.html", context)
}
