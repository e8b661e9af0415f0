//! The report of an evaluation: one HTML file that needs no other, and no script.

use hier_align::{Confusions, Tally};
use serde_json::json;

use super::{Section, interval, percent, render};
use crate::{PageScores, Result, Totals, label, visible};

const WORST: usize = 10;
const COMMONEST: usize = 15;

/// `pages` has each page's [`sections`](super::sections), or none to leave its text out. `notes` are
/// what could not be scored.
pub fn evaluation(
    title: &str,
    pages: &[(PageScores, Vec<Section>)],
    confusions: &Confusions,
    notes: &[String],
) -> Result<String> {
    let totals = Totals::of(pages.iter().map(|page| &page.0));
    let rates = totals.figures.iter().zip(totals.rates()).map(|(figure, counts)| {
        let all = figure.estimate;
        json!({
            "title": figure.title, "pooled": percent(all.pooled), "interval": interval(all.pooled_interval),
            "mean": percent(all.mean), "mean_interval": interval(all.mean_interval), "counts": counts,
        })
    });
    let levels = totals.levels().into_iter().map(|(name, counts, changes)| {
        json!({ "name": name, "ratios": ([counts.precision(), counts.recall(), counts.f1()].map(percent)), "changes": changes })
    });
    let commonest = |name: &str, tally: &Tally| {
        let errors: Vec<_> = tally
            .commonest()
            .iter()
            .take(COMMONEST)
            .map(|error| (label(error.from), label(error.to), error.count))
            .collect();
        json!({ "name": name, "errors": errors })
    };
    let mut worst = Vec::from_iter(0..pages.len());
    let badness = |&page: &usize| {
        pages[page].0.scores.characters.errors as f64
            / pages[page].0.scores.characters.truth.max(1) as f64
    };
    worst.sort_by(|a, b| badness(b).total_cmp(&badness(a)));
    worst.truncate(WORST);
    let pages = pages.iter().map(|(PageScores { name, scores, .. }, sections)| {
        json!({
            "name": visible(name), "cer": percent(scores.characters.rate()), "wer": percent(scores.words.rate()),
            "characters": scores.characters.truth, "sections": sections,
        })
    });
    let context = json!({
        "title": visible(title), "exact": totals.exact, "worst": worst, "pages": Vec::from_iter(pages),
        "notes": Vec::from_iter(notes.iter().map(|note| visible(note))),
        "rates": Vec::from_iter(rates), "levels": Vec::from_iter(levels),
        "tallies": [commonest("Characters", &confusions.characters), commonest("Tokens", &confusions.tokens), commonest("Tags", &confusions.tags)],
    });
    render("evaluation.html", include_str!("evaluation.html"), context)
}
