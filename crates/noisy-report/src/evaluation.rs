//! The report of an evaluation: one self-contained HTML file without scripts.

use std::cmp::Reverse;

use hier_align::{Confusions, Tally};
use noisy_kit::{GroupScores, PageKind, PageReport, PooledScores, Result, Statistic};
use serde_json::{Value, json};

use crate::escape::{edit_label, escape_controls};
use crate::format::{format_interval, format_percent};
use crate::labels::{BOUNDARY_NOTE, accuracy_rows, empty_label, figure_label, name_heading};
use crate::template::render;
use crate::warnings::{Message, summarize_warnings};
use crate::word_errors::word_errors;

/// The number of rows in the table of the worst pages.
const MAX_WORST_PAGES: usize = 10;

/// The number of rows in each table of the most frequent errors.
const MAX_CONFUSIONS: usize = 15;

/// The number of pages whose word errors are shown, if there is no side-by-side view.
const MAX_WORD_ERROR_PAGES: usize = 1000;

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

/// Returns the template's data for one row of the table of error rates.
fn rate_row(statistic: &Statistic, counts: Value) -> Value {
    let estimate = statistic.estimate;
    json!({
        "label": figure_label(statistic.figure),
        "pooled": format_percent(estimate.pooled),
        "interval": format_interval(estimate.pooled_interval),
        "mean": format_percent(estimate.mean),
        "mean_interval": format_interval(estimate.mean_interval),
        "counts": counts,
    })
}

/// The contents of the report.
#[derive(Clone, Copy, Debug)]
pub struct EvaluationReport<'a> {
    /// The heading.
    pub title: &'a str,
    /// The pages. Those with sections are shown side by side. Of the others, the word errors are shown.
    pub pages: &'a [PageReport],
    /// Whether they are pages or utterances.
    pub kind: PageKind,
    /// The counts of each distinct error.
    pub confusions: &'a Confusions,
    /// The totals of each group, if the pages have groups.
    pub groups: &'a [GroupScores],
    /// Warnings, such as about files that were skipped, which are listed at the top.
    pub warnings: &'a [Message],
}

impl EvaluationReport<'_> {
    /// Returns the indices of the worst pages, by character error rate. Utterances are too short for their rates
    /// to say much, and are ranked by their numbers of word errors.
    fn worst_first(&self) -> Vec<usize> {
        let mut indices = Vec::from_iter(0..self.pages.len());
        let scores = |index: usize| &self.pages[index].page.scores;
        let error_rate = |index| {
            let characters = scores(index).characters;
            characters.errors as f64 / characters.truth.max(1) as f64
        };
        match self.kind {
            PageKind::Pages => indices.sort_by(|&a, &b| error_rate(b).total_cmp(&error_rate(a))),
            PageKind::Utterances => {
                indices.sort_by_key(|&index| Reverse(scores(index).words.errors))
            }
        }
        indices
    }

    /// Returns the template's data for one page, without its text.
    fn page_row(&self, index: usize) -> Value {
        let PageReport { page, sections, .. } = &self.pages[index];
        json!({
            "index": index,
            "name": escape_controls(&page.name),
            "empty": empty_label(page),
            "cer": format_percent(page.scores.characters.rate()),
            "wer": format_percent(page.scores.words.rate()),
            "words": page.scores.words,
            "has_sections": !sections.is_empty(),
        })
    }

    /// Renders the report.
    ///
    /// # Errors
    ///
    /// Fails only if the built-in template cannot be rendered.
    pub fn to_html(&self) -> Result<String> {
        let Self { pages, confusions, .. } = *self;
        let pooled = PooledScores::new(pages.iter().map(|page| &page.page), self.kind);
        let error_rates = (pooled
            .error_rates()
            .map(|(rate, counts)| rate_row(rate, json!(counts))))
        .chain(pooled.sentence_error_rate().map(|(rate, counts)| rate_row(rate, json!(counts))));
        let accuracy_rows = accuracy_rows(&pooled).into_iter().map(|row| {
            let ratios = [row.counts.precision(), row.counts.recall(), row.counts.f1()];
            json!({ "label": row.label, "ratios": ratios.map(format_percent), "changes": row.changes })
        });
        let groups = self.groups.iter().map(|group| {
            let rates = [group.characters.rate(), group.words.rate(), group.utterances.rate];
            json!({ "name": escape_controls(&group.name), "rates": rates.map(format_percent), "counts": group })
        });
        let worst = self.worst_first();
        let with_sections = (0..pages.len()).filter(|&index| !pages[index].sections.is_empty());
        let side_by_side = Vec::from_iter(
            with_sections.map(|index| json!([self.page_row(index), pages[index].sections])),
        );
        let has_word_errors = |&&index: &&usize| {
            pages[index].sections.is_empty()
                && pages[index].page.scores.words.errors > 0
                && !pages[index].words.is_empty()
        };
        let inline = worst.iter().filter(has_word_errors).take(MAX_WORD_ERROR_PAGES);
        let inline =
            inline.map(|&index| json!([self.page_row(index), word_errors(&pages[index].words)]));
        let warnings = summarize_warnings(self.warnings);
        let mut context = json!({
            "title": escape_controls(self.title),
            "warnings": Vec::from_iter(warnings.iter().map(|warning| escape_controls(warning))),
            "count": pages.len(),
            "empty_count": pages.iter().filter(|page| page.page.empty_side().is_some()).count(),
            "units": self.kind.plural(),
            "heading": name_heading(self.kind),
            "error_rates": Vec::from_iter(error_rates),
            "accuracy_rows": Vec::from_iter(accuracy_rows),
            "boundary_note": BOUNDARY_NOTE.join(" "),
            "exact": pooled.exact,
            "upper_bounds": pooled.upper_bounds,
            "groups": Vec::from_iter(groups),
            "worst": Vec::from_iter(worst.iter().take(MAX_WORST_PAGES).map(|&index| self.page_row(index))),
            "inline": Vec::from_iter(inline),
            "max_inline": MAX_WORD_ERROR_PAGES,
            "confusion_tables": [
                confusion_table("Characters", &confusions.characters),
                confusion_table("Tokens", &confusions.tokens),
                confusion_table("Tags", &confusions.tags),
            ],
        });
        context["side_by_side"] = side_by_side.into();
        render("evaluation.html", context)
    }
}
